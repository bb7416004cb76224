#include "report/report.h"

#include <inttypes.h>
#include <string.h>

#include "base/utf8.h"
#include "outcomes/support.h"
#include "report/prose.h"
#include "report/reasons.h"
#include "report/summary.h"
#include "study/advice.h"

/* A chance between this and its complement is worth a mention. */
#define OPEN_CHANCE 0.1F

/* A worker whose votes weigh no more than this, in percent, is pointed out. */
#define UNRELIABLE 50

#define ROWS 30
#define NUMBERS_SHOWN 4
#define GAP 2

/* A cell that is wider than this pushes the rest of its own row aside, and no other. */
#define WIDEST 28

/* A detail with less room than this goes on a line of its own. */
#define LEAST_DETAIL 16

/* The name, the chance, the known numbers, and what it is best at. */
#define COLUMNS (3 + NUMBERS_SHOWN)

/* Of the best objects. */
struct table {
	const struct pt_summary *summary;
	size_t rows, columns;
	uint32_t top[PT_CRITERIA_MAX]; /* the best rank that any of the best has */
	bool estimates;                /* some of their ranks are */
	pt_text cells[1 + ROWS][COLUMNS];
};

static uint32_t top_rank(const struct pt_summary *summary, pt_id criterion)
{
	uint32_t top = UINT32_MAX;

	for (size_t i = 0; i < summary->best.n; i++) {
		struct pt_rank rank =
		    pt_rank_of(&summary->standings, summary->best.at[i], criterion);

		if (rank.grounded)
			top = PT_MIN(top, rank.rank);
	}
	return top;
}

/* The criteria on which it leads the others here; failing that, its best place. */
static int put_best_at(struct table *table, pt_id o, pt_text *cell)
{
	const struct pt_ledger *ledger = table->summary->study->ledger;
	struct pt_rank best = { .rank = UINT32_MAX };
	const char *best_on = "";

	for (pt_id c = 0; c < table->summary->study->criteria; c++) {
		struct pt_rank rank = pt_rank_of(&table->summary->standings, o, c);
		const char *mark = rank.estimate ? "~" : "";

		if (rank.rank == 0 || !rank.grounded)
			continue;
		table->estimates |= rank.estimate;
		if (rank.rank == table->top[c] &&
		    pt_text_format(ledger->diag, cell, "%s%s%s", cell->n ? ", " : "", mark,
		                   ledger->criteria.at[c]) < 0)
			return -1;
		if (rank.rank < best.rank) {
			best = rank;
			best_on = ledger->criteria.at[c];
		}
	}
	if (cell->n > 0 || !*best_on)
		return pt_text_put(ledger->diag, cell, "");
	return pt_text_format(ledger->diag, cell, "(%s: no. %s%u)", best_on,
	                      best.estimate ? "~" : "", (unsigned)best.rank);
}

/* Row 0 is the heading. */
static int fill_row(struct table *table, size_t row)
{
	const struct pt_study *study = table->summary->study;
	const struct pt_ledger *ledger = study->ledger;
	pt_id o = table->summary->best.at[row > 0 ? row - 1 : 0];
	pt_text *cell = table->cells[row];
	char chance[8] = "chance";
	size_t numbers = 0;

	if (row > 0)
		snprintf(chance, sizeof chance, "%5d%%",
		         pt_chance_percent(study->contenders[o].chance));
	if (pt_text_put(study->diag, cell++, row > 0 ? ledger->objects.at[o] : "") < 0 ||
	    (table->summary->chances && pt_text_put(study->diag, cell++, chance) < 0))
		return -1;
	for (pt_id c = 0; c < study->criteria && numbers < NUMBERS_SHOWN; c++) {
		const char *value = pt_value_of(ledger, o, c);

		if (value &&
		    pt_text_put(study->diag, cell++, row > 0 ? value : ledger->criteria.at[c]) < 0)
			return -1;
		numbers += value != NULL;
	}
	table->columns = (size_t)(cell - table->cells[row]) + 1;
	if (row == 0)
		return pt_text_put(study->diag, cell, "best at");
	return put_best_at(table, o, cell);
}

static void put_detail(FILE *out, const char *detail, size_t used, size_t padding)
{
	size_t room, length;

	if (used + padding + LEAST_DETAIL > PT_COLUMNS) {
		putc('\n', out);
		used = 0;
		padding = 3 * (size_t)GAP;
	}
	room = PT_COLUMNS - used - padding;
	length = pt_wrap(detail, pt_width(detail) > room ? room - strlen("...") : room);
	fprintf(out, "%*s%.*s%s", (int)padding, "", (int)length, detail,
	        detail[length] ? "..." : "");
}

