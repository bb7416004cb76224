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

static void count_line(const struct pt_round *round, pt_id entry, pt_id worker,
                       struct pt_line_count *lines)
{
	if (round->request.worker && worker != round->worker)
		return;
	if (round->study->ledger->entries.at[entry].check_from != PT_NONE)
		lines->checks++;
	else
		lines->others++;
}

static pt_id first_ballot_with_checks(const struct pt_ledger *ledger)
{
	pt_id from = PT_NONE;

	for (size_t i = 0; i < ledger->checks.n; i++)
		from = PT_MIN(from, ledger->entries.at[ledger->checks.at[i]].check_from);
	return from;
}

void pt_count_lines(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	struct pt_carried *carried = &round->carried;
	bool named = round->request.worker != NULL;

	if (carried->ballots == 0 || carried->named != named || carried->worker != round->worker) {
		carried->answered = (struct pt_line_count){ 0 };
		carried->ballots = first_ballot_with_checks(ledger);
		carried->named = named;
		carried->worker = round->worker;
	}
	for (; carried->ballots < ledger->ballots.n; carried->ballots++) {
		const struct pt_ballot *b = &ledger->ballots.at[carried->ballots];

		count_line(round, b->entry, b->worker, &carried->answered);
	}
	round->shown = carried->answered;
	for (size_t i = 0; i < carried->out.n; i++) {
		const struct pt_reservation *r = &ledger->reservations.at[carried->out.at[i]];

		count_line(round, r->entry, r->worker, &round->shown);
	}
}

pt_id pt_check_due(const struct pt_round *round, uint32_t votes)
{
	double rate = pt_share_value(round->study->ledger->settings.check_rate);
	struct pt_line_count shown = round->shown;
	double due = rate * (double)(shown.checks + shown.others + votes);
	double jitter = pt_unit(pt_mix(round->request.seed, shown.checks));

	if (shown.others == 0 || due <= (double)shown.checks + jitter * votes)
		return PT_NONE;
	return pick_check(round);
}
