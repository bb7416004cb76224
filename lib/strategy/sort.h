/*
 * Sorting the contenders on one criterion, for when most of that order is needed
 * and guessing at dominators would find it the slow way.
 *
 * It is quicksort: each meets the earliest arrival that it has not been placed
 * against, once that one is in its own place.  This needs no memory of its
 * progress, and costs the same in rounds of any size.
 */
#ifndef PT_SORT_H
#define PT_SORT_H

#include "strategy/queue.h"
#include "strategy/round.h"

struct pt_sorter {
	const struct pt_queue *queue;
	pt_word *unplaced;              /* scratch */
	size_t placed[PT_CRITERIA_MAX]; /* arrivals before this place need no more sorting */
};

/* Fills the round with what the sort can ask now. */
int pt_sort_on(struct pt_sorter *sorter, struct pt_round *round, pt_id criterion);

/*
 * With two criteria, the optimal objects form a staircase: in falling order on
 * one, they rise on the other.  If the contenders are many, this sorts them on
 * the first and then compares neighbours on the second.  It gives 1 while that is
 * under way, 0 if it has nothing to ask or to wait for, or -1.
 */
int pt_sort_staircase(struct pt_sorter *sorter, struct pt_round *round);

#endif
