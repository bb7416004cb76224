/*
 * The default strategy; pareto-strategies(7) gives the reasons.
 *
 * In its turn (queue.h), an object meets its likeliest dominator (threat.h), on
 * the criterion likeliest to refute that.  Once all have arrived, those that look
 * safe set about proving it (proof.h).
 */
#include "strategy/proof.h"
#include "strategy/sort.h"
#include "strategy/threat.h"

/* An object turns to proof when no rival has this chance of dominating it. */
#define SAFE 0.1F

/* A round with lines to spare lets in this many objects, plus this multiple of those seen. */
#define FIRST_WAVE 20
#define WAVE_GROWTH 1.35

/* It asks ahead what has this chance of being needed: more of a pair, and another rival. */
#define AHEAD_PAIR 0.7F
#define AHEAD_RIVAL 0.9F

/* Both bars fall when a round would be smaller than this share of the questions so far. */
#define SMALL_ROUND 0.012F

/* To spare a person a change of criterion, a question need only be this share as good. */
#define NEARLY_AS_GOOD 0.7F

/*
 * How many objects may be passed over for want of a question on one criterion.
 * Each waits with its pair half done, so a person's comfort is worth only a few.
 * For a judge who knows nothing else, the limit just bounds the search.
 */
#define PASSES_IN_PERSON 12
#define PASSES_IN_SCOPE 64

struct rated {
	struct pt_ratings ratings;
	struct pt_queue queue;
	struct pt_prover prover;
	struct pt_sorter sorter;
	pt_word *rivals; /* of the object whose turn it is, less those dealt with in this turn */

	/* For one round. */
	struct pt_round *round;
	struct pt_threats threats;
	bool ahead, proving;
	pt_id focus;   /* the criterion to keep to, or PT_NONE */
	size_t passes; /* how many more objects may be passed over for its sake */
};

/* What the bars for asking ahead are multiplied by. */
static float ahead_factor(const struct pt_round *round)
{
	float size = (float)(round->study->count[PT_UNDECIDED] + round->asks.n);

	return size / (size + SMALL_ROUND * (float)round->study->rulings.n);
}

/* After q, asks those other questions of its pair that will probably be needed too. */
static int ask_ahead(struct rated *rated, struct pt_question q, struct pt_threat threat,
                     float needed)
{
	for (;;) {
		needed *= 1 - pt_chance(&rated->ratings, q);
		threat.criteria &= ~((uint32_t)1 << q.criterion);
		if (!threat.criteria || rated->round->room == 0 ||
		    needed < AHEAD_PAIR * ahead_factor(rated->round))
			return 0;
		q = pt_best_defence(&rated->ratings, q.left, &threat);
		if (pt_round_ask(rated->round, q) < 0)
			return -1;
	}
}

/* The question with which x should answer a threat, who is awake. */
static struct pt_question defend(const struct rated *rated, pt_id x, const struct pt_threat *threat)
{
	struct pt_question best = pt_best_defence(&rated->ratings, x, threat);
	struct pt_question in_focus = { rated->focus, x, threat->y };
	bool dominated = pt_verdict(rated->round->study, threat->y) == PT_DOMINATED;

	if (rated->focus != PT_NONE && threat->criteria >> rated->focus & 1 &&
	    pt_chance(&rated->ratings, in_focus) >=
	        NEARLY_AS_GOOD * pt_chance(&rated->ratings, best))
		best = in_focus;
	if (rated->proving && (dominated || threat->chance < SAFE))
		return pt_best_proof(&rated->prover, best, rated->rivals, rated->focus,
		                     NEARLY_AS_GOOD);
	return best;
}

/* Asks q for x's sake, and strikes off the rivals that a win would rule out. */
static int ask(struct rated *rated, pt_id x, struct pt_question q)
{
	struct pt_round *round = rated->round;
	const struct pt_study *study = round->study;

	pt_put(round->busy, x);
	if (!pt_has_arrived(&rated->queue, q.right) || q.left != x)
		pt_put(round->busy, q.right);
	pt_drop(rated->rivals, q.right);
	if (rated->ahead && study->evidence->transitive)
		pt_subtract(rated->rivals, pt_row(&study->orders[q.criterion], q.right, PT_BELOW),
		            study->words);
	return pt_round_ask(round, q);
}

/* 1 if it asked about the threat, 0 if that would mean leaving the focus, or -1. */
static int meet(struct rated *rated, pt_id x, const struct pt_threat *threat, float needed)
{
	struct pt_study *study = rated->round->study;
	bool slept = pt_is_asleep(study, threat->y), wanted;
	struct pt_question q;

	if (!threat->criteria)
		return 0;
	if (pt_study_wake(study, threat->y) < 0)
		return -1;
	q = defend(rated, x, threat);
	wanted = rated->focus == PT_NONE || q.criterion == rated->focus;
	if (wanted && ask(rated, x, q) < 0)
		return -1;
	if (slept)
		pt_study_sleep(study, threat->y);
	if (wanted && rated->ahead && q.left == x && q.right == threat->y &&
	    ask_ahead(rated, q, *threat, needed) < 0)
		return -1;
	return wanted;
}

static bool has_room(const struct rated *rated)
{
	return rated->round->room > 0 && rated->passes > 0;
}

static int take_turn(struct rated *rated, pt_id x)
{
	struct pt_round *round = rated->round;
	float needed = 1;

	if (pt_has(round->busy, x))
		return 0;
	pt_all_rivals(round->study, x, rated->rivals);
	do {
		struct pt_threat threat = pt_worst_threat(&rated->threats, x);
		int met;

		if (threat.y == PT_NONE)
			return 0;
		met = meet(rated, x, &threat, needed);
		if (met <= 0) {
			rated->passes--;
			return met;
		}
		needed *= 1 - threat.chance;
	} while (rated->ahead && round->room > 0 && pt_all_arrived(&rated->queue) &&
	         needed >= AHEAD_RIVAL * ahead_factor(round));
	return 0;
}