static void put_table(FILE *out, const struct table *table)
{
	size_t widths[COLUMNS] = { 0 };

	for (size_t row = 0; row <= table->rows; row++)
		for (size_t c = 0; c < table->columns; c++)
			if (pt_width(table->cells[row][c].at) <= WIDEST)
				widths[c] = PT_MAX(widths[c], pt_width(table->cells[row][c].at));
	for (size_t row = 0; row <= table->rows; row++) {
		const char *detail = "";
		size_t used = 0, padding = GAP;

		for (size_t c = 0; c < table->columns; c++) {
			size_t width = pt_width(table->cells[row][c].at);

			fprintf(out, "%*s%s", (int)padding, "", table->cells[row][c].at);
			used += padding + width;
			padding = GAP + widths[c] - PT_MIN(width, widths[c]);
		}
		if (row > 0)
			detail = pt_detail(table->summary->study->ledger,
			                   table->summary->best.at[row - 1]);
		if (*detail)
			put_detail(out, detail, used, padding);
		putc('\n', out);
	}
}

static int put_best(FILE *out, const struct pt_summary *summary)
{
	struct table table = { .summary = summary, .rows = PT_MIN(summary->best.n, ROWS) };
	int status = 0;

	if (table.rows == 0)
		return 0;
	for (pt_id c = 0; c < summary->study->criteria; c++)
		table.top[c] = top_rank(summary, c);
	for (size_t row = 0; row <= table.rows && status == 0; row++)
		status = fill_row(&table, row);
	if (status == 0) {
		if (summary->so_far)
			fputs("\nThe best so far, which would be kept if the study stopped now:\n",
			      out);
		else
			fprintf(out, "\nOptimal (%s):\n", summary->study->evidence->wording->best);
		put_table(out, &table);
		pt_put_more(out, summary->best.n, ROWS, summary->so_far ? "kept" : "optimal");
		if (table.estimates)
			fputs("  (~ marks an estimate)\n", out);
	}
	for (size_t row = 0; row <= ROWS; row++)
		for (size_t c = 0; c < COLUMNS; c++)
			free(table.cells[row][c].at);
	return status;
}

static void put_headline(FILE *out, const struct pt_summary *summary)
{
	const struct pt_study *study = summary->study;
	size_t n = pt_taking_part(study), criteria = summary->criteria_count;

	fprintf(out, "%s: %zu optimal, %zu dominated",
	        pt_finished(study) ? "Finished" : "Not finished", study->count[PT_OPTIMAL],
	        study->count[PT_DOMINATED]);
	if (!pt_finished(study))
		fprintf(out, ", %zu undecided", study->count[PT_UNDECIDED]);
	fprintf(out, ", of %zu object%s on %zu %s.\n", n, pt_plural(n), criteria,
	        criteria == 1 ? "criterion" : "criteria");
}

static void put_undecided(FILE *out, const struct pt_study *study, const pt_heap *undecided)
{
	if (undecided->n > 0)
		fprintf(out, "\nUndecided%s:\n",
		        study->questions ? ", likeliest optimal first" : "");
	for (size_t i = 0; i < PT_MIN(undecided->n, PT_SHOWN); i++)
		fprintf(out, "  %s\n", pt_name_of(study, (pt_id)undecided->at[i]));
	pt_put_more(out, undecided->n, PT_SHOWN, "undecided");
}

/* The pairs that have been named. */
struct calls {
	pt_id objects[PT_SHOWN], rivals[PT_SHOWN];
	size_t n;
};

static bool was_named(const struct calls *calls, pt_id x, pt_id rival)
{
	for (size_t i = 0; i < calls->n; i++)
		if (calls->objects[i] == rival && calls->rivals[i] == x)
			return true;
	return false;
}

/* Names the criteria on which x and its closest rival are too close to call, if there are any. */
static int put_close_call(FILE *out, struct pt_study *study, pt_id x, pt_id rival,
                          struct calls *calls)
{
	struct pt_comparison comparison;
	const char *joint = " on ";
	pt_id c;

