#include "judge/scores.h"

#include <math.h>
#include <stdio.h>

#include "base/number.h"
#include "input/table.h"

/* The header is the first row that has a criterion after its first cell. */
static int survey(void *context, const struct pt_table *table)
{
	for (size_t c = 1; c < table->cells.n; c++) {
		pt_id id;

		if (pt_match_quietly(context, pt_cell(table, c), &id) < 0)
			return -1;
		if (id != PT_NONE)
			return PT_LIKE_HEADER;
	}
	return PT_LIKE_TITLE;
}

/* The first column, and one with another's heading, get names that nothing can match. */
static int take_header(struct pt_scores *scores, const struct pt_table *table,
                       const struct pt_ledger *ledger)
{
	for (size_t c = 0; c < table->cells.n; c++) {
		const char *heading = pt_cell(table, c);
		char unused[32];
		pt_id id;

		if (c > 0 && pt_names_find(&scores->columns, heading) != PT_NONE &&
		    pt_names_find(&ledger->criteria, heading) != PT_NONE)
			return PT_FAIL(ledger->diag, "two columns are called '%.200s'", heading);
		snprintf(unused, sizeof unused, "\033%zu", c);
		if (c == 0 || pt_names_find(&scores->columns, heading) != PT_NONE)
			heading = unused;
		if (pt_names_add(ledger->diag, &scores->columns, heading, &id) < 0)
			return -1;
	}
	return 0;
}

static int take_row(struct pt_scores *scores, const struct pt_table *table, struct pt_diag *diag)
{
	size_t before = scores->rows.n;
	pt_id id;

	if (table->cells.n > scores->columns.n)
		return PT_FAIL(diag, "%zu fields, where the header has %zu", table->cells.n,
		               scores->columns.n);
	if (pt_names_add(diag, &scores->rows, pt_cell(table, 0), &id) < 0)
		return -1;
	if (id < before)
		return PT_FAIL(diag, "duplicate object '%.200s'", pt_cell(table, 0));
	for (size_t c = 0; c < scores->columns.n; c++) {
		double value;

		if (!pt_parse_number(pt_cell(table, c), &value))
			value = NAN;
		if (PT_PUSH(diag, scores->values, value) < 0)
			return -1;
	}
	return PT_PUSH(diag, scores->lines, table->line);
}

static int read_table(struct pt_scores *scores, struct pt_table *table,
                      const struct pt_ledger *ledger)
{
	enum pt_read status;

	if (!table->header)
		return PT_FAIL(
		    ledger->diag,
		    "%s:1: no header names a criterion of the study; for a file of votes, use -j replay",
		    scores->file);
	while ((status = pt_table_row(table)) == PT_GOT)
		if (scores->columns.n ? take_row(scores, table, ledger->diag) < 0
		                      : take_header(scores, table, ledger) < 0)
			return pt_table_blame(table, PT_FAILED);
	return status == PT_END ? 0 : -1;
}

int pt_scores_read(struct pt_scores *scores, const struct pt_ledger *ledger,
                   const struct pt_source *source)
{
	struct pt_matcher criteria = { .diag = ledger->diag, .names = &ledger->criteria };
	struct pt_table table;
	int status;

	scores->file = source->name;
	scores->row_matcher =
	    (struct pt_matcher){ .diag = ledger->diag, .names = &scores->rows, .what = "row" };
	scores->column_matcher = (struct pt_matcher){ .diag = ledger->diag,
		                                      .names = &scores->columns,
		                                      .what = "column" };
	pt_table_init(&table, ledger->diag, source);
	status = pt_table_survey(&table, survey, &criteria) < 0
	             ? -1
	             : read_table(scores, &table, ledger);
	pt_table_free(&table);
	pt_matcher_free(&criteria);
	return status;
}

int pt_score_of(struct pt_scores *scores, const struct pt_ledger *ledger, pt_id criterion,
                pt_id object, double *score)
{
	pt_id row, column;

	if (pt_match(&scores->row_matcher, ledger->objects.at[object], &row) < 0 ||
	    pt_match(&scores->column_matcher, ledger->criteria.at[criterion], &column) < 0)
		return PT_FAIL(ledger->diag, "%s: %s", scores->file, ledger->diag->message);
	*score = scores->values.at[row * scores->columns.n + column];
	if (isnan(*score))
		return PT_FAIL(ledger->diag, "%s:%zu: the score for %.200s is not a number",
		               scores->file, scores->lines.at[row], scores->columns.at[column]);
	return 0;
}

void pt_scores_free(struct pt_scores *scores)
{
	pt_matcher_free(&scores->row_matcher);
	pt_matcher_free(&scores->column_matcher);
	pt_names_free(&scores->rows);
	pt_names_free(&scores->columns);
	free(scores->values.at);
	free(scores->lines.at);
}
