/*
 * The default strategy; pareto-strategies(7) gives the reasons.
 *
 * Objects arrive in an order drawn from the seed.  Each meets its likeliest
 * dominator, on the criterion likeliest to refute that, until it falls or has a
 * few wins.  When all have arrived, the survivors take turns, and
 * those that look safe set about proving it.
 */
#include "base/hash.h"
#include "base/heap.h"
#include "strategy/proof.h"

/* Standard deviations added to a rival's scores, so that promising newcomers get tried. */
#define OPTIMISM 0.3F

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

/* How many of an object's strongest rivals are weighed. */
#define SHORTLIST 64

/* A first trial lasts one win, and this many more for each e-fold of objects yet to come. */
#define TRIAL_GROWTH 0.4

/* For the order of turns: what a unit of strength is worth, and how that becomes a whole number. */
#define STRENGTH_IN_WINS 2
#define TURN_OFFSET 1000
#define TURN_STEPS 100
#define PLACE_BITS 32

struct rated {
	struct pt_ratings ratings;
	pt_ids arrivals; /* the objects that take part */
	pt_id *place;    /* of each among the arrivals */
	size_t unseen;   /* no arrival before this one is */

	/* For one round. */
	struct pt_round *round;
	pt_heap turns;
	pt_heap pool;    /* seen and not dominated, as pt_falling keys by strength */
	size_t newcomer; /* no arrival before this one is unseen and idle */
	bool ahead, proving;
	bool last_stage; /* dominated rivals are dealt with too */
	struct pt_prover prover;
	pt_word *rivals; /* of the object whose turn it is, less those dealt with in this turn */
};

struct threat {
	pt_id y;
	uint32_t criteria; /* that may be asked */
	float chance;      /* that y dominates */
	float value;
};

static bool is_seen(const struct rated *rated, pt_id object)
{
	return pt_has(rated->ratings.seen_set, object);
}

/* Numbers may make an object optimal before it has had an outcome. */
static bool has_arrived(const struct rated *rated, pt_id object)
{
	return is_seen(rated, object) || pt_verdict(rated->round->study, object) != PT_UNDECIDED;
}

/* Makes y the worst threat to x if its chance of dominating, per question, is the highest. */
static void weigh(const struct rated *rated, pt_id x, pt_id y, struct threat *worst)
{
	const struct pt_score *own = pt_scores(&rated->ratings, x);
	const struct pt_score *other = pt_scores(&rated->ratings, y);
	const struct pt_study *study = rated->round->study;
	float chance = 1,
	      cost = -0.5F; /* which leans a little towards pairs that are nearly done */
	uint32_t criteria;

	for (pt_id c = 0; c < study->criteria; c++) {
		struct pt_score hoped = other[c];

		if (pt_side_of(&study->orders[c], x, y) != PT_SIDES)
			continue;
		hoped.mean += OPTIMISM * sqrtf(hoped.variance);
		chance *= 1 - pt_score_beats(&rated->ratings, c, own + c, &hoped);
		if (chance <= worst->value * ++cost)
			return;
	}
	criteria = pt_round_candidates(rated->round, x, y);
	if (criteria)
		*worst = (struct threat){ y, criteria, chance, chance / cost };
}

/* Unseen objects are all alike, so the next to arrive stands for them all. */
static void weigh_newcomer(struct rated *rated, pt_id x, struct threat *worst)
{
	for (size_t i = rated->newcomer; i < rated->arrivals.n; i++) {
		pt_id y = rated->arrivals.at[i];

		if (has_arrived(rated, y) || pt_has(rated->round->busy, y)) {
			rated->newcomer += i == rated->newcomer;
		} else if (pt_has(rated->rivals, y) && pt_round_candidates(rated->round, x, y)) {
			weigh(rated, x, y, worst);
			return;
		}
	}
}

static struct threat worst_threat(struct rated *rated, pt_id x)
{
	const struct pt_study *study = rated->round->study;
	struct threat worst = { .y = PT_NONE, .value = -1 };
	pt_id y;

	for (size_t i = 0, weighed = 0; i < rated->pool.n; i++) {
		y = (pt_id)rated->pool.at[i];
		if (!pt_has(rated->rivals, y))
			continue;
		weigh(rated, x, y, &worst);
		if (++weighed >= SHORTLIST && worst.y != PT_NONE)
			break;
	}
	weigh_newcomer(rated, x, &worst);
	if (worst.y != PT_NONE || !rated->last_stage)
		return worst;
	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (
		    y, w, rated->rivals[w] & study->with[PT_DOMINATED][w] & ~rated->round->busy[w])
			weigh(rated, x, y, &worst);
	return worst;
}

