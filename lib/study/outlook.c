#include "study/outlook.h"

/* Only the strongest rivals are weighed. */
#define SHORTLIST 64

float pt_threat(const struct pt_study *study, const struct pt_ratings *ratings, pt_id x, pt_id y)
{
	float chance = 1;
	pt_id c;

	PT_EACH_BIT (c, 0, pt_unknown(study, x, y))
		chance *= 1 - pt_chance(ratings, (struct pt_question){ c, x, y });
	return chance;
}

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

static void estimate(const struct pt_study *study, const struct pt_ratings *ratings,
                     struct pt_outlook *outlook)
{
	(void)ratings;
	outlook->questions =
	    (struct pt_range){ study->count[PT_UNDECIDED], 10 * study->count[PT_UNDECIDED] };
	outlook->votes = outlook->questions;
}

static void rank(const struct pt_study *study, const struct pt_ratings *ratings, pt_heap *strongest,
                 pt_heap *undecided)
{
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) <= PT_OPTIMAL)
			strongest->at[strongest->n++] = pt_falling(pt_strength(ratings, o), o);
	PT_SORT(*strongest, pt_by_value);
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) == PT_UNDECIDED)
			undecided->at[undecided->n++] =
			    pt_falling(survival(study, ratings, strongest, o), o);
	PT_SORT(*undecided, pt_by_value);
}

int pt_outlook(const struct pt_study *study, struct pt_outlook *outlook)
{
	struct pt_ratings ratings;
	pt_heap strongest = { 0 };
	int status = -1;

	*outlook = (struct pt_outlook){ 0 };
	if (pt_finished(study))
		return 0;
	if (pt_ratings_init(&ratings, study) == 0 &&
	    PT_RESERVE(study->diag, outlook->undecided, study->count[PT_UNDECIDED]) == 0 &&
	    PT_RESERVE(study->diag, strongest, study->objects) == 0) {
		pt_ratings_update(&ratings, study);
		rank(study, &ratings, &strongest, &outlook->undecided);
		estimate(study, &ratings, outlook);
		status = 0;
	}
	pt_ratings_free(&ratings);
	free(strongest.at);
	return status;
}
