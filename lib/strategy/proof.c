#include "strategy/proof.h"

#include <string.h>

/* With one win, going through a hub would save nothing. */
#define FEWEST_WINS 2

/* While others are left, dominated rivals count for little: most fall on the way. */
#define MINOR_RIVAL 0.05F

struct search {
	const struct pt_prover *prover;
	const pt_word *rivals;
	float dominated_weight;
	pt_id focus;
	float discount;
	struct pt_question best;
	float value;
};

static bool is_better_hub(const uint32_t *wins, pt_id a, pt_id b)
{
	return wins[a] != wins[b] ? wins[a] > wins[b] : a < b;
}

/* Puts an object in its place among the hubs, if it has one. */
static void promote(struct pt_prover *prover, pt_id object)
{
	const uint32_t *wins = prover->ratings->wins;
	size_t at = 0;

	while (at < prover->n && prover->hubs[at] != object)
		at++;
	if (at == PT_HUBS) {
		at--;
		if (!is_better_hub(wins, object, prover->hubs[at]))
			return;
	}
	prover->n = PT_MAX(prover->n, at + 1);
	for (; at > 0 && is_better_hub(wins, object, prover->hubs[at - 1]); at--)
		prover->hubs[at] = prover->hubs[at - 1];
	prover->hubs[at] = object;
}

int pt_prover_update(struct pt_prover *prover, struct pt_round *round,
                     const struct pt_ratings *ratings)
{
	pt_id old[PT_HUBS];
	size_t olds = prover->n;

	prover->round = round;
	prover->ratings = ratings;
	/* Wins only grow, so the hubs are among the old ones and those who have won since. */
	memcpy(old, prover->hubs, sizeof old);
	prover->n = 0;
	for (size_t i = 0; i < olds; i++)
		promote(prover, old[i]);
	for (; prover->outcomes < ratings->learnt; prover->outcomes++) {
		pt_id winner = pt_winner_first(round->study, (pt_id)prover->outcomes).left;

		if (ratings->wins[winner] >= FEWEST_WINS)
			promote(prover, winner);
	}
	for (size_t i = 0; i < prover->n; i++)
		if (pt_study_wake(round->study, prover->hubs[i]) < 0)
			return -1;
	return 0;
}

static bool meet(const pt_word *a, const pt_word *b, size_t words)
{
	pt_word common = 0;

	for (size_t w = 0; w < words; w++)
		common |= a[w] & b[w];
	return common;
}

/* Whether Rule 2 would plainly turn a win for the left object into a tie. */
static bool is_doomed(const struct pt_study *study, struct pt_question q)
{
	const struct pt_order *order = &study->orders[q.criterion];

	return meet(pt_row(order, q.left, PT_TIED), pt_row(order, q.right, PT_BELOW),
	            study->words) ||
	       meet(pt_row(order, q.left, PT_ABOVE), pt_row(order, q.right, PT_TIED), study->words);
}

/* Weighs a question whose left object, by winning, would rule out `gain` rivalries. */
static void offer(struct search *search, struct pt_question q, float gain)
{
	struct pt_round *round = search->prover->round;
	float chance = pt_chance(search->prover->ratings, q);
	/* A miss does worse than gain nothing: it can leave a tie that blocks later proofs. */
	float value = gain * chance * sqrtf(chance);

	if (search->focus != PT_NONE && q.criterion != search->focus)
		value *= search->discount;
	if (value > search->value && !is_doomed(round->study, q) && pt_round_may_ask(round, q)) {
		search->value = value;
		search->best = q;
	}
}

/* x against another object, for the sake of the rivals below it. */
static void try_over(struct search *search, pt_id x, pt_id other)
{
	const struct pt_study *study = search->prover->round->study;
	const pt_word *dominated = study->with[PT_DOMINATED];
	pt_id c;

	PT_EACH_BIT (c, 0, x == other ? 0 : pt_unknown(study, x, other)) {
		const pt_word *below = pt_row(&study->orders[c], other, PT_BELOW);
		unsigned major = pt_has(search->rivals, other), minor = 0;

		for (size_t w = 0; w < study->words; w++) {
			pt_word ruled_out = below[w] & search->rivals[w];

			if (ruled_out) {
				major += pt_popcount(ruled_out & ~dominated[w]);
				minor += pt_popcount(ruled_out & dominated[w]);
			}
		}
		offer(search, (struct pt_question){ c, x, other },
		      (float)major + search->dominated_weight * (float)minor);
	}
}

/* One word of the undecided objects that have y for a rival. */
static pt_word threatened_by(const struct pt_study *study, pt_id y, size_t word)
{
	pt_word objects = study->with[PT_UNDECIDED][word];

	for (size_t c = 0; c < study->criteria && objects; c++)
		objects &= ~pt_row_word(&study->orders[c], y, PT_ABOVE, word);
	return objects;
}

/* A hub below x against the rival y, for the sake of all that are above the hub. */
static void try_under(struct search *search, pt_id x, pt_id hub, pt_id y)
{
	const struct pt_study *study = search->prover->round->study;
	pt_id c;

	PT_EACH_BIT (c, 0, hub == y ? 0 : pt_unknown(study, hub, y)) {
		const pt_word *above = pt_row(&study->orders[c], hub, PT_ABOVE);
		unsigned helped = (threatened_by(study, y, hub / PT_WORD_BITS) & pt_bit(hub)) != 0;

		if (!pt_has(above, x))
			continue;
		for (size_t w = 0; w < study->words; w++)
			if (above[w] & study->with[PT_UNDECIDED][w])
				helped += pt_popcount(above[w] & threatened_by(study, y, w));
		offer(search, (struct pt_question){ c, hub, y }, (float)helped);
	}
}

struct pt_question pt_best_proof(const struct pt_prover *prover, struct pt_question given,
                                 const pt_word *rivals, pt_id focus, float discount)
{
	bool last_stage = pt_verdict(prover->round->study, given.right) == PT_DOMINATED;
	struct search search = { prover, rivals, last_stage ? 1 : MINOR_RIVAL, focus, discount,
		                 given,  0 };

	try_over(&search, given.left, given.right);
	for (size_t i = 0; i < prover->n; i++)
		try_over(&search, given.left, prover->hubs[i]);
	for (size_t i = 0; last_stage && i < prover->n; i++)
		try_under(&search, given.left, prover->hubs[i], given.right);
	return search.best;
}
