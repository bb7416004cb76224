/* RandomP: a pair at random, kept while it has a candidate in either direction. */
#include "strategy/draw.h"
#include "strategy/last_pair.h"

static int choose(struct pt_round *round, void **memo)
{
	/* A round of n lines follows one of about as many, and stays on all its pairs. */
	size_t recent = PT_MIN(round->room, round->study->objects) + round->out;

	(void)memo;
	for (size_t back = 0; back < recent && round->room > 0; back++) {
		struct pt_pair ways[2];

		if (pt_last_pair(round, back, ways) > 0 &&
		    pt_draw_criterion(round, ways[0].x, ways[0].y, ways[0].criteria) < 0)
			return -1;
	}
	return pt_draw(round, PT_DRAW_CANDIDATES | PT_DRAW_MACRO | PT_DRAW_PAIRS);
}

const struct pt_strategy pt_randomp = { "randomp", false, choose, NULL, NULL };