	if (pt_compare(study, x, rival, &comparison) < 0)
		return -1;
	if (comparison.close == 0)
		return 0;
	if (calls->n == 0)
		fputs("\nToo close to call, where it could change the result:\n", out);
	fprintf(out, "  %s against %s,", pt_name_of(study, x), pt_name_of(study, rival));
	PT_EACH_BIT (c, 0, comparison.close) {
		fprintf(out, "%s%s", joint, study->ledger->criteria.at[c]);
		joint = ", ";
	}
	putc('\n', out);
	calls->objects[calls->n] = x;
	calls->rivals[calls->n++] = rival;
	return 0;
}

/* `open` holds pt_falling keys. */
static int put_close_calls(FILE *out, struct pt_study *study, const pt_heap *open)
{
	pt_heap rivals = { 0 };
	struct calls calls = { .n = 0 };
	int status = 0;

	for (size_t i = 0; i < open->n && calls.n < PT_SHOWN && status == 0; i++) {
		pt_id x = (pt_id)open->at[i];

		rivals.n = 0;
		status = study->evidence->rivals(study, x, &rivals);
		pt_heap_make(&rivals);
		if (status == 0 && rivals.n > 0 && !was_named(&calls, x, (pt_id)rivals.at[0]))
			status = put_close_call(out, study, x, (pt_id)rivals.at[0], &calls);
	}
	free(rivals.at);
	return status;
}

