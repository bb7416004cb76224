/* RandomQ, and the paper's three experiments that take one idea or both away from it. */
#include "strategy/draw.h"

static int choose(struct pt_round *round, void **memo)
{
	const struct pt_strategy *self = round->request.strategy;
	bool macro = self == &pt_randomq || self == &pt_randomq_nocq;

	(void)memo;
	return pt_draw(round,
	               (self->exhaustive ? 0U : PT_DRAW_CANDIDATES) | (macro ? PT_DRAW_MACRO : 0U));
}

const struct pt_strategy pt_randomq = { "randomq", false, choose, NULL, NULL };
const struct pt_strategy pt_randomq_nomo = { "randomq-nomo", false, choose, NULL, NULL };
const struct pt_strategy pt_randomq_nocq = { "randomq-nocq", true, choose, NULL, NULL };
const struct pt_strategy pt_randomq_nocq_nomo = { "randomq-nocq-nomo", true, choose, NULL, NULL };
