/*
 * Whose turn it is, under the default strategy.  Objects arrive in an order drawn
 * from the seed.  Each is on trial until it falls or has a few wins, and the
 * survivors then take turns.
 */
#ifndef PT_QUEUE_H
#define PT_QUEUE_H

#include "outcomes/rating.h"

struct pt_queue {
	const struct pt_study *study;
	const struct pt_ratings *ratings;
	pt_ids arrivals; /* the objects that take part */
	pt_id *place;    /* of each among the arrivals */
	size_t arrived;  /* all before this place have */
	pt_heap pool;    /* arrived and not dominated, as sorted pt_falling keys of strength */
	pt_word *pooled; /* the same as a set */
	pt_heap turns;
};

int pt_queue_init(struct pt_queue *queue, const struct pt_study *study,
                  const struct pt_ratings *ratings, uint64_t seed);
void pt_queue_free(struct pt_queue *queue);

/* Catches up with the study; the pool does so only in pt_queue_fill_pool. */
void pt_queue_update(struct pt_queue *queue);
void pt_queue_fill_pool(struct pt_queue *queue);

/* Lines up those of the pool that are undecided and not busy. */
void pt_queue_line_up(struct pt_queue *queue, const pt_word *busy, bool strong_first);

/* Takes the next in line, or the next that is on trial; PT_NONE if there is none. */
pt_id pt_queue_next(struct pt_queue *queue, bool on_trial);

/* Numbers may make an object optimal before it has had an outcome. */
static inline bool pt_has_arrived(const struct pt_queue *queue, pt_id object)
{
	return pt_has(queue->ratings->seen_set, object) ||
	       pt_verdict(queue->study, object) != PT_UNDECIDED;
}

static inline bool pt_all_arrived(const struct pt_queue *queue)
{
	return queue->arrived == queue->arrivals.n;
}

#endif
