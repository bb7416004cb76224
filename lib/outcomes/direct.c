/* Direct evidence: nothing is inferred, and no outcome is overruled. */
#include "outcomes/outcomes.h"
#include "outcomes/ranks.h"
#include "outcomes/support.h"

static int describe(const struct pt_study *study, pt_text *text)
{
	struct pt_support support;

	if (pt_support(study, &support) < 0 ||
	    pt_text_put(study->diag, text,
	                "Evidence: direct. Nothing is inferred and no outcome is overruled.\n") <
	        0 ||
	    pt_describe_narrow(study, &support, text) < 0)
		return -1;
	return pt_advise_pooling(study, text);
}

const struct pt_evidence pt_direct = {
	.transitive = false, .describe = describe, .rank = pt_outcomes_rank, PT_BY_OUTCOMES
};
