/* What pooled evidence says of itself. */
#include "pool/crowd.h"
#include "study/advice.h"

const struct pt_wording pt_crowd_wording = {
	PT_PROMISE_WORDING,
	.shares = "The shares are of the votes of unlimited judges, a tie counting half, each with "
	          "its 90% range.",
	.lean = "the judges favour that side",
	.needs_others =
	    "the workers have answered all that would help, and a pool needs a new one, named with -w; pareto-status shows the best set so far, and how to finish as a panel",
};

static int describe_confidence(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_pool *pool = study->state;

	if (pt_pool_is_stuck(pool))
		return pt_note(
		    study->diag, notes, PT_NOTE_PLAIN,
		    "More votes will not raise it: a share lies right at the threshold, "
		    "or the judges run in circles. Another threshold (pareto-init -u -t) "
		    "may settle it.");
	if (pool->trust >= 1)
		return 0;
	if (pt_crowd_is_noise(pool))
		return pt_note(study->diag, notes, PT_NOTE_WARNING,
		               "the votes agree no more than chance would make them. Either the "
		               "objects are alike, or the judge cannot tell them apart or is not "
		               "trying.");
	return pt_note(study->diag, notes, PT_NOTE_PLAIN,
	               "That is held down until the votes agree more than chance would make them.");
}

static int describe_workers(const struct pt_study *study, pt_notes *notes)
{
	if (pt_finished(study) || !pt_has_few_names(study))
		return 0;
	return pt_advise(
	    study, notes,
	    "A named worker counts once on each question, and a pool may need hundreds. "
	    "If these are all the judges there are, make them a panel, which always "
	    "finishes and keeps every vote.");
}

int pt_crowd_describe(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_pool *pool = study->state;
	double bias = pool->model.bias;
	char evidence[PT_NOTE_SIZE] = "";

	pt_append(evidence, sizeof evidence,
	          "pooled. One object is clearly better than another if it would get %g%% of the "
	          "votes of unlimited judges, a tie counting half.",
	          100 * pt_share_value(study->ledger->settings.threshold));
	if (pt_describe_promise(study, evidence, notes) < 0 ||
	    describe_confidence(study, notes) < 0)
		return -1;
	if (bias != 0 &&
	    pt_note(
	        study->diag, notes, PT_NOTE_PLAIN,
	        "About %.0f%% of the votes go to the %s whatever is there, which is allowed for.",
	        100 * fabs(bias), bias > 0 ? "left" : "right") < 0)
		return -1;
	return describe_workers(study, notes);
}
