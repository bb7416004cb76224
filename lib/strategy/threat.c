#include "strategy/threat.h"

/* Standard deviations added to a rival's scores, so that promising newcomers get tried. */
#define OPTIMISM 0.3F

/* Questions taken off a pair's cost, which leans a little towards pairs that are nearly done. */
#define HEAD_START 0.5F

/* How many of an object's strongest rivals are weighed; the likeliest is seldom further down. */
#define SHORTLIST 64

static bool waits_for_others(const struct pt_threats *threats, pt_id x, pt_id y)
{
	pt_id c;

	PT_EACH_BIT (c, 0, pt_unknown(threats->round->study, x, y))
		if (!pt_in_scope(threats->round, c))
			return true;
	return false;
}

/* Makes y the worst threat to x if its chance of dominating, per question, is the highest. */
static bool outweighs(const struct pt_threats *threats, pt_id x, pt_id y, struct pt_threat *worst)
{
	const struct pt_ratings *ratings = threats->queue->ratings;
	const struct pt_score *own = pt_scores(ratings, x), *other = pt_scores(ratings, y);
	const struct pt_study *study = threats->round->study;
	float chance = 1, cost = -HEAD_START;

	for (pt_id c = 0; c < study->criteria; c++) {
		struct pt_score hoped = other[c];

		if (pt_side_of(&study->orders[c], x, y) != PT_SIDES)
			continue;
		hoped.mean += OPTIMISM * sqrtf(hoped.variance);
		chance *= 1 - pt_score_beats(ratings, c, own + c, &hoped);
		cost++;
		if (chance <= worst->value * cost)
			return false;
	}
	*worst = (struct pt_threat){ y, 0, chance, chance / cost };
	return true;
}

/* Finds what may be asked about a threat, and says whether it counts. */
static bool confirm(const struct pt_threats *threats, pt_id x, struct pt_threat *threat)
{
	threat->criteria = pt_round_candidates(threats->round, x, threat->y);
	return threat->criteria ||
	       (threats->out_of_scope_too && waits_for_others(threats, x, threat->y));
}

static void weigh(const struct pt_threats *threats, pt_id x, pt_id y, struct pt_threat *worst)
{
	struct pt_threat threat = *worst;

	if (outweighs(threats, x, y, &threat) && confirm(threats, x, &threat))
		*worst = threat;
}

static struct pt_threat worst_in_pool(const struct pt_threats *threats, pt_id x, bool confirming)
{
	const pt_heap *pool = &threats->queue->pool;
	struct pt_threat worst = { .y = PT_NONE, .value = -1 };

	for (size_t i = 0, weighed = 0; i < pool->n; i++) {
		pt_id y = (pt_id)pool->at[i];

		if (!pt_has(threats->rivals, y))
			continue;
		if (confirming)
			weigh(threats, x, y, &worst);
		else
			outweighs(threats, x, y, &worst);
		weighed++;
		if (weighed >= SHORTLIST && worst.y != PT_NONE)
			break;
	}
	return worst;
}

/*
 * Objects yet to arrive are all alike, so the next that is a rival stands for
 * them all.  Known numbers leave few such, and a long search is a last resort.
 */
static void weigh_newcomer(struct pt_threats *threats, pt_id x, struct pt_threat *worst)
{
	const struct pt_queue *queue = threats->queue;
	size_t passed = 0;

	for (size_t i = threats->newcomer; i < queue->arrivals.n; i++) {
		pt_id y = queue->arrivals.at[i];

		if (pt_has_arrived(queue, y) || pt_has(threats->round->busy, y)) {
			threats->newcomer += i == threats->newcomer;
		} else if (!pt_has(threats->rivals, y)) {
			passed++;
			if (passed >= SHORTLIST && !threats->dominated_too)
				return;
		} else if (pt_round_candidates(threats->round, x, y)) {
			weigh(threats, x, y, worst);
			return;
		}
	}
}

struct pt_threat pt_worst_threat(struct pt_threats *threats, pt_id x)
{
	const struct pt_study *study = threats->round->study;
	const pt_word *dominated = study->with[PT_DOMINATED], *busy = threats->round->busy;
	struct pt_threat worst = worst_in_pool(threats, x, false);
	pt_id y;

	/* It is dear to look up what may be asked, and seldom is the worst out of bounds. */
	if (worst.y != PT_NONE && !confirm(threats, x, &worst))
		worst = worst_in_pool(threats, x, true);
	weigh_newcomer(threats, x, &worst);
	if (worst.y != PT_NONE || !threats->dominated_too)
		return worst;
	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (y, w, threats->rivals[w] & dominated[w] & ~busy[w])
			weigh(threats, x, y, &worst);
	return worst;
}

struct pt_question pt_best_defence(const struct pt_ratings *ratings, pt_id x,
                                   const struct pt_threat *threat)
{
	struct pt_question best = { pt_first(0, threat->criteria), x, threat->y };
	pt_id c;

	PT_EACH_BIT (c, 0, threat->criteria) {
		struct pt_question q = { c, x, threat->y };

		if (pt_chance(ratings, q) > pt_chance(ratings, best))
			best = q;
	}
	return best;
}