/* The question, of those left with a threat, that x is likeliest to win. */
static struct pt_question best_defence(const struct rated *rated, pt_id x,
                                       const struct threat *threat)
{
	struct pt_question best = { pt_first(0, threat->criteria), x, threat->y };
	pt_id c;

	PT_EACH_BIT (c, 0, threat->criteria) {
		struct pt_question q = { c, x, threat->y };

		if (pt_chance(&rated->ratings, q) > pt_chance(&rated->ratings, best))
			best = q;
	}
	return best;
}

/* What the bars for asking ahead are multiplied by. */
static float ahead_factor(const struct pt_round *round)
{
	float size = (float)(round->study->count[PT_UNDECIDED] + round->asks.n);

	return size / (size + SMALL_ROUND * (float)round->study->rulings.n);
}

/* After q, asks those other questions of its pair that will probably be needed too. */
static int ask_ahead(struct rated *rated, struct pt_question q, struct threat threat, float needed)
{
	for (;;) {
		needed *= 1 - pt_chance(&rated->ratings, q);
		threat.criteria &= ~((uint32_t)1 << q.criterion);
		if (!threat.criteria || rated->round->room == 0 ||
		    needed < AHEAD_PAIR * ahead_factor(rated->round))
			return 0;
		q = best_defence(rated, q.left, &threat);
		if (pt_round_ask(rated->round, q) < 0)
			return -1;
	}
}

/* Asks about one threat, and strikes off the rivals that a win would rule out. */
static int meet(struct rated *rated, pt_id x, const struct threat *threat, float needed)
{
	struct pt_round *round = rated->round;
	struct pt_study *study = round->study;
	struct pt_question q = best_defence(rated, x, threat);
	bool dominated = pt_verdict(study, threat->y) == PT_DOMINATED;
	bool slept = pt_is_asleep(study, threat->y);

	if (pt_study_wake(study, threat->y) < 0)
		return -1;
	if (rated->proving && (dominated || threat->chance < SAFE))
		q = pt_best_proof(&rated->prover, q, rated->rivals);
	if (pt_round_ask(round, q) < 0)
		return -1;
	pt_put(round->busy, x);
	if (!is_seen(rated, q.right) || q.left != x)
		pt_put(round->busy, q.right);
	pt_drop(rated->rivals, q.right);
	if (rated->ahead && study->evidence->transitive)
		pt_subtract(rated->rivals, pt_row(&study->orders[q.criterion], q.right, PT_BELOW),
		            study->words);
	if (slept)
		pt_study_sleep(study, threat->y);
	return rated->ahead && q.left == x && q.right == threat->y
	           ? ask_ahead(rated, q, *threat, needed)
	           : 0;
}

static int take_turn(struct rated *rated, pt_id x)
{
	struct pt_round *round = rated->round;
	float needed = 1;

	pt_all_rivals(round->study, x, rated->rivals);
	do {
		struct threat threat = worst_threat(rated, x);

		if (threat.y == PT_NONE)
			break;
		if (meet(rated, x, &threat, needed) < 0)
			return -1;
		needed *= 1 - threat.chance;
	} while (rated->ahead && round->room > 0 && rated->unseen == rated->arrivals.n &&
	         needed >= AHEAD_RIVAL * ahead_factor(round));
	return 0;
}

/* The wins that end a first trial.  A better champion pays only while many are yet to come. */
static uint32_t trial_wins(const struct rated *rated)
{
	return 1 +
	       (uint32_t)(TRIAL_GROWTH * log1p((double)(rated->arrivals.n - rated->ratings.seen)));
}

/*
 * After the trials, few wins earn an early turn, and so does strength: once the
 * strong are in order among themselves, one answer against them settles many.
 */
static uint64_t turn_of(const struct rated *rated, pt_id object)
{
	float key = (float)rated->ratings.wins[object];

	if (!rated->last_stage)
		key -= STRENGTH_IN_WINS * pt_strength(&rated->ratings, object);
	key = fmaxf(key + TURN_OFFSET, 0);
	return 1 + (uint64_t)(TURN_STEPS * key);
}

static void line_up(struct rated *rated)
{
	const struct pt_round *round = rated->round;
	const struct pt_study *study = round->study;
	uint32_t trial = trial_wins(rated);
	pt_id o;

	rated->pool.n = rated->turns.n = 0;
	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (o, w,
		             (rated->ratings.seen_set[w] & study->with[PT_UNDECIDED][w]) |
		                 study->with[PT_OPTIMAL][w]) {
			uint32_t wins = rated->ratings.wins[o];

			rated->pool.at[rated->pool.n++] =
			    pt_falling(pt_strength(&rated->ratings, o), o);
			if (pt_verdict(study, o) == PT_UNDECIDED && !pt_has(round->busy, o))
				rated->turns.at[rated->turns.n++] =
				    (wins < trial ? 0 : turn_of(rated, o)) << PLACE_BITS |
				    rated->place[o];
		}
	pt_heap_make(&rated->turns);
	PT_SORT(rated->pool, pt_by_value);
}

