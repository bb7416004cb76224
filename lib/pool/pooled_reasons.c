/* The reasons for verdicts, under pooled evidence. */
#include <string.h>

#include "pool/pool.h"
#include "pool/pooled.h"

/* One with less chance than this of taking an undecided object's place is no rival of it. */
#define UNLIKELY_RIVAL 0.01

/* The chance that a share lies beyond each end of its range. */
#define RANGE_TAIL 0.05

/* Each object's arrows on a criterion are sought among this many below the first that it beats. */
#define ARROWS 40

int pt_pooled_dominators(struct pt_study *study, pt_id x, pt_word *set)
{
	struct pt_pool *pool = study->pool;

	memset(set, 0, study->words * sizeof *set);
	pt_put(set, pool->prospects[x].cover);
	pt_look_from(&pool->pairs, x);
	for (size_t i = 0; i < pool->kept.n; i++)
		if (pt_pool_covers(pool, pool->kept.at[i]) >=
		    pt_share_value(study->ledger->settings.confidence))
			pt_put(set, pool->kept.at[i]);
	return 0;
}

int pt_pooled_rivals(const struct pt_study *study, pt_id x, pt_heap *rivals)
{
	struct pt_pool *pool = study->pool;

	pt_look_from(&pool->pairs, x);
	for (size_t i = 0; i < pool->likeliest.n; i++) {
		pt_id y = (pt_id)pool->likeliest.at[i];
		double covers = y == x ? 0 : pt_pool_covers(pool, y);

		if (y == x || (covers < UNLIKELY_RIVAL && !pool->finished))
			continue;
		if (PT_PUSH(study->diag, *rivals, pt_falling((float)pt_log(covers), y)) < 0)
			return -1;
	}
	return 0;
}

/* The share that has a given chance of being too high. */
static double quantile(const struct pt_bands *bands, const double chances[PT_BANDS], double chance)
{
	size_t b = 0;

	for (; b < PT_BANDS - 1 && chance > chances[b]; b++)
		chance -= chances[b];
	return bands->from[b] +
	       (bands->from[b + 1] - bands->from[b]) * chance / PT_MAX(chances[b], chance);
}

int pt_pooled_reason(struct pt_study *study, struct pt_question q, struct pt_reason *reason)
{
	const struct pt_bands *bands = &study->pool->model.bands;
	double chances[PT_BANDS], clear = bands->from[bands->clear];

	pt_bands_of(&study->pool->pairs, q, chances);
	*reason = (struct pt_reason){ .basis = PT_BY_SHARE, .side = PT_SIDES, .outcome = PT_NONE };
	reason->share = quantile(bands, chances, 0.5);
	reason->low = quantile(bands, chances, RANGE_TAIL);
	reason->high = quantile(bands, chances, 1 - RANGE_TAIL);
	reason->close = reason->share > 1 - clear && reason->share < clear;
	if (reason->low >= clear)
		reason->side = PT_BELOW;
	else if (reason->high <= 1 - clear)
		reason->side = PT_ABOVE;
	else if (reason->low > 1 - clear && reason->high < clear)
		reason->side = PT_TIED;
	return 0;
}

/* Those that take part, as pt_falling keys by their score on a criterion. */
static int sort_by_score(const struct pt_study *study, pt_id criterion, pt_heap *sorted)
{
	if (PT_RESERVE(study->diag, *sorted, study->objects) < 0)
		return -1;
	sorted->n = 0;
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) != PT_OUTSIDE)
			sorted->at[sorted->n++] = pt_falling(
			    (float)pt_belief_in(&study->pool->model, o, criterion).mean, o);
	PT_SORT(*sorted, pt_by_value);
	return 0;
}

/* An arrow for each that is more likely than not to be clearly better. */
int pt_pooled_order(const struct pt_study *study, pt_id criterion, pt_graph *graph)
{
	struct pt_pairs *pairs = &study->pool->pairs;
	pt_heap sorted = { 0 };
	int status = sort_by_score(study, criterion, &sorted);

	for (size_t i = 0; i < sorted.n && status == 0; i++) {
		size_t sought = 0;

		pt_look_from(pairs, (pt_id)sorted.at[i]);
		for (size_t j = i + 1; j < sorted.n && sought < ARROWS && status == 0; j++) {
			struct pt_edge edge = { (pt_id)sorted.at[i], (pt_id)sorted.at[j], false };
			bool clear = pt_odds_of(pairs, criterion, edge.to).clearly_worse > 0.5F;

			sought += clear || sought > 0;
			if (clear)
				status = PT_PUSH(study->diag, *graph, edge);
		}
	}
	free(sorted.at);
	return status;
}

int pt_pooled_rank(const struct pt_study *study, struct pt_rank *ranks)
{
	pt_heap sorted = { 0 };
	int status = 0;

	for (pt_id c = 0; c < study->criteria && status == 0; c++) {
		if (!pt_is_asked(study->ledger, c))
			continue;
		status = sort_by_score(study, c, &sorted);
		for (uint32_t i = 0; i < sorted.n; i++)
			ranks[(pt_id)sorted.at[i] * study->criteria + c] =
			    (struct pt_rank){ i + 1, true };
	}
	free(sorted.at);
	return status;
}
