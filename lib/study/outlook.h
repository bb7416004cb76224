/* Estimates for a study that is not finished. */
#ifndef PT_OUTLOOK_H
#define PT_OUTLOOK_H

#include "base/heap.h"
#include "study/rating.h"

struct pt_range {
	uint64_t low, high;
};

struct pt_outlook {
	pt_heap undecided;                /* sorted pt_falling keys, likeliest optimal first */
	struct pt_range questions, votes; /* still to come */
};

/* free(outlook->undecided.at) afterwards, even if this fails. */
int pt_outlook(const struct pt_study *study, struct pt_outlook *outlook);

/* The chance that y, a rival of x, proves to dominate it. */
float pt_threat(const struct pt_study *study, const struct pt_ratings *ratings, pt_id x, pt_id y);

#endif
