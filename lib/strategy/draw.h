/* Uniform draws among the questions that a round may ask. */
#ifndef PT_DRAW_H
#define PT_DRAW_H

#include "strategy/round.h"

enum pt_draw {
	PT_DRAW_CANDIDATES = 1, /* only candidates; otherwise whatever has not been asked */
	PT_DRAW_MACRO = 2,      /* a y that is not dominated first */
	PT_DRAW_PAIRS = 4       /* each pair is as likely as another, and not each question */
};

/* Fills the round with draws, one for each object at most. */
int pt_draw(struct pt_round *round, unsigned how);

/* Asks about (x, y) on one of a set of criteria, which is not empty. */
int pt_draw_criterion(struct pt_round *round, pt_id x, pt_id y, uint32_t criteria);

#endif
