/*
 * The strategy for pooled evidence: each vote goes where it is expected to lower
 * the risk to the promise most.
 */
#include "base/hash.h"
#include "pool/pool.h"
#include "strategy/open.h"

/*
 * A round is this share of the votes that seem to be needed, but within these
 * shares of those so far: a larger one would act on stale guesses, and smaller
 * ones would be too many.
 */
#define ROUND_OF_NEED 0.15
#define LEAST_GROWTH 0.05
#define MOST_GROWTH 0.2
#define EACH_SCORE 0.5 /* votes, on top of the most */
#define LEAST_ROUND 10 /* on top of the least */

/* A budget is spread over about this many rounds, since each can use what the last has shown. */
#define ROUNDS_OF_BUDGET 20.0

/* A vote against a third object is worth this much of one on the pair in doubt. */
#define INDIRECT 0.25F

/* Third objects are sought among this many, the nearest in score first. */
#define NEIGHBOURS 200

/* A doubt, as far as this round has dealt with it. */
struct claim {
	struct pt_doubt doubt;
	size_t room; /* for votes on its question; 0 until that is known to be open */
	uint32_t votes;
};

struct chooser {
	struct pt_round *round;
	const struct pt_pool *pool;
	size_t workers; /* see count_workers */
	PT_VEC(struct claim) claims;
	pt_heap heap;                    /* of claims, by the worth of their next vote */
	pt_ids asked;                    /* claims that have votes, in the order of their first */
	pt_heap sorted[PT_CRITERIA_MAX]; /* the objects by score, once that is needed */
};

/* Whoever has withdrawn a ballot may answer again, so that is no turn. */
static size_t turns_taken(const struct pt_ledger *ledger, pt_id entry)
{
	size_t turns = 0;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, entry)
		turns += ledger->ballots.at[id].standing != PT_WITHDRAWN;
	return turns;
}

/*
 * How many workers there are, if all are named and a question has gone through
 * them all and come back as a repeat.  Until then there may be any number.
 */
static size_t count_workers(const struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	size_t named = ledger->workers.n - 1;
	bool all_met = false;

	for (size_t b = ledger->ballots.n; b-- > 0 && !round->request.worker && !all_met;) {
		const struct pt_ballot *ballot = &ledger->ballots.at[b];

		if (ballot->worker == PT_UNNAMED)
			break;
		all_met =
		    ballot->standing == PT_REPEATED && turns_taken(ledger, ballot->entry) > named;
	}
	return all_met ? named : SIZE_MAX;
}

/* How many more votes a question could get from different workers. */
static size_t room_in(const struct chooser *chooser, struct pt_question q)
{
	const struct pt_round *round = chooser->round;
	const struct pt_ledger *ledger = round->study->ledger;
	pt_id entry = pt_ledger_find(ledger, q);
	size_t had;

	if (round->request.worker)
		return 1;
	if (chooser->workers == SIZE_MAX)
		return SIZE_MAX;
	had = turns_taken(ledger, entry) + pt_ledger_out(ledger, entry, round->request.now);
	return chooser->workers - PT_MIN(had, chooser->workers);
}

static bool may_ask(const struct chooser *chooser, struct pt_question q)
{
	if (room_in(chooser, q) > 0)
		return pt_round_may_ask(chooser->round, q);
	chooser->round->for_others = true;
	return false;
}

