#include "strategy/checks.h"

#include "base/hash.h"
#include "strategy/open.h"

/* The least used check that this round may still show, or PT_NONE. */
static pt_id pick_check(const struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	size_t least = SIZE_MAX;
	pt_id best = PT_NONE;

	for (size_t i = 0; i < ledger->checks.n; i++) {
		pt_id entry = ledger->checks.at[i];
		size_t uses;

		if (ledger->entries.at[entry].check_from == PT_NONE ||
		    !pt_in_scope(round, ledger->entries.at[entry].question.criterion) ||
		    pt_in_round(round, ledger->entries.at[entry].question) ||
		    pt_worker_has_had(round, entry))
			continue;
		uses = pt_ledger_ballots(ledger, entry) +
		       pt_ledger_out(ledger, entry, round->request.now);
		if (uses < least) {
			least = uses;
			best = entry;
		}
	}
	return best;
}

void pt_count_line(struct pt_round *round, pt_id entry, pt_id worker)
{
	if (round->request.worker && worker != round->worker)
		return;
	if (round->study->ledger->entries.at[entry].check_from != PT_NONE)
		round->check_lines++;
	else
		round->other_lines++;
}

void pt_count_answered_lines(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	pt_id from = PT_NONE;

	for (size_t i = 0; i < ledger->checks.n; i++)
		from = PT_MIN(from, ledger->entries.at[ledger->checks.at[i]].check_from);
	for (size_t id = from; id < ledger->ballots.n; id++)
		pt_count_line(round, ledger->ballots.at[id].entry, ledger->ballots.at[id].worker);
}

pt_id pt_check_due(const struct pt_round *round, uint32_t votes)
{
	double rate = pt_share_value(round->study->ledger->settings.check_rate);
	double due = rate * (double)(round->check_lines + round->other_lines + votes);
	double jitter = pt_unit(pt_mix(round->request.seed, round->check_lines));

	if (round->other_lines == 0 || due <= (double)round->check_lines + jitter * votes)
		return PT_NONE;
	return pick_check(round);
}
