/* What pooled evidence says of itself. */
#include "pool/pool.h"

/* A close pair can take hundreds of votes, so it is worth a word if so few can give one each. */
#define FEW_WORKERS 30

const struct pt_wording pt_pool_wording = {
	.best = "for each of the others, one of these is not clearly worse anywhere",
	.optimal = "no other object is clearly better on every criterion",
	.dominator = "is kept and not clearly worse",
	.close_rival = "comes close",
	.shares = "The shares are of the votes of unlimited judges, a tie counting half, each with "
	          "its 90% range.",
	.lean = "the judges favour that side",
	.needs_others = "the workers have answered all that would help, and more confidence needs "
	                "a new one, named with -w; pareto-status shows the best set so far",
	.lay_dominator = "not clearly worse on any criterion",
	.lay_promise = "each of the others has a best choice that is about as good on every "
	               "criterion, and that nothing clearly beats a best choice on all of them",
};

static int describe_confidence(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_pool *pool = study->state;
	unsigned per_mille = pt_claimed_confidence(study, 1000);

	if (pt_note(study->diag, notes, PT_NOTE_PLAIN,
	            "Confidence: %u.%u%% that this holds; the study stops at %g%%.", per_mille / 10,
	            per_mille % 10, 100 * pt_share_value(study->ledger->settings.confidence)) < 0)
		return -1;
	if (pt_pool_is_stuck(pool))
		return pt_note(
		    study->diag, notes, PT_NOTE_PLAIN,
		    "More votes will not raise it: a share lies right at the threshold, "
		    "or the judges run in circles. Another threshold (pareto-init -u -t) "
		    "may settle it.");
	if (pt_pool_agrees(pool) || pool->doubts.n == 0)
		return 0;
	if (pool->finished || pt_pool_is_noise(pool))
		return pt_note(study->diag, notes, PT_NOTE_WARNING,
		               "the votes agree no more than chance would make them. Either the "
		               "objects are alike, or the judge cannot tell them apart or is not "
		               "trying.");
	return pt_note(study->diag, notes, PT_NOTE_PLAIN,
	               "That is held down until the votes agree more than chance would make them.");
}

static int describe_workers(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_pool *pool = study->state;
	size_t named = study->ledger->workers.n - 1;

	if (pt_finished(study) || named > FEW_WORKERS || pool->model.votes.n == 0)
		return 0;
	for (size_t v = 0; v < pool->model.votes.n; v++)
		if (pool->model.votes.at[v].worker == PT_UNNAMED)
			return 0;
	return pt_note(
	    study->diag, notes, PT_NOTE_PLAIN,
	    "A named worker counts once on each question, and there %s only %zu. Without more, "
	    "the study may stop short of its confidence, with the best set so far.",
	    named == 1 ? "is" : "are", named);
}

int pt_pool_describe(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_pool *pool = study->state;
	double bias = pool->model.bias;

	if (pt_note(
	        study->diag, notes, PT_NOTE_PLAIN,
	        "Evidence: pooled. One object is clearly better than another if it would get "
	        "%g%% of the votes of unlimited judges, a tie counting half. The promise: for "
	        "each object that is dropped, a kept one is not clearly worse on any criterion; "
	        "and nothing is clearly better than a kept one on every criterion.",
	        100 * pt_share_value(study->ledger->settings.threshold)) < 0 ||
	    describe_confidence(study, notes) < 0 || describe_workers(study, notes) < 0)
		return -1;
	if (bias == 0)
		return 0;
	return pt_note(
	    study->diag, notes, PT_NOTE_PLAIN,
	    "About %.0f%% of the votes go to the %s whatever is there, which is allowed for.",
	    100 * fabs(bias), bias > 0 ? "left" : "right");
}
