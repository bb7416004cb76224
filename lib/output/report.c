#include "output/report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "base/utf8.h"
#include "evidence/aside.h"
#include "evidence/support.h"
#include "evidence/workers.h"
#include "output/lists.h"

#define COLUMNS 78
#define OPTIMAL_SHOWN 30
#define SHOWN 10

/* Each line of the text is a paragraph. */
static void put_wrapped(FILE *out, const char *text)
{
	while (*text) {
		size_t length = PT_MIN(pt_wrap(text, COLUMNS), strcspn(text, "\n"));
		bool space = length > 0 && text[length - 1] == ' ';

		fprintf(out, "%.*s\n", (int)(length - space), text);
		text += length + (text[length] == '\n');
	}
}

static void paragraph(FILE *out, const char *format, ...) PT_PRINTF(2, 3);

/* Wraps sentences that hold no user's text. */
static void paragraph(FILE *out, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof text, format, args);
	va_end(args);
	put_wrapped(out, text);
}

static void put_more(FILE *out, size_t total, size_t shown, const char *list)
{
	if (total > shown)
		fprintf(out, "  and %zu more: pareto-status -l %s STATE\n", total - shown, list);
}

static void put_headline(FILE *out, const struct pt_study *study)
{
	size_t n = pt_taking_part(study);

	fprintf(out, "%s: %zu optimal, %zu dominated",
	        pt_finished(study) ? "Finished" : "Not finished", study->count[PT_OPTIMAL],
	        study->count[PT_DOMINATED]);
	if (!pt_finished(study))
		fprintf(out, ", %zu undecided", study->count[PT_UNDECIDED]);
	fprintf(out, ", of %zu object%s on %zu %s.\n", n, pt_plural(n), study->criteria,
	        study->criteria == 1 ? "criterion" : "criteria");
}

static void put_contenders(FILE *out, const struct pt_study *study,
                           const struct pt_estimate *estimate)
{
	size_t shown = 0;

	if (study->count[PT_OPTIMAL] > 0)
		fputs(
		    "\nOptimal (nothing beats these on one criterion without losing on another):\n",
		    out);
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) == PT_OPTIMAL && shown++ < OPTIMAL_SHOWN)
			fprintf(out, "  %s\n", study->ledger->objects.at[o]);
	put_more(out, shown, OPTIMAL_SHOWN, "optimal");
	if (!pt_finished(study))
		fprintf(out, "\nUndecided%s:\n",
		        study->rulings.n ? ", likeliest optimal first" : "");
	for (size_t i = 0; i < PT_MIN(estimate->undecided.n, SHOWN); i++)
		fprintf(out, "  %s\n", study->ledger->objects.at[(pt_id)estimate->undecided.at[i]]);
	put_more(out, estimate->undecided.n, SHOWN, "undecided");
}

static int put_least_dominated(FILE *out, struct pt_study *study)
{
	pt_heap ranks = { 0 };
	int status = PT_RESERVE(study->diag, ranks, study->objects);

	/* Fewest dominators first, and then most dominated; an object fits 16 bits. */
	for (pt_id o = 0; o < study->objects && status == 0; o++) {
		if (pt_verdict(study, o) != PT_DOMINATED || (status = pt_study_wake(study, o)) < 0)
			continue;
		ranks.at[ranks.n++] = (uint64_t)pt_dominance_size(study, o, PT_ABOVE) << 32 |
		                      (UINT16_MAX - pt_dominance_size(study, o, PT_BELOW)) << 16 |
		                      o;
		pt_study_sleep(study, o);
	}
	PT_SORT(ranks, pt_by_value);
	fputs("\nLeast dominated, as far as is known:\n", out);
	for (size_t i = 0; i < PT_MIN(ranks.n, SHOWN / 2); i++)
		fprintf(out, "  %s (dominated by %u, dominates %u)\n",
		        study->ledger->objects.at[(uint16_t)ranks.at[i]],
		        (unsigned)(ranks.at[i] >> 32), (unsigned)(uint16_t) ~(ranks.at[i] >> 16));
	free(ranks.at);
	return status;
}

static int put_cycle(FILE *out, struct pt_study *study)
{
	char *const *names = study->ledger->objects.at;
	pt_id first = pt_on_cycle(study), o = first;

	putc('\n', out);
	paragraph(
	    out,
	    "Nothing is optimal: each object is dominated, that is, another beats it on one "
	    "criterion and loses on none. This is a result, not a fault: dominance can run in a cycle.");
	do {
		fprintf(out, "  %s is dominated by %s\n", names[o],
		        names[study->contenders[o].dominator]);
		o = study->contenders[o].dominator;
	} while (o != first);
	return put_least_dominated(out, study);
}

