#include "study/conduct.h"

/* A worker whose votes are discarded is measured against the others, but is no measure of them. */
static void compare(const struct pt_study *study, struct pt_conduct *conduct, pt_id own)
{
	const struct pt_ledger *ledger = study->ledger;
	const struct pt_ballot *all = ledger->ballots.at;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, all[own].entry)
		if (id != own && all[id].answer != PT_SKIP &&
		    pt_ballot_counts(&study->tally, ledger, id)) {
			conduct->compared++;
			conduct->agreed += all[id].answer == all[own].answer;
		}
}

struct pt_conduct *pt_conduct(const struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;
	struct pt_conduct *all = pt_alloc(study->diag, ledger->workers.n, sizeof *all);

	for (pt_id id = 0; all && id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];
		struct pt_conduct *conduct = &all[b->worker];

		if (b->standing != PT_STANDS)
			continue;
		if (b->answer == PT_SKIP) {
			conduct->skips++;
			continue;
		}
		conduct->votes++;
		conduct->sided += b->answer != PT_TIE;
		conduct->left += pt_turn_answer(b->answer, b->turned) == PT_LEFT;
		if (!pt_answers_check(ledger, id))
			compare(study, conduct, id);
	}
	return all;
}
