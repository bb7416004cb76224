#include "strategy/queue.h"

#include "base/hash.h"

/* A trial lasts one win, and this many more for each e-fold of objects yet to come. */
#define TRIAL_GROWTH 0.4

/* In the order of turns, a unit of strength makes up for this many wins. */
#define STRENGTH_IN_WINS 2

/* That order is kept in whole numbers: so many to a win, from so many wins below none. */
#define TURN_STEPS 100
#define TURN_OFFSET 1000

/* A key holds an object, or its place among the arrivals, in its low half. */
#define HALF 32

/* A round moves few in the pool.  When more than this many join, it is sorted afresh. */
#define FEW_NEW 64

/* Lists often come sorted, and the ratings take each newcomer for a fair sample. */
static void shuffle(struct pt_queue *queue, uint64_t seed)
{
	pt_id *arrivals = queue->arrivals.at;
	uint64_t random = pt_mix(seed, 0);

	for (pt_id o = 0; o < queue->study->objects; o++)
		if (pt_verdict(queue->study, o) != PT_OUTSIDE) {
			pt_id at = pt_random_below(&random, queue->arrivals.n + 1);

			arrivals[queue->arrivals.n] = o;
			arrivals[queue->arrivals.n++] = arrivals[at];
			arrivals[at] = o;
		}
}

/* With the best numbers first, an object's rivals arrive before it, and most have fallen. */
static void sort_by_numbers(struct pt_queue *queue)
{
	const struct pt_study *study = queue->study;
	pt_id *arrivals = queue->arrivals.at;
	pt_heap *keys = &queue->turns;

	for (keys->n = 0; keys->n < queue->arrivals.n; keys->n++) {
		pt_id o = arrivals[keys->n];
		uint64_t betters = 0;

		for (size_t c = 0; c < study->criteria; c++)
			if (study->orders[c].numbers)
				betters += study->orders[c].numbers->places[o].better;
		keys->at[keys->n] = betters << HALF | keys->n;
		queue->place[keys->n] = o;
	}
	PT_SORT(*keys, pt_by_value);
	for (size_t i = 0; i < keys->n; i++)
		arrivals[i] = queue->place[(pt_id)keys->at[i]];
}

int pt_queue_init(struct pt_queue *queue, const struct pt_study *study,
                  const struct pt_ratings *ratings, uint64_t seed)
{
	*queue = (struct pt_queue){ .study = study, .ratings = ratings };
	queue->place = pt_alloc(study->diag, study->objects, sizeof *queue->place);
	queue->pooled = pt_alloc(study->diag, study->words, sizeof *queue->pooled);
	if (!queue->place || !queue->pooled ||
	    PT_RESERVE(study->diag, queue->arrivals, study->objects) < 0 ||
	    PT_RESERVE(study->diag, queue->turns, study->objects) < 0 ||
	    PT_RESERVE(study->diag, queue->pool, study->objects) < 0)
		return -1;
	shuffle(queue, seed);
	if (pt_count_criteria(study->ledger, PT_KNOWN) > 0)
		sort_by_numbers(queue);
	for (pt_id i = 0; i < queue->arrivals.n; i++)
		queue->place[queue->arrivals.at[i]] = i;
	return 0;
}

void pt_queue_free(struct pt_queue *queue)
{
	free(queue->arrivals.at);
	free(queue->place);
	free(queue->pool.at);
	free(queue->pooled);
	free(queue->turns.at);
}

void pt_queue_update(struct pt_queue *queue)
{
	while (!pt_all_arrived(queue) && pt_has_arrived(queue, queue->arrivals.at[queue->arrived]))
		queue->arrived++;
}

static void insertion_sort(pt_heap *keys)
{
	for (size_t i = 1; i < keys->n; i++) {
		uint64_t key = keys->at[i];
		size_t at = i;

		for (; at > 0 && keys->at[at - 1] > key; at--)
			keys->at[at] = keys->at[at - 1];
		keys->at[at] = key;
	}
}

void pt_queue_fill_pool(struct pt_queue *queue)
{
	const struct pt_study *study = queue->study;
	pt_heap *pool = &queue->pool;
	size_t kept = 0;
	pt_id o;

	for (size_t i = 0; i < pool->n; i++) {
		o = (pt_id)pool->at[i];
		if (pt_verdict(study, o) != PT_DOMINATED)
			pool->at[kept++] = pt_falling(pt_strength(queue->ratings, o), o);
	}
	pool->n = kept;
	for (size_t w = 0; w < study->words; w++) {
		pt_word now = (queue->ratings->seen_set[w] & study->with[PT_UNDECIDED][w]) |
		              study->with[PT_OPTIMAL][w];

		PT_EACH_BIT (o, w, now & ~queue->pooled[w])
			pool->at[pool->n++] = pt_falling(pt_strength(queue->ratings, o), o);
		queue->pooled[w] = now;
	}
	if (pool->n - kept > FEW_NEW)
		PT_SORT(*pool, pt_by_value);
	else
		insertion_sort(pool);
}

/* The wins that end a trial.  A better champion pays only while many are yet to come. */
static uint32_t trial_wins(const struct pt_queue *queue)
{
	double to_come = (double)(queue->arrivals.n - queue->ratings->seen);

	return 1 + (uint32_t)(TRIAL_GROWTH * log1p(to_come));
}

/*
 * After the trials, few wins earn an early turn, and so does strength: once the
 * strong are in order among themselves, one answer against them settles many.
 */
static uint64_t turn_of(const struct pt_queue *queue, pt_id object, bool strong_first)
{
	float wins = (float)queue->ratings->wins[object];

	if (strong_first)
		wins -= STRENGTH_IN_WINS * pt_strength(queue->ratings, object);
	wins += TURN_OFFSET;
	return 1 + (uint64_t)(TURN_STEPS * PT_MAX(wins, 0));
}

void pt_queue_line_up(struct pt_queue *queue, const pt_word *busy, bool strong_first)
{
	uint32_t trial = trial_wins(queue);

	queue->turns.n = 0;
	for (size_t i = 0; i < queue->pool.n; i++) {
		pt_id o = (pt_id)queue->pool.at[i];
		uint64_t turn = 0;

		if (!pt_has(queue->study->with[PT_UNDECIDED], o) || pt_has(busy, o))
			continue;
		if (queue->ratings->wins[o] >= trial)
			turn = turn_of(queue, o, strong_first);
		queue->turns.at[queue->turns.n++] = turn << HALF | queue->place[o];
	}
	pt_heap_make(&queue->turns);
}

pt_id pt_queue_next(struct pt_queue *queue, bool on_trial)
{
	if (queue->turns.n == 0 || (on_trial && queue->turns.at[0] >> HALF > 0))
		return PT_NONE;
	return queue->arrivals.at[(pt_id)pt_heap_pop(&queue->turns)];
}
