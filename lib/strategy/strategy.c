#include "strategy/strategy.h"

#include <string.h>

static const struct pt_strategy *const strategies[] = {
	&pt_rated, &pt_frq,          &pt_randomp,      &pt_randomq,
	&pt_brute, &pt_randomq_nocq, &pt_randomq_nomo, &pt_randomq_nocq_nomo,
};

const struct pt_strategy *pt_strategy_named(struct pt_diag *diag, const char *name)
{
	for (size_t i = 0; i < PT_COUNT(strategies); i++)
		if (strcmp(name, strategies[i]->name) == 0)
			return strategies[i];
	pt_blame(diag, "unknown strategy '%s': try rated, frq, randomp, randomq or brute", name);
	return NULL;
}