/* Until there are scores to go by, objects are paired at random, each twice on each criterion. */
static int open_study(struct pt_round *round, const struct pt_pool *pool)
{
	const struct pt_ledger *ledger = round->study->ledger;
	pt_heap ring = { 0 };
	int status = PT_RESERVE(ledger->diag, ring, pool->likeliest.n);

	for (pt_id c = 0; c < round->study->criteria && status == 0 && round->room > 0; c++) {
		ring.n = 0;
		for (size_t i = 0; i < pool->likeliest.n && pt_in_scope(round, c); i++) {
			pt_id o = (pt_id)pool->likeliest.at[i];

			ring.at[ring.n++] = pt_mix(pt_mix(round->request.seed, c), o) << 32 | o;
		}
		PT_SORT(ring, pt_by_value);
		for (size_t i = 0; i < ring.n && ring.n > 1 && status == 0 && round->room > 0;
		     i++) {
			struct pt_question q = { c, (pt_id)ring.at[i],
				                 (pt_id)ring.at[(i + 1) % ring.n] };

			if (pt_ledger_ballots(ledger, pt_ledger_find(ledger, q)) == 0 &&
			    pt_ledger_out(ledger, pt_ledger_find(ledger, q), round->request.now) ==
			        0 &&
			    pt_round_may_ask(round, q))
				status = pt_round_ask_for(round, q, 1);
		}
	}
	free(ring.at);
	return status;
}

static uint64_t key_of(const struct chooser *chooser, pt_id claim)
{
	const struct pt_doubt *doubt = &chooser->claims.at[claim].doubt;

	return pt_falling((float)pt_log((double)doubt->risk * doubt->urgency * doubt->rate), claim);
}

static int sort_objects(struct chooser *chooser, pt_id criterion)
{
	const struct pt_pool *pool = chooser->pool;
	pt_heap *sorted = &chooser->sorted[criterion];

	if (sorted->n > 0)
		return 0;
	if (PT_RESERVE(chooser->round->study->diag, *sorted, pool->likeliest.n) < 0)
		return -1;
	for (; sorted->n < pool->likeliest.n; sorted->n++) {
		pt_id o = (pt_id)pool->likeliest.at[sorted->n];

		sorted->at[sorted->n] =
		    pt_falling((float)pt_belief_in(&pool->model, o, criterion).mean, o);
	}
	PT_SORT(*sorted, pt_by_value);
	return 0;
}

/* Sets one object of a question against one that stands near the other.  False if there is none. */
static bool find_third(struct chooser *chooser, struct pt_question *q)
{
	const struct pt_model *model = &chooser->pool->model;
	const pt_heap *sorted = &chooser->sorted[q->criterion];
	uint64_t key =
	    pt_falling((float)pt_belief_in(model, q->right, q->criterion).mean, q->right);
	size_t place =
	    (size_t)((uint64_t *)bsearch(&key, sorted->at, sorted->n, sizeof key, pt_by_value) -
	             sorted->at);

	for (size_t step = 1; step <= PT_MIN(NEIGHBOURS, 2 * sorted->n); step++) {
		size_t at = step % 2 ? place + (step + 1) / 2 : place - step / 2;
		struct pt_question third = *q;

		if (at >= sorted->n || (pt_id)sorted->at[at] == q->left)
			continue;
		third.right = (pt_id)sorted->at[at];
		if (may_ask(chooser, third)) {
			*q = third;
			return true;
		}
	}
	return false;
}

/* Finds a question that serves a claim, its own if it can: 1, or 0 if there is none. */
static int open_claim(struct chooser *chooser, struct claim *claim)
{
	const struct pt_model *model = &chooser->pool->model;
	struct pt_round *round = chooser->round;
	struct pt_question q = claim->doubt.question;
	size_t out;

	if (!may_ask(chooser, q)) {
		bool turn = pt_belief_in(model, q.left, q.criterion).variance <
		            pt_belief_in(model, q.right, q.criterion).variance;
		struct pt_question other = pt_turn(q, !turn);

		if (sort_objects(chooser, q.criterion) < 0)
			return -1;
		q = pt_turn(q, turn);
		if (!find_third(chooser, &q)) {
			if (!find_third(chooser, &other))
				return 0;
			q = other;
		}
		claim->doubt.question = q;
		claim->doubt.rate *= INDIRECT;
	}
	out = pt_ledger_out(model->ledger, pt_ledger_find(model->ledger, q), round->request.now);
	claim->doubt.risk *= (float)pt_exp((double)out * pt_log(1 - (double)claim->doubt.rate));
	claim->room = room_in(chooser, q);
	return 1;
}

