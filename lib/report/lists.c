#include "report/lists.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"
#include "outcomes/support.h"
#include "report/questions.h"
#include "report/reasons.h"
#include "study/aside.h"
#include "study/standings.h"
#include "study/workers.h"

const char *pt_percent(char text[8], size_t part, size_t whole)
{
	if (whole == 0)
		return "-";
	snprintf(text, 8, "%u%%",
	         (unsigned char)((200 * (uint64_t)part + whole) / (2 * (uint64_t)whole)));
	return text;
}

static int put_undecided(FILE *out, const struct pt_study *study)
{
	struct pt_estimate estimate = { 0 };
	int status = study->evidence->estimate(study, &estimate);

	for (size_t i = 0; i < estimate.undecided.n; i++)
		fprintf(out, "%s\n", study->ledger->objects.at[(pt_id)estimate.undecided.at[i]]);
	free(estimate.undecided.at);
	return status;
}

static int put_kept(FILE *out, const struct pt_study *study)
{
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_is_kept(study, o))
			fprintf(out, "%s\n", study->ledger->objects.at[o]);
	return 0;
}

static void put_standing(FILE *out, const struct pt_study *study,
                         const struct pt_standings *standings, pt_id o)
{
	const struct pt_contender *contender = &study->contenders[o];
	char *const *names = study->ledger->objects.at;

	fprintf(out, "%s\t%s\t%s", names[o], pt_verdict_names[contender->verdict],
	        contender->verdict == PT_DOMINATED ? names[contender->dominator] : "");
	if (study->evidence->gives_chances)
		fprintf(out, "\t%.0f%%", 100 * (double)contender->chance);
	for (pt_id c = 0; c < study->criteria; c++) {
		struct pt_rank rank = pt_rank_of(standings, o, c);
		const char *value = pt_value_of(study->ledger, o, c);

		if (rank.rank > 0 && !pt_is_grounded(standings, o, c))
			fputs("\t?", out);
		else if (rank.rank > 0)
			fprintf(out, "\t%s%" PRIu32, rank.estimate ? "~" : "", rank.rank);
		if (value)
			fprintf(out, " (%s)", value);
	}
	putc('\n', out);
}

static int put_standings(FILE *out, const struct pt_study *study)
{
	struct pt_standings standings;
	int status = pt_standings_init(&standings, study);

	if (status == 0) {
		fprintf(out, "name\tverdict\tdominator%s",
		        study->evidence->gives_chances ? "\tchance" : "");
		for (pt_id c = 0; c < study->criteria; c++)
			if (study->ledger->measures[c].role != PT_RETIRED)
				fprintf(out, "\t%s", study->ledger->criteria.at[c]);
		putc('\n', out);
		for (size_t i = 0; i < standings.order.n; i++)
			put_standing(out, study, &standings, standings.order.at[i]);
	}
	pt_standings_free(&standings);
	return status;
}

static int put_ballots(FILE *out, const struct pt_study *study, enum pt_standing standing)
{
	for (pt_id id = 0; id < study->ledger->ballots.n; id++) {
		struct pt_event vote = pt_ballot_event(study->ledger, id, PT_EVENT_VOTE);

		if (study->ledger->ballots.at[id].standing == standing)
			pt_put_answer(out, study->ledger, vote.question,
			              pt_answer_names[vote.answer], vote.worker);
	}
	return 0;
}

static int put_votes(FILE *out, const struct pt_study *study)
{
	return put_ballots(out, study, PT_STANDS);
}

static int put_withdrawn(FILE *out, const struct pt_study *study)
{
	return put_ballots(out, study, PT_WITHDRAWN);
}

static int put_reserved(FILE *out, const struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;
	char since[PT_TIME_SIZE], until[PT_TIME_SIZE];
	pt_time now = pt_now();

	for (size_t i = ledger->oldest_reservation; i < ledger->reservations.n; i++) {
		const struct pt_reservation *r = &ledger->reservations.at[i];

		if (!pt_is_out(r, now))
			continue;
		pt_format_time(r->since, since);
		pt_format_time(r->until, until);
		pt_put_question(out, ledger,
		                pt_turn(ledger->entries.at[r->entry].question, r->turned));
		fprintf(out, "\t%s\t%s\t%s\n", since, ledger->workers.at[r->worker], until);
	}
	return 0;
}

