#include "report/voters.h"

#include <inttypes.h>

#include "report/lists.h"
#include "report/prose.h"
#include "study/workers.h"

void pt_put_unused(FILE *out, const struct pt_study *study)
{
	struct pt_unused unused = pt_unused_votes(study);
	size_t votes = study->ledger->votes, k = study->ledger->settings.votes;

	if (unused.surplus > 0)
		pt_paragraph(
		    out,
		    "Unused: %zu of %zu votes, since only the first %zu on a question count%s. "
		    "pareto-init -u -e pool STATE uses them all.",
		    unused.surplus, votes, k, k == 1 ? "s" : "");
	if (unused.other > 0)
		pt_paragraph(out,
		             "Left out: %zu of %zu votes, as answers to checks, from discarded "
		             "workers, or on objects or criteria that are not asked about.",
		             unused.other, votes);
}

static void put_lean(FILE *out, const struct pt_study *study, const struct pt_worker_figures *all)
{
	size_t left = 0, sided = 0;
	char share[8];

	for (pt_id id = 0; id < study->ledger->workers.n; id++)
		if (!study->tally.workers.at[id].discarded) {
			left += all[id].left;
			sided += all[id].sided;
		}
	if (!pt_favours_side(left, sided))
		return;
	putc('\n', out);
	pt_paragraph(out,
	             "Warning: %s of the %zu votes for a side went to the %s. Unless the better "
	             "object was put there on purpose, %s.",
	             pt_percent(share, PT_MAX(left, sided - left), sided), sided,
	             2 * left > sided ? "left" : "right", study->evidence->wording->lean);
}

static const char *remark_on(const struct pt_study *study, pt_id id,
                             const struct pt_worker_figures *figures)
{
	if (pt_is_barred(study->ledger, id))
		return " (barred)";
	if (study->tally.workers.at[id].discarded)
		return " (discarded)";
	if (study->evidence->weight && figures->weight <= 50)
		return " (unreliable)";
	return pt_favours_side(figures->left, figures->sided) ? " (favours a side)" : "";
}

static void put_worker(FILE *out, const struct pt_study *study, pt_id id,
                       const struct pt_worker_figures *figures)
{
	const struct pt_worker *worker = &study->tally.workers.at[id];
	char checks[32], agreed[8], left[8];

	snprintf(checks, sizeof checks, "%" PRIu32 " of %" PRIu32, worker->failed, worker->checks);
	fprintf(out, "%7zu %6zu %14s %10s %5s", figures->votes, figures->skips, checks,
	        pt_percent(agreed, figures->agreed, figures->compared),
	        pt_percent(left, figures->left, figures->sided));
	if (study->evidence->weight)
		fprintf(out, " %6zu%%", figures->weight);
	fprintf(out, "  %s%s\n", study->ledger->workers.at[id], remark_on(study, id, figures));
}

/* Those with a remark come first, so that they are not cut off. */
int pt_put_voters(FILE *out, const struct pt_study *study)
{
	struct pt_worker_figures *all = pt_worker_figures(study);
	size_t count = 0;

	if (!all)
		return -1;
	put_lean(out, study, all);
	for (int remarked = 1; remarked >= 0; remarked--)
		for (pt_id id = PT_UNNAMED + 1; id < study->ledger->workers.n; id++) {
			if ((*remark_on(study, id, &all[id]) != '\0') != remarked ||
			    all[id].votes + all[id].skips == 0)
				continue;
			if (count++ == 0)
				fprintf(
				    out,
				    "\n  votes  skips  failed checks  agreement  left%s  worker\n",
				    study->evidence->weight ? "  weight" : "");
			if (count <= PT_SHOWN)
				put_worker(out, study, id, &all[id]);
		}
	pt_put_more(out, count, PT_SHOWN, "workers");
	free(all);
	return 0;
}