static int serve_line(struct rated *rated, bool on_trial)
{
	while (has_room(rated)) {
		pt_id x = pt_queue_next(&rated->queue, on_trial);

		if (x == PT_NONE)
			break;
		if (take_turn(rated, x) < 0)
			return -1;
	}
	return 0;
}

/* Letting all in at once would pit them against one another, and not against champions. */
static int serve_newcomers(struct rated *rated)
{
	const struct pt_round *round = rated->round;
	const struct pt_queue *queue = &rated->queue;
	size_t wave = FIRST_WAVE + (size_t)(WAVE_GROWTH * (double)rated->ratings.seen);

	for (size_t i = queue->arrived; i < queue->arrivals.n && has_room(rated); i++) {
		pt_id x = queue->arrivals.at[i];

		if (rated->ahead && i >= wave && round->lines + round->out > 0)
			break;
		if (!pt_has_arrived(queue, x) && take_turn(rated, x) < 0)
			return -1;
	}
	return 0;
}

/* Gives everyone a turn while there is room. */
static int serve(struct rated *rated, pt_id focus, size_t passes)
{
	struct pt_round *round = rated->round;

	rated->focus = focus;
	rated->passes = passes;
	rated->threats = (struct pt_threats){
		.round = round,
		.queue = &rated->queue,
		.rivals = rated->rivals,
		.newcomer = rated->queue.arrived,
		.out_of_scope_too = focus != PT_NONE,
	};
	pt_queue_fill_pool(&rated->queue);
	pt_queue_line_up(&rated->queue, round->busy, true);
	if (serve_line(rated, true) < 0 || serve_newcomers(rated) < 0 ||
	    serve_line(rated, false) < 0)
		return -1;
	if (!has_room(rated))
		return 0;
	/* Macro-ordering: an object that is yet to fall needs no proof against the fallen. */
	rated->threats.dominated_too = true;
	pt_queue_line_up(&rated->queue, round->busy, false);
	if (serve_line(rated, false) < 0)
		return -1;
	/* After a cycle of dominance, a newcomer may have none but the fallen to meet. */
	return serve_newcomers(rated);
}

/* For a judge of one criterion: what is wanted there anyway, then its order, then all else. */
static int serve_in_scope(struct rated *rated)
{
	struct pt_round *round = rated->round;
	pt_id criterion = round->request.criterion;

	if (serve(rated, criterion, PASSES_IN_SCOPE) < 0)
		return -1;
	if (round->lines + round->request.waiting > 0)
		return 0;
	if (round->study->evidence->transitive && pt_sort_on(&rated->sorter, round, criterion) < 0)
		return -1;
	return round->lines > 0 ? 0 : serve(rated, PT_NONE, SIZE_MAX);
}

/* The criterion of the latest answer from whoever is asking, or PT_NONE. */
static pt_id latest_criterion(const struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;

	for (size_t id = ledger->ballots.n; id-- > 0;) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (!round->request.worker || b->worker == round->worker)
			return ledger->entries.at[b->entry].question.criterion;
	}
	return PT_NONE;
}

static int fill(struct rated *rated)
{
	struct pt_round *round = rated->round;
	pt_id latest = round->request.in_person ? latest_criterion(round) : PT_NONE;
	int sorting = 0;

	if (round->request.criterion != PT_NONE)
		return serve_in_scope(rated);
	if (rated->proving)
		sorting = pt_sort_staircase(&rated->sorter, round);
	if (sorting != 0)
		return sorting < 0 ? -1 : 0;
	if (latest != PT_NONE && serve(rated, latest, PASSES_IN_PERSON) < 0)
		return -1;
	return round->room > 0 ? serve(rated, PT_NONE, SIZE_MAX) : 0;
}

static void forget(void *memo)
{
	struct rated *rated = memo;

	pt_ratings_free(&rated->ratings);
	pt_queue_free(&rated->queue);
	free(rated->rivals);
	free(rated);
}

static struct rated *create(const struct pt_study *study, uint64_t seed)
{
	struct rated *rated = pt_alloc(study->diag, 1, sizeof *rated);

	if (!rated)
		return NULL;
	rated->rivals = pt_alloc(study->diag, study->words, sizeof *rated->rivals);
	if (!rated->rivals || pt_ratings_init(&rated->ratings, study) < 0 ||
	    pt_queue_init(&rated->queue, study, &rated->ratings, seed) < 0) {
		forget(rated);
		return NULL;
	}
	rated->sorter = (struct pt_sorter){ .queue = &rated->queue, .unplaced = rated->rivals };
	return rated;
}

static int choose(struct pt_round *round, void **memo)
{
	const struct pt_study *study = round->study;
	struct rated *rated = *memo ? *memo : create(study, round->request.seed);
	/* Workers who vote in turn carry on only with candidates, and would drop a proof. */
	bool in_turn = round->request.worker && study->ledger->settings.votes > 1;

	*memo = rated;
	if (!rated)
		return -1;
	pt_ratings_update(&rated->ratings, study);
	pt_queue_update(&rated->queue);
	rated->round = round;
	rated->ahead = round->breadth > study->count[PT_UNDECIDED];
	rated->proving = pt_all_arrived(&rated->queue) && study->evidence->transitive && !in_turn;
	if (rated->proving && pt_prover_update(&rated->prover, round, &rated->ratings) < 0)
		return -1;
	return fill(rated);
}

const struct pt_strategy pt_rated = { "rated", false, choose, forget, NULL };
