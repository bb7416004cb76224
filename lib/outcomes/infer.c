/* Inferred evidence, the paper's: better is transitive, and what contradicts that gives way. */
#include "outcomes/outcomes.h"
#include "outcomes/ranks.h"
#include "outcomes/support.h"

static int describe_contradictions(const struct pt_study *study, pt_text *text)
{
	if (study->contradictions == 0)
		return 0;
	return pt_text_format(
	    study->diag, text,
	    "Contradictions: %zu outcome%s clashed with earlier ones and gave way; "
	    "pareto-status -l contradictions shows how.\n",
	    study->contradictions, pt_plural(study->contradictions));
}

static int describe(const struct pt_study *study, pt_text *text)
{
	size_t optimal = study->count[PT_OPTIMAL], dominated = study->count[PT_DOMINATED];
	struct pt_support support;

	if (pt_support(study, &support) < 0 ||
	    pt_text_format(
	        study->diag, text,
	        "Evidence: inferred. If A beats B and B beats C, then A is taken to beat "
	        "C. %zu of %zu optimal and %zu of %zu dominated verdicts rest on that.\n",
	        optimal - support.optimal_directly, optimal, dominated - support.dominated_directly,
	        dominated) < 0 ||
	    describe_contradictions(study, text) < 0 ||
	    pt_describe_narrow(study, &support, text) < 0)
		return -1;
	return pt_advise_pooling(study, text);
}

const struct pt_evidence pt_infer = {
	.transitive = true, .describe = describe, .rank = pt_outcomes_rank, PT_BY_OUTCOMES
};