static int put_aside(FILE *out, const struct pt_study *study)
{
	for (pt_id entry = 0; entry < study->ledger->entries.n; entry++)
		if (pt_is_missed(study, entry)) {
			pt_put_question(out, study->ledger,
			                study->ledger->entries.at[entry].question);
			putc('\n', out);
		}
	return 0;
}

static int put_checks(FILE *out, const struct pt_study *study)
{
	for (size_t i = 0; i < study->ledger->checks.n; i++) {
		const struct pt_entry *entry =
		    &study->ledger->entries.at[study->ledger->checks.at[i]];

		if (entry->check_from != PT_NONE)
			pt_put_answer(out, study->ledger, entry->question,
			              pt_answer_names[entry->expected], "");
	}
	return 0;
}

static int put_contradictions(FILE *out, const struct pt_study *study)
{
	for (pt_id outcome = 0; outcome < study->rulings.n; outcome++) {
		enum pt_fate fate = study->rulings.at[outcome].fate;

		if (fate < PT_OVERRULED)
			continue;
		pt_put_question(out, study->ledger, pt_winner_first(study, outcome));
		fprintf(out, "\t%s\t%s\t",
		        study->tally.outcomes.at[outcome].answer == PT_TIE ? "tie" : "left",
		        fate == PT_MADE_TIE ? "made a tie" : "overruled");
		if (pt_put_overruling(out, study, outcome) < 0)
			return -1;
		putc('\n', out);
	}
	return 0;
}

static int put_workers(FILE *out, const struct pt_study *study)
{
	struct pt_worker_figures *all = pt_worker_figures(study);
	char agreed[8], left[8];

	if (!all)
		return -1;
	for (pt_id id = PT_UNNAMED + 1; id < study->ledger->workers.n; id++) {
		const struct pt_worker *worker = &study->tally.workers.at[id];

		if (all[id].votes + all[id].skips == 0)
			continue;
		fprintf(out, "%s\t%zu\t%zu\t%" PRIu32 "\t%" PRIu32 "\t%s\t%s\t%s",
		        study->ledger->workers.at[id], all[id].votes, all[id].skips, worker->checks,
		        worker->failed, pt_percent(agreed, all[id].agreed, all[id].compared),
		        pt_percent(left, all[id].left, all[id].sided),
		        worker->discarded ? "discarded" : "counted");
		if (study->evidence->weight)
			fprintf(out, "\t%zu%%", all[id].weight);
		putc('\n', out);
	}
	free(all);
	return 0;
}

int pt_put_list(FILE *out, const struct pt_study *study, const char *name)
{
	static const struct {
		const char *name;
		int (*put)(FILE *out, const struct pt_study *study);
	} lists[] = {
		{ "undecided", put_undecided }, { "votes", put_votes },
		{ "reserved", put_reserved },   { "aside", put_aside },
		{ "checks", put_checks },       { "contradictions", put_contradictions },
		{ "workers", put_workers },     { "withdrawn", put_withdrawn },
		{ "kept", put_kept },           { "standings", put_standings },
	};
	int verdict = pt_lookup(name, pt_verdict_names, PT_VERDICTS);

	for (size_t i = 0; i < PT_COUNT(lists); i++)
		if (strcmp(name, lists[i].name) == 0)
			return lists[i].put(out, study);
	if (verdict < 0)
		return PT_FAIL(
		    study->diag,
		    "unknown list '%s': try optimal, dominated, undecided, outside, kept, standings, "
		    "contradictions, workers, votes, withdrawn, reserved, aside or checks",
		    name);
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) == (enum pt_verdict)verdict)
			fprintf(out, "%s\n", study->ledger->objects.at[o]);
	return 0;
}