/* Gives out votes one at a time.  A claim is looked into only when it comes to the top. */
static int share_out(struct chooser *chooser, size_t votes)
{
	pt_heap *heap = &chooser->heap;

	while (votes > 0 && heap->n > 0) {
		pt_id id = (pt_id)heap->at[0];
		struct claim *claim = &chooser->claims.at[id];
		int goes_on = claim->votes + 1 < claim->room;

		if (claim->room == 0) {
			goes_on = open_claim(chooser, claim);
		} else {
			if (claim->votes++ == 0 &&
			    PT_PUSH(chooser->round->study->diag, chooser->asked, id) < 0)
				return -1;
			claim->doubt.risk *= 1 - claim->doubt.rate;
			votes--;
		}
		if (goes_on < 0)
			return -1;
		if (goes_on) {
			heap->at[0] = key_of(chooser, id);
			pt_heap_sink(heap, 0);
		} else {
			pt_heap_pop(heap);
		}
	}
	return 0;
}

/* How many votes a round should have, beyond those that are out. */
static size_t round_size(const struct pt_round *round, const struct pt_pool *pool)
{
	double so_far = (double)pool->model.votes.n;
	double size = ROUND_OF_NEED * pt_pool_votes_needed(pool);

	size = PT_MIN(size, MOST_GROWTH * so_far +
	                        EACH_SCORE * (double)(pool->likeliest.n * pool->pairs.count));
	size = PT_MIN(size, (double)round->request.budget / ROUNDS_OF_BUDGET);
	size = PT_MAX(size, LEAST_GROWTH * so_far + LEAST_ROUND) - (double)round->out;
	/* Someone who sits waiting is never sent away. */
	return (size_t)PT_MAX(size, round->request.in_person);
}

static int lower_risk(struct chooser *chooser)
{
	struct pt_round *round = chooser->round;
	const struct pt_pool *pool = chooser->pool;
	size_t size = round_size(round, pool);

	if (PT_RESERVE(round->study->diag, chooser->claims, pool->doubts.n) < 0 ||
	    PT_RESERVE(round->study->diag, chooser->heap, pool->doubts.n) < 0)
		return -1;
	for (size_t i = 0; i < pool->doubts.n; i++) {
		pt_id id = (pt_id)chooser->claims.n;

		if (!pt_in_scope(round, pool->doubts.at[i].question.criterion))
			continue;
		chooser->claims.at[chooser->claims.n++] =
		    (struct claim){ .doubt = pool->doubts.at[i] };
		chooser->heap.at[chooser->heap.n++] = key_of(chooser, id);
	}
	pt_heap_make(&chooser->heap);
	if (share_out(chooser, PT_MIN(size, round->room)) < 0)
		return -1;
	/* Two claims may have come to the same question, and the first then stands for both. */
	for (size_t i = 0; i < chooser->asked.n && round->room > 0; i++) {
		const struct claim *claim = &chooser->claims.at[chooser->asked.at[i]];

		if (!pt_in_round(round, claim->doubt.question) &&
		    pt_round_ask_for(round, claim->doubt.question, claim->votes) < 0)
			return -1;
	}
	return 0;
}

static int choose(struct pt_round *round, void **memo)
{
	const struct pt_pool *pool = round->study->pool;
	struct chooser chooser = { .round = round, .pool = pool };
	int status = 0;

	(void)memo;
	chooser.workers = count_workers(round);
	if (pt_pool_is_noise(pool) || pt_pool_is_stuck(pool)) {
		round->futile = true;
		return 0;
	}
	if (pool->model.votes.n < pt_pool_scores(pool))
		status = open_study(round, pool);
	if (status == 0 && round->lines == 0)
		status = lower_risk(&chooser);
	for (size_t c = 0; c < PT_CRITERIA_MAX; c++)
		free(chooser.sorted[c].at);
	free(chooser.claims.at);
	free(chooser.heap.at);
	free(chooser.asked.at);
	return status;
}

const struct pt_strategy pt_risk = { .name = "risk", .choose = choose };