static int put_chances(FILE *out, struct pt_study *study)
{
	pt_heap open = { 0 };
	size_t dropped = 0;
	int status = PT_RESERVE(study->diag, open, study->objects);

	for (pt_id o = 0; o < study->objects && status == 0; o++)
		if (study->contenders[o].chance >= OPEN_CHANCE &&
		    study->contenders[o].chance <= 1 - OPEN_CHANCE)
			open.at[open.n++] = pt_falling(study->contenders[o].chance, o);
	PT_SORT(open, pt_by_value);
	for (size_t i = 0; i < open.n; i++) {
		pt_id o = (pt_id)open.at[i];

		if (pt_is_kept(study, o))
			continue;
		if (dropped++ == 0)
			fputs("\nNot kept, but with some chance of being optimal:\n", out);
		if (dropped <= PT_SHOWN)
			fprintf(out, "  %2d%%  %s\n",
			        pt_chance_percent(study->contenders[o].chance),
			        pt_name_of(study, o));
	}
	pt_put_more(out, dropped, PT_SHOWN, "standings");
	if (status == 0)
		status = put_close_calls(out, study, &open);
	free(open.at);
	return status;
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
	for (size_t i = 0; i < PT_MIN(ranks.n, PT_SHOWN / 2); i++)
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
	pt_paragraph(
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

static int put_result(FILE *out, const struct pt_summary *summary)
{
	struct pt_study *study = summary->study;

	put_headline(out, summary);
	if (summary->so_far && study->questions == 0)
		return 0;
	if (put_best(out, summary) < 0)
		return -1;
	if (summary->chances)
		return put_chances(out, study);
	put_undecided(out, study, &summary->estimate.undecided);
	if (pt_finished(study) && study->count[PT_OPTIMAL] == 0 && pt_taking_part(study) > 0)
		return put_cycle(out, study);
	return 0;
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

static void put_unused(FILE *out, const struct pt_study *study, struct pt_unused unused)
{
	size_t votes = study->ledger->votes, k = study->ledger->settings.votes;
	char options[PT_OPTIONS_SIZE];

	if (unused.surplus > 0)
		pt_paragraph(
		    out,
		    "Unused: %zu of %zu votes, since only the first %zu on a question count%s. "
		    "pareto-init -u %s STATE uses them all.",
		    unused.surplus, votes, k, k == 1 ? "s" : "",
		    pt_suited_evidence(study, options));
	if (unused.other > 0)
		pt_paragraph(
		    out,
		    "Left out: %zu of %zu votes, as answers to checks, repeats, from discarded "
		    "workers, or on objects or criteria that are not asked about.",
		    unused.other, votes);
}

static void put_notes(FILE *out, const pt_notes *notes)
{
	for (size_t i = 0; i < notes->n; i++) {
		const struct pt_note *note = &notes->at[i];

		if (i == 0 || note->kind != note[-1].kind)
			putc('\n', out);
		pt_paragraph(out, "%s%s", note->kind == PT_NOTE_WARNING ? "Warning: " : "",
		             note->text);
		if (*note->command)
			fprintf(out, "  %s\n", note->command);
	}
}

static void put_backlog(FILE *out, struct pt_backlog backlog)
{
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

static void put_set_aside(FILE *out, const struct pt_ledger *ledger, const pt_ids *missed)
{
	bool checks = false;

	if (missed->n == 0)
		return;
	fputs("\nSet aside, though the study may need them:\n", out);
	for (size_t i = 0; i < missed->n; i++) {
		const struct pt_entry *entry = &ledger->entries.at[missed->at[i]];
		struct pt_question q = entry->question;
		bool check = pt_check_on(ledger, missed->at[i], PT_NO_SAMPLE);

		checks |= check;
		if (i < PT_SHOWN)
			fprintf(out, "  %s: %s or %s (%s)\n", ledger->criteria.at[q.criterion],
			        ledger->objects.at[q.left], ledger->objects.at[q.right],
			        check ? "a check question" : "skipped too often");
	}
	pt_put_more(out, missed->n, PT_SHOWN, "aside");
	pt_paragraph(
	    out,
	    "To go on, give pareto-record an answer (a tie will do), allow more than %" PRIu32
	    " skip%s with pareto-init -u -S, or withdraw an object with pareto-init -u -d.%s",
	    ledger->settings.skips, pt_plural(ledger->settings.skips),
	    checks ? " A check counts for the study once pareto-record -g -d removes it." : "");
}

static const char *remark_on(const struct pt_study *study, pt_id id,
                             const struct pt_worker_figures *figures)
{
	if (pt_is_barred(study->ledger, id))
		return " (barred)";
	if (study->tally.workers.at[id].discarded)
		return " (discarded)";
	if (figures->awaited)
		return " (awaited)";
	if (study->evidence->weight && figures->weight <= UNRELIABLE)
		return " (unreliable)";
	if (pt_favours_side(figures->left, figures->sided))
		return " (favours a side)";
	return "";
}

static void put_worker(FILE *out, const struct pt_study *study, pt_id id,
                       const struct pt_worker_figures *figures)
{
	const struct pt_worker *worker = &study->tally.workers.at[id];
	char checks[32], agreed[PT_PERCENT_SIZE], left[PT_PERCENT_SIZE];

	snprintf(checks, sizeof checks, "%" PRIu32 " of %" PRIu32, worker->failed, worker->checks);
	fprintf(out, "%7zu %6zu %14s %10s %5s", figures->votes, figures->skips, checks,
	        pt_percent(agreed, figures->agreed, figures->compared),
	        pt_percent(left, figures->left, figures->sided));
	if (study->evidence->weight)
		fprintf(out, " %6zu%%", figures->weight);
	fprintf(out, "  %s%s\n", study->ledger->workers.at[id], remark_on(study, id, figures));
}

/* Those with a remark come first, so that they are not cut off. */
static void put_workers(FILE *out, const struct pt_summary *summary)
{
	const struct pt_study *study = summary->study;
	size_t shown = 0;

	if (summary->workers.n > 0)
		fprintf(out, "\n  votes  skips  failed checks  agreement  left%s  worker\n",
		        study->evidence->weight ? "  weight" : "");
	for (int remarked = 1; remarked >= 0; remarked--)
		for (size_t i = 0; i < summary->workers.n && shown < PT_SHOWN; i++) {
			pt_id id = summary->workers.at[i];

			if ((*remark_on(study, id, &summary->figures[id]) != '\0') != remarked)
				continue;
			put_worker(out, study, id, &summary->figures[id]);
			shown++;
		}
	pt_put_more(out, summary->workers.n, PT_SHOWN, "workers");
}

static int put_report(FILE *out, const struct pt_summary *summary)
{
	if (put_result(out, summary) < 0)
		return -1;
	put_cost(out, summary->study, &summary->estimate);
	put_unused(out, summary->study, summary->unused);
	put_notes(out, &summary->notes);
	put_backlog(out, summary->backlog);
	put_set_aside(out, summary->study->ledger, &summary->missed);
	put_workers(out, summary);
	return 0;
}

int pt_put_brief_report(FILE *out, struct pt_study *study)
{
	return pt_put_summary(out, study, PT_WITH_STANDINGS, put_result);
}

int pt_put_report(FILE *out, struct pt_study *study)
{
	unsigned parts = PT_WITH_ESTIMATE | PT_WITH_VOTES | PT_WITH_WORKERS | PT_WITH_NOTES;

	/* Ranks are shown only for the best, and a large study is long without any. */
	if (study->evidence->gives_chances || study->count[PT_OPTIMAL] > 0)
		parts |= PT_WITH_STANDINGS;
	return pt_put_summary(out, study, parts, put_report);
}
