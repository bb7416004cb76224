/* What is still to come, for evidence that goes by outcomes. */
#include "evidence/outcomes.h"
#include "evidence/rating.h"

/* Only the strongest rivals are weighed. */
#define SHORTLIST 64

/* A first guess weighs as much as this many observations. */
#define PRIOR 20.0

/* The logarithm of the chance that x survives, as if its rivals' chances were independent. */
static float survival(const struct pt_study *study, const struct pt_ratings *ratings,
                      const pt_heap *strongest, pt_id x)
{
	size_t weighed = 0;
	float sum = 0;

	for (size_t i = 0; i < strongest->n && weighed < SHORTLIST; i++) {
		pt_id y = (pt_id)strongest->at[i];

		if (pt_candidates(study, x, y)) {
			sum += log1pf(-pt_threat(study, ratings, x, y));
			weighed++;
		}
	}
	return sum;
}

/* The work in sight, gathered over the undecided objects that have had an outcome. */
struct work {
	double sorting;  /* the logarithms of their numbers of rivals that are not dominated */
	double pairs;    /* their rivals, weighed by their own chance to survive */
	double unseen;   /* the undecided objects that have had none */
	pt_word *rivals; /* scratch */
	pt_word *fallen; /* dominated objects that are still someone's rival */
};

static void add_work(const struct pt_study *study, const struct pt_ratings *ratings,
                     struct work *work, pt_id x, double survives)
{
	size_t standing = 0;

	pt_all_rivals(study, x, work->rivals);
	for (size_t w = 0; w < study->words; w++) {
		pt_word dominated = study->with[PT_DOMINATED][w];

		work->fallen[w] |= work->rivals[w] & dominated;
		standing += pt_popcount(work->rivals[w] & ratings->seen_set[w] & ~dominated);
	}
	work->sorting += log1p((double)standing);
	work->pairs += survives * (double)pt_size(work->rivals, study->words);
}

/* The expected number of optimal objects if the criteria were independent. */
static double expected_front(size_t objects, size_t criteria)
{
	double harmonic[PT_CRITERIA_MAX] = { 1 };

	for (size_t i = 1; i <= objects; i++)
		for (size_t c = 1; c < criteria; c++)
			harmonic[c] += harmonic[c - 1] / (double)i;
	return harmonic[criteria - 1];
}

/*
 * Objects to come are priced like those so far, and contenders by the proofs
 * they lack.  The weights are a fit to simulated studies of 12 to 800 objects on
 * 2 to 10 criteria; the benchmark tells how well they hold.
 */
static struct pt_range questions_to_come(const struct pt_study *study,
                                         const struct pt_ratings *ratings, const struct work *work)
{
	size_t counted = study->criteria - pt_count_criteria(study->ledger, PT_RETIRED);
	double n = (double)pt_taking_part(study),
	       r = (double)pt_count_criteria(study->ledger, PT_ASKED);
	double seen = (double)ratings->seen, unseen = work->unseen,
	       asked = (double)study->rulings.n;
	double contenders = (double)study->count[PT_UNDECIDED] - unseen;
	double front = expected_front(pt_taking_part(study), counted);
	double each = (asked + PRIOR * r * (1 + front / n)) / (seen + PRIOR);
	double likely = unseen * (r + 0.8 * fmax(each - r, 0)) + 0.5 * contenders +
	                0.8 * r * unseen * contenders / (seen + PRIOR) +
	                0.2 * pow(r, 1.4) * work->sorting +
	                0.3 * (double)pt_size(work->fallen, study->words);
	double plain = unseen * r / likely; /* the share that is simply each newcomer's due */
	double low = likely * (0.4 + 0.3 * plain), high = likely * (3.8 - 1.8 * plain);
	double most = (double)pt_brute_force(study) - asked;

	/* Without inference, each optimal object must meet every other. */
	if (!study->evidence->transitive) {
		low += 0.5 * work->pairs;
		high += 3 * work->pairs + 1.5 * front * unseen;
	}
	return (struct pt_range){ (uint64_t)fmin(fmax(low, 1), most),
		                  (uint64_t)fmin(ceil(high), most) };
}

static struct pt_range votes_for(const struct pt_study *study, struct pt_range questions)
{
	const struct pt_settings *settings = &study->ledger->settings;
	double least = pt_votes_needed(pt_count_of(&study->tally, PT_NONE), settings);
	double votes = PRIOR * (pt_votes_to_win(settings) + settings->votes) / 2, each;

	for (size_t i = 0; i < study->rulings.n; i++)
		votes += pt_votes_cast(&study->tally.counts.at[study->tally.outcomes.at[i].entry]);
	each = votes / ((double)study->rulings.n + PRIOR);
	return (struct pt_range){ (uint64_t)((double)questions.low * fmax(0.9 * each, least)),
		                  (uint64_t)((double)questions.high *
		                             fmin(1.1 * each, settings->votes)) };
}

static void survey(const struct pt_study *study, const struct pt_ratings *ratings,
                   pt_heap *strongest, struct work *work, struct pt_estimate *estimate)
{
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) <= PT_OPTIMAL)
			strongest->at[strongest->n++] = pt_falling(pt_strength(ratings, o), o);
	PT_SORT(*strongest, pt_by_value);
	for (pt_id o = 0, unseen = PT_NONE; o < study->objects; o++) {
		uint64_t *key = estimate->undecided.at + estimate->undecided.n;
		float survives;

		if (pt_verdict(study, o) != PT_UNDECIDED)
			continue;
		work->unseen += !pt_has(ratings->seen_set, o);
		if (!pt_has(ratings->seen_set, o) && unseen != PT_NONE) {
			/* All that are unseen have the same chance. */
			*key = estimate->undecided.at[unseen] >> 32 << 32 | o;
		} else {
			survives = survival(study, ratings, strongest, o);
			*key = pt_falling(survives, o);
			if (pt_has(ratings->seen_set, o))
				add_work(study, ratings, work, o, expf(survives));
			else
				unseen = (pt_id)estimate->undecided.n;
		}
		estimate->undecided.n++;
	}
	PT_SORT(estimate->undecided, pt_by_value);
	estimate->questions = questions_to_come(study, ratings, work);
	estimate->votes = votes_for(study, estimate->questions);
}

int pt_outcomes_estimate(const struct pt_study *study, struct pt_estimate *estimate)
{
	struct work work = { 0 };
	struct pt_ratings ratings;
	pt_heap strongest = { 0 };
	int status = -1;

	if (pt_finished(study))
		return 0;
	work.rivals = pt_alloc(study->diag, 2 * study->words, sizeof *work.rivals);
	if (pt_ratings_init(&ratings, study) == 0 && work.rivals &&
	    PT_RESERVE(study->diag, estimate->undecided, study->count[PT_UNDECIDED]) == 0 &&
	    PT_RESERVE(study->diag, strongest, study->objects) == 0) {
		work.fallen = work.rivals + study->words;
		pt_ratings_update(&ratings, study);
		survey(study, &ratings, &strongest, &work, estimate);
		status = 0;
	}
	pt_ratings_free(&ratings);
	free(strongest.at);
	free(work.rivals);
	return status;
}