static void put_cost(FILE *out, const struct pt_study *study, const struct pt_estimate *estimate)
{
	const struct pt_settings *settings = &study->ledger->settings;
	size_t questions = study->rulings.n, votes = study->ledger->votes;

	fprintf(out, "\nSpent: %zu question%s, %zu vote%s", questions, pt_plural(questions), votes,
	        pt_plural(votes));
	if (settings->votes > 1)
		fprintf(out, " (a side wins with %" PRIu32 " of %" PRIu32 ")",
		        pt_votes_to_win(settings), settings->votes);
	fprintf(out,
	        ".\nNo method could ask fewer than %" PRIu64
	        " (lower bound); brute force asks all %" PRIu64 ".\n",
	        pt_lower_bound(study), pt_brute_force(study));
	if (!pt_finished(study))
		fprintf(out,
		        "Estimate of what is still to come: %" PRIu64 " to %" PRIu64
		        " questions, %" PRIu64 " to %" PRIu64 " votes.\n",
		        estimate->questions.low, estimate->questions.high, estimate->votes.low,
		        estimate->votes.high);
}

static int put_evidence(FILE *out, const struct pt_study *study)
{
	pt_text text = { 0 };
	int status = study->evidence->describe(study, &text);

	if (status == 0) {
		putc('\n', out);
		put_wrapped(out, text.at);
	}
	free(text.at);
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
	paragraph(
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
		if (count <= SHOWN)
			fprintf(out, "  %s: %s or %s (%s)\n",
			        ledger->criteria.at[entry->question.criterion],
			        ledger->objects.at[entry->question.left],
			        ledger->objects.at[entry->question.right],
			        entry->check_from != PT_NONE ? "a check question"
			                                     : "skipped too often");
	}
	put_more(out, count, SHOWN, "aside");
	if (count > 0)
		paragraph(
		    out,
		    "To go on, give pareto-record an answer (a tie will do), allow more than %" PRIu32
		    " skip%s with pareto-init -u -S, or withdraw an object with pareto-init -u -d.%s",
		    ledger->settings.skips, pt_plural(ledger->settings.skips),
		    checks ? " A check counts for the study once pareto-record -g -d removes it."
		           : "");
}

static void put_worker(FILE *out, const struct pt_study *study, pt_id id,
                       const struct pt_worker_figures *figures)
{
	const struct pt_worker *worker = &study->tally.workers.at[id];
	char checks[32], agreed[8], left[8];

	snprintf(checks, sizeof checks, "%" PRIu32 " of %" PRIu32, worker->failed, worker->checks);
	fprintf(out, "%7zu %6zu %14s %10s %5s  %s%s\n", figures->votes, figures->skips, checks,
	        pt_percent(agreed, figures->agreed, figures->compared),
	        pt_percent(left, figures->left, figures->sided), study->ledger->workers.at[id],
	        worker->discarded ? " (discarded)" : "");
}

/* Those whose votes are discarded come first, so that they are never cut off. */
static int put_workers(FILE *out, const struct pt_study *study)
{
	struct pt_worker_figures *all = pt_worker_figures(study);
	size_t count = 0;

	if (!all)
		return -1;
	for (int discarded = 1; discarded >= 0; discarded--)
		for (pt_id id = PT_UNNAMED + 1; id < study->ledger->workers.n; id++) {
			if (study->tally.workers.at[id].discarded != discarded ||
			    all[id].votes + all[id].skips == 0)
				continue;
			if (count++ == 0)
				fputs("\n  votes  skips  failed checks  agreement  left  worker\n",
				      out);
			if (count <= SHOWN)
				put_worker(out, study, id, &all[id]);
		}
	put_more(out, count, SHOWN, "workers");
	free(all);
	return 0;
}

int pt_put_report(FILE *out, struct pt_study *study)
{
	struct pt_estimate estimate = { 0 };
	int status = study->evidence->estimate(study, &estimate);

	if (status == 0) {
		put_headline(out, study);
		put_contenders(out, study, &estimate);
		if (pt_finished(study) && study->count[PT_OPTIMAL] == 0 &&
		    pt_taking_part(study) > 0)
			status = put_cycle(out, study);
		put_cost(out, study, &estimate);
	}
	free(estimate.undecided.at);
	if (status < 0 || (study->rulings.n > 0 && put_evidence(out, study) < 0))
		return -1;
	put_backlog(out, study);
	put_aside(out, study);
	return put_workers(out, study);
}
