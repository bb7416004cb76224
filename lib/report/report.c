#include "report/report.h"

#include <inttypes.h>

#include "report/contenders.h"
#include "report/prose.h"
#include "report/voters.h"
#include "study/aside.h"

static void put_headline(FILE *out, const struct pt_study *study)
{
	size_t n = pt_taking_part(study);
	size_t criteria = study->criteria - pt_count_criteria(study->ledger, PT_RETIRED);

	fprintf(out, "%s: %zu optimal, %zu dominated",
	        pt_finished(study) ? "Finished" : "Not finished", study->count[PT_OPTIMAL],
	        study->count[PT_DOMINATED]);
	if (!pt_finished(study))
		fprintf(out, ", %zu undecided", study->count[PT_UNDECIDED]);
	fprintf(out, ", of %zu object%s on %zu %s.\n", n, pt_plural(n), criteria,
	        criteria == 1 ? "criterion" : "criteria");
}

static void put_cost(FILE *out, const struct pt_study *study, const struct pt_estimate *estimate)
{
	const struct pt_settings *settings = &study->ledger->settings;
	size_t questions = study->questions, votes = study->ledger->votes;

	fprintf(out, "\nSpent: %zu question%s, %zu vote%s", questions, pt_plural(questions), votes,
	        pt_plural(votes));
	if (study->evidence->by_outcomes && settings->votes > 1)
		fprintf(out, " (a side wins with %" PRIu32 " of %" PRIu32 ")",
		        pt_votes_to_win(settings), settings->votes);
	fputs(".\n", out);
	if (study->evidence->by_outcomes && pt_brute_force(study) > 0)
		fprintf(out,
		        "No method could ask fewer than %" PRIu64
		        " (lower bound); brute force asks all %" PRIu64 ".\n",
		        pt_lower_bound(study), pt_brute_force(study));
	if (pt_finished(study) || (study->evidence->gives_chances && estimate->votes.high == 0))
		return;
	fputs("Estimate of what is still to come: ", out);
	if (study->evidence->by_outcomes)
		fprintf(out, "%" PRIu64 " to %" PRIu64 " questions, ", estimate->questions.low,
		        estimate->questions.high);
	fprintf(out, "%" PRIu64 " to %" PRIu64 " votes.\n", estimate->votes.low,
	        estimate->votes.high);
}

static int put_evidence(FILE *out, const struct pt_study *study)
{
	pt_notes notes = { 0 };
	int status = study->evidence->describe(study, &notes);

	for (size_t i = 0; i < notes.n; i++) {
		const struct pt_note *note = &notes.at[i];

		if (i == 0 || note->kind == PT_NOTE_ADVICE)
			putc('\n', out);
		pt_paragraph(out, "%s%s", note->kind == PT_NOTE_WARNING ? "Warning: " : "",
		             note->text);
		if (note->command)
			fprintf(out, "  %s\n", note->command);
	}
	free(notes.at);
	return status;
}

static void put_backlog(FILE *out, const struct pt_study *study)
{
	struct pt_backlog backlog = pt_ledger_backlog(study->ledger, pt_now());
	char since[PT_TIME_SIZE], until[PT_TIME_SIZE];

	if (backlog.votes == 0)
		return;
	pt_format_time(backlog.since, since);
	pt_format_time(backlog.until, until);
	putc('\n', out);
	pt_paragraph(
	    out,
	    "Out: %zu reserved vote%s, the oldest since %.19sZ, the first to expire at %.19sZ; "
	    "pareto-status -l reserved lists them.",
	    backlog.votes, pt_plural(backlog.votes), since, until);
}

static void put_aside(FILE *out, const struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;
	size_t count = 0;
	bool checks = false;

	for (pt_id id = 0; id < ledger->entries.n; id++) {
		const struct pt_entry *entry = &ledger->entries.at[id];

		if (!pt_is_missed(study, id))
			continue;
		checks |= entry->check_from != PT_NONE;
		if (count++ == 0)
			fputs("\nSet aside, though the study may need them:\n", out);
		if (count <= PT_SHOWN)
			fprintf(out, "  %s: %s or %s (%s)\n",
			        ledger->criteria.at[entry->question.criterion],
			        ledger->objects.at[entry->question.left],
			        ledger->objects.at[entry->question.right],
			        entry->check_from != PT_NONE ? "a check question"
			                                     : "skipped too often");
	}
	pt_put_more(out, count, PT_SHOWN, "aside");
	if (count > 0)
		pt_paragraph(
		    out,
		    "To go on, give pareto-record an answer (a tie will do), allow more than %" PRIu32
		    " skip%s with pareto-init -u -S, or withdraw an object with pareto-init -u -d.%s",
		    ledger->settings.skips, pt_plural(ledger->settings.skips),
		    checks ? " A check counts for the study once pareto-record -g -d removes it."
		           : "");
}

int pt_put_brief_report(FILE *out, struct pt_study *study)
{
	const pt_heap none = { 0 };

	put_headline(out, study);
	return pt_put_contenders(out, study, &none);
}

int pt_put_report(FILE *out, struct pt_study *study)
{
	struct pt_estimate estimate = { 0 };
	int status = study->evidence->estimate(study, &estimate);

	if (status == 0) {
		put_headline(out, study);
		status = pt_put_contenders(out, study, &estimate.undecided);
		put_cost(out, study, &estimate);
	}
	free(estimate.undecided.at);
	if (status < 0)
		return -1;
	pt_put_unused(out, study);
	if (put_evidence(out, study) < 0)
		return -1;
	put_backlog(out, study);
	put_aside(out, study);
	return pt_put_voters(out, study);
}