/* Gives turns to the objects in line whose key is below a limit. */
static int serve_line(struct rated *rated, uint64_t limit)
{
	struct pt_round *round = rated->round;

	while (round->room > 0 && rated->turns.n > 0 && rated->turns.at[0] < limit) {
		pt_id x = rated->arrivals.at[(uint32_t)pt_heap_pop(&rated->turns)];

		if (!pt_has(round->busy, x) && take_turn(rated, x) < 0)
			return -1;
	}
	return 0;
}

/* Letting all in at once would pit them against one another, and not against champions. */
static int serve_newcomers(struct rated *rated)
{
	struct pt_round *round = rated->round;
	size_t wave = FIRST_WAVE + (size_t)(WAVE_GROWTH * (double)rated->ratings.seen);

	for (size_t i = rated->unseen; i < rated->arrivals.n && round->room > 0; i++) {
		pt_id x = rated->arrivals.at[i];

		if (rated->ahead && i >= wave && round->lines + round->out > 0)
			break;
		if (!has_arrived(rated, x) && !pt_has(round->busy, x) && take_turn(rated, x) < 0)
			return -1;
	}
	return 0;
}

static void forget(void *memo)
{
	struct rated *rated = memo;

	pt_ratings_free(&rated->ratings);
	free(rated->arrivals.at);
	free(rated->place);
	free(rated->turns.at);
	free(rated->pool.at);
	free(rated->rivals);
	free(rated);
}

/* Lists often come sorted, and the ratings take each newcomer for a fair sample. */
static void shuffle(struct rated *rated, const struct pt_study *study, uint64_t seed)
{
	pt_id *arrivals = rated->arrivals.at;
	uint64_t random = pt_mix(seed, 0);

	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) != PT_OUTSIDE) {
			pt_id at = pt_random_below(&random, rated->arrivals.n + 1);

			arrivals[rated->arrivals.n] = o;
			arrivals[rated->arrivals.n++] = arrivals[at];
			arrivals[at] = o;
		}
	for (pt_id i = 0; i < rated->arrivals.n; i++)
		rated->place[arrivals[i]] = i;
}

static struct rated *create(const struct pt_study *study, uint64_t seed)
{
	struct rated *rated = pt_alloc(study->diag, 1, sizeof *rated);

	if (!rated)
		return NULL;
	rated->place = pt_alloc(study->diag, study->objects, sizeof *rated->place);
	rated->rivals = pt_alloc(study->diag, study->words, sizeof *rated->rivals);
	if (!rated->place || !rated->rivals || pt_ratings_init(&rated->ratings, study) < 0 ||
	    PT_RESERVE(study->diag, rated->arrivals, study->objects) < 0 ||
	    PT_RESERVE(study->diag, rated->turns, study->objects) < 0 ||
	    PT_RESERVE(study->diag, rated->pool, study->objects) < 0) {
		forget(rated);
		return NULL;
	}
	shuffle(rated, study, seed);
	return rated;
}

static int choose(struct pt_round *round, void **memo)
{
	const struct pt_study *study = round->study;
	const struct pt_settings *settings = &study->ledger->settings;
	struct rated *rated = *memo ? *memo : create(study, round->request.seed);

	*memo = rated;
	if (!rated)
		return -1;
	pt_ratings_update(&rated->ratings, study);
	rated->round = round;
	while (rated->unseen < rated->arrivals.n &&
	       has_arrived(rated, rated->arrivals.at[rated->unseen]))
		rated->unseen++;
	rated->last_stage = false;
	rated->newcomer = rated->unseen;
	rated->ahead = round->breadth > study->count[PT_UNDECIDED];
	/* Workers who vote in turn carry on only with candidates, and would leave a proof half
	 * done. */
	rated->proving = rated->unseen == rated->arrivals.n && study->evidence->transitive &&
	                 !(round->request.worker && settings->votes > 1);
	rated->prover.n = 0;
	if (rated->proving && pt_prover_init(&rated->prover, round, &rated->ratings) < 0)
		return -1;
	line_up(rated);
	if (serve_line(rated, (uint64_t)1 << PLACE_BITS) < 0 || serve_newcomers(rated) < 0)
		return -1;
	if (serve_line(rated, UINT64_MAX) < 0)
		return -1;
	if (round->room == 0)
		return 0;
	/* Macro-ordering: an object that is yet to fall needs no proof against the fallen. */
	rated->last_stage = true;
	line_up(rated);
	return serve_line(rated, UINT64_MAX) < 0 ? -1 : serve_newcomers(rated);
}

const struct pt_strategy pt_rated = { "rated", false, choose, forget, NULL };
