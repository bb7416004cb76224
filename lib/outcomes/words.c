/* What inferred and direct evidence say of themselves. */
#include "outcomes/outcomes.h"
#include "outcomes/support.h"
#include "study/advice.h"

const struct pt_wording pt_outcomes_wording = {
	.best = "nothing beats these on one criterion without losing on another",
	.optimal = "each other object loses to it somewhere, or ties everywhere",
	.dominator = "wins and never loses",
	.close_rival = "comes close, but does not dominate it",
	.lean = "the judges favour that side, which only -e panel and -e pool allow for",
	.needs_others = "only other workers' votes are missing; if there are no others, lower k "
	                "with pareto-init -u -k",
	.lay_dominator = "better somewhere and worse nowhere",
};

static int describe_inference(const struct pt_study *study, const struct pt_support *support,
                              pt_notes *notes)
{
	size_t optimal = study->count[PT_OPTIMAL], dominated = study->count[PT_DOMINATED];

	if (!study->evidence->transitive)
		return pt_note(
		    study->diag, notes, PT_NOTE_PLAIN,
		    "Evidence: direct. Nothing is inferred and no outcome is overruled.");
	if (pt_note(study->diag, notes, PT_NOTE_PLAIN,
	            "Evidence: inferred. If A beats B and B beats C, then A is taken to beat "
	            "C. %zu of %zu optimal and %zu of %zu dominated verdicts rest on that.",
	            optimal - support->optimal_directly, optimal,
	            dominated - support->dominated_directly, dominated) < 0)
		return -1;
	if (study->contradictions == 0)
		return 0;
	return pt_note(study->diag, notes, PT_NOTE_PLAIN,
	               "Contradictions: %zu outcome%s clashed with earlier ones and gave way; "
	               "pareto-status -l contradictions shows how.",
	               study->contradictions, pt_plural(study->contradictions));
}

static int describe_narrow(const struct pt_study *study, const struct pt_support *support,
                           pt_notes *notes)
{
	if (study->ledger->settings.votes == 1)
		return pt_note(study->diag, notes, PT_NOTE_PLAIN,
		               "Narrow votes: each outcome rests on a single vote.");
	return pt_note(study->diag, notes, PT_NOTE_PLAIN,
	               "Narrow votes: one different vote could change %zu of %zu outcomes, and "
	               "%zu of the %zu that involve an optimal object.",
	               support->narrow, study->rulings.n, support->optimal_narrow,
	               support->optimal_outcomes);
}

/* Whether any question has had votes that differ. */
static bool is_disputed(const struct pt_study *study)
{
	for (size_t entry = 0; entry < study->tally.counts.n; entry++) {
		const uint32_t *votes = study->tally.counts.at[entry].votes;

		if ((votes[PT_LEFT] > 0) + (votes[PT_RIGHT] > 0) + (votes[PT_TIE] > 0) > 1)
			return true;
	}
	return false;
}

int pt_outcomes_describe(const struct pt_study *study, pt_notes *notes)
{
	struct pt_support support;

	if (study->questions == 0)
		return 0;
	if (pt_support(study, &support) < 0 || describe_inference(study, &support, notes) < 0 ||
	    describe_narrow(study, &support, notes) < 0)
		return -1;
	if (study->contradictions > 0 || (pt_finished(study) && is_disputed(study)))
		return pt_advise(
		    study, notes,
		    "This takes every outcome to be right, but the answers do not all "
		    "agree. To weigh them all, and learn how sure the result is, go on with:");
	if (!pt_finished(study))
		return 0;
	return pt_note(study->diag, notes, PT_NOTE_PLAIN,
	               "This takes every outcome to be right, and wrong ones seldom show.");
}
