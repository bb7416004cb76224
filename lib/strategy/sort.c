#include "strategy/sort.h"

#include <string.h>

/*
 * Of n objects on two independent criteria, about ln n are optimal, and a few times
 * that survive their trials.  More than this many times shows that the two are opposed.
 */
#define CROWDED 6

/*
 * A noisy judge thins out even such a crowd.  Sorting pays
 * above so many questions for each fall.
 */
#define SLOW_FALL 15

/* The earliest arrival before x that x is yet to be placed against, or PT_NONE. */
static pt_id find_pivot(const struct pt_queue *queue, pt_id criterion, pt_id x)
{
	const struct pt_study *study = queue->study;
	const struct pt_order *order = &study->orders[criterion];
	const pt_word *above = pt_row(order, x, PT_ABOVE), *below = pt_row(order, x, PT_BELOW);
	const pt_word *tied = pt_row(order, x, PT_TIED);
	pt_id pivot = x, y;

	for (size_t w = 0; w < study->words; w++) {
		pt_word contenders = study->with[PT_UNDECIDED][w] | study->with[PT_OPTIMAL][w];

		PT_EACH_BIT (y, w, contenders & ~(above[w] | below[w] | tied[w]))
			if (queue->place[y] < queue->place[pivot] &&
			    study->evidence->needs(study, (struct pt_question){ criterion, x, y }))
				pivot = y;
	}
	return pivot == x ? PT_NONE : pivot;
}

int pt_sort_on(struct pt_sorter *sorter, struct pt_round *round, pt_id criterion)
{
	const pt_ids *arrivals = &sorter->queue->arrivals;
	size_t *placed = &sorter->placed[criterion];

	memset(sorter->unplaced, 0, round->study->words * sizeof *sorter->unplaced);
	for (size_t i = *placed; i < arrivals->n && round->room > 0; i++) {
		struct pt_question q = { criterion, arrivals->at[i], PT_NONE };

		if (pt_verdict(round->study, q.left) != PT_DOMINATED)
			q.right = find_pivot(sorter->queue, criterion, q.left);
		if (q.right == PT_NONE) {
			*placed += i == *placed;
			continue;
		}
		pt_put(sorter->unplaced, q.left);
		if (!pt_has(sorter->unplaced, q.right) && pt_round_may_ask(round, q) &&
		    pt_round_ask(round, q) < 0)
			return -1;
	}
	return 0;
}

/* The nearest contender above x in a sorted order, where the latest link is the shortest. */
static pt_id neighbour(const struct pt_study *study, const struct pt_order *order, pt_id x)
{
	do {
		pt_id link = order->nodes[x].links[PT_ABOVE];

		if (!link)
			return PT_NONE;
		x = order->links.at[link].to;
	} while (pt_verdict(study, x) == PT_DOMINATED);
	return x;
}

static int compare_neighbours(struct pt_round *round, pt_id sorted, pt_id other)
{
	const struct pt_study *study = round->study;
	pt_id x;

	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (x, w, study->with[PT_UNDECIDED][w] & ~round->busy[w]) {
			struct pt_question q = { other, x,
				                 neighbour(study, &study->orders[sorted], x) };

			if (round->room == 0)
				return 0;
			if (q.right == PT_NONE ||
			    pt_side_of(&study->orders[other], x, q.right) != PT_SIDES)
				continue;
			if (pt_round_candidates(round, x, q.right) && pt_round_ask(round, q) < 0)
				return -1;
		}
	return 0;
}

static pt_id next_asked(const struct pt_study *study, pt_id criterion)
{
	while (!pt_is_asked(study->ledger, criterion))
		criterion++;
	return criterion;
}

static bool is_staircase(const struct pt_study *study)
{
	size_t contenders = study->count[PT_UNDECIDED] + study->count[PT_OPTIMAL];

	return pt_count_criteria(study->ledger, PT_ASKED) == 2 &&
	       pt_count_criteria(study->ledger, PT_KNOWN) == 0 &&
	       study->rulings.n > SLOW_FALL * study->count[PT_DOMINATED] &&
	       (double)contenders > CROWDED * log((double)pt_taking_part(study));
}

int pt_sort_staircase(struct pt_sorter *sorter, struct pt_round *round)
{
	pt_id first;

	if (!is_staircase(round->study))
		return 0;
	first = next_asked(round->study, 0);
	if (pt_sort_on(sorter, round, first) < 0)
		return -1;
	if (round->lines + round->request.waiting == 0 &&
	    compare_neighbours(round, first, next_asked(round->study, first + 1)) < 0)
		return -1;
	return round->lines + round->request.waiting > 0;
}
