#include "evidence/workers.h"

/* A worker whose votes are discarded is measured against the others, but is no measure of them. */
static void compare(const struct pt_study *study, struct pt_worker_figures *figures, pt_id own)
{
	const struct pt_ledger *ledger = study->ledger;
	const struct pt_ballot *all = ledger->ballots.at;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, all[own].entry)
		if (id != own && all[id].answer != PT_SKIP &&
		    pt_ballot_counts(&study->tally, ledger, id)) {
			figures->compared++;
			figures->agreed += all[id].answer == all[own].answer;
		}
}

struct pt_worker_figures *pt_worker_figures(const struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;
	struct pt_worker_figures *all = pt_alloc(study->diag, ledger->workers.n, sizeof *all);

	for (pt_id id = 0; all && id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];
		struct pt_worker_figures *figures = &all[b->worker];

		if (b->standing != PT_STANDS)
			continue;
		if (b->answer == PT_SKIP) {
			figures->skips++;
			continue;
		}
		figures->votes++;
		figures->sided += b->answer != PT_TIE;
		figures->left += pt_turn_answer(b->answer, b->turned) == PT_LEFT;
		if (!pt_answers_check(ledger, id))
			compare(study, figures, id);
	}
	return all;
}
