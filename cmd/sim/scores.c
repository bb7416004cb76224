#include "scores.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "input/objects.h"
#include "table/columns.h"

struct surveyor {
	struct pt_matcher criteria;
	pt_text heading;
};

/* The header has a criterion after its first cell, or there and a heading for names after it. */
static int survey(void *context, const struct pt_table *table)
{
	struct surveyor *surveyor = context;
	bool first = false;

	for (size_t c = 0; c < table->cells.n; c++) {
		pt_id id;

		if (pt_match_quietly(&surveyor->criteria, pt_cell(table, c), &id) < 0 ||
		    pt_simplify(table->lines.diag, &surveyor->heading, pt_cell(table, c)) < 0)
			return -1;
		if (c == 0)
			first = id != PT_NONE;
		else if (id != PT_NONE || (first && pt_is_name_heading(surveyor->heading.at)))
			return PT_LIKE_HEADER;
	}
	return PT_LIKE_TITLE;
}

static int take_row(struct pt_scores *scores, const struct pt_table *table, size_t width)
{
	struct pt_diag *diag = table->lines.diag;

	if (table->cells.n > width)
		return PT_FAIL(diag, "%zu fields, where the header has %zu", table->cells.n, width);
	for (size_t c = 0; c < width; c++) {
		struct pt_score_cell cell = { scores->texts.n, NAN };
		const char *text = pt_cell(table, c);

		if (PT_PUSH(diag, scores->cells, cell) < 0 ||
		    pt_text_add(diag, &scores->texts, text, strlen(text) + 1) < 0)
			return -1;
	}
	return PT_PUSH(diag, scores->lines, table->line);
}

/* Keeps every cell, with the header as row 0. */
static int read_cells(struct pt_scores *scores, struct pt_table *table)
{
	struct pt_diag *diag = table->lines.diag;
	enum pt_read status;
	size_t width = 0;

	if (table->json)
		return PT_FAIL(diag,
		               "%s:1: " PT_JSON_ADVICE("[.name, .score] | @tsv") ", under a header",
		               scores->file);
	if (!table->header)
		return PT_FAIL(
		    diag,
		    "%s:1: no header names a criterion of the study; for a file of votes, use -j replay",
		    scores->file);
	while ((status = pt_table_row(table)) == PT_GOT) {
		if (width == 0) {
			width = table->cells.n;
			pt_table_headings(table, scores->headings);
		}
		if (take_row(scores, table, width) < 0)
			return pt_table_blame(table, PT_FAILED);
	}
	return status == PT_END && width > 0 ? 0 : -1;
}

static size_t width_of(const struct pt_scores *scores)
{
	return scores->cells.n / scores->lines.n;
}

static const char *text_at(const struct pt_scores *scores, size_t row, size_t column)
{
	return scores->texts.at + scores->cells.at[row * width_of(scores) + column].text;
}

/* The names are in the column that has most of the study's objects, and is not a criterion's. */
static size_t find_names(const struct pt_scores *scores, const struct pt_ledger *ledger)
{
	size_t best = 0, best_merit = 0;

	for (size_t c = 0; c < width_of(scores); c++) {
		bool criterion = pt_names_find(&ledger->criteria, text_at(scores, 0, c)) != PT_NONE;
		size_t merit = !criterion;

		if (c > 0 && criterion)
			continue;
		for (size_t row = 1; row < scores->lines.n; row++)
			if (pt_names_find(&ledger->objects, text_at(scores, row, c)) != PT_NONE)
				merit += 2;
		if (merit > best_merit) {
			best = c;
			best_merit = merit;
		}
	}
	return best;
}

/* The column of names, and one with another's heading, get headings that nothing can match. */
static int index_columns(struct pt_scores *scores, const struct pt_ledger *ledger, size_t names)
{
	for (size_t c = 0; c < width_of(scores); c++) {
		const char *heading = text_at(scores, 0, c);
		bool twice = pt_names_find(&scores->columns, heading) != PT_NONE;
		char unused[32];
		pt_id id;

		if (c != names && twice && pt_names_find(&ledger->criteria, heading) != PT_NONE)
			return PT_FAIL(ledger->diag, "%s:%zu: two columns are called '%.200s'",
			               scores->file, scores->lines.at[0], heading);
		snprintf(unused, sizeof unused, "\033%zu", c);
		if (pt_names_add(ledger->diag, &scores->columns,
		                 c == names || twice ? unused : heading, &id) < 0)
			return -1;
		scores->numbers[c].name = heading;
		for (size_t row = 1; row < scores->lines.n && c != names; row++)
			pt_number_column_observe(&scores->numbers[c], text_at(scores, row, c),
			                         scores->lines.at[row]);
	}
	return 0;
}

static int index_cells(struct pt_scores *scores, const struct pt_ledger *ledger, char delimiter)
{
	struct pt_number_style style = { scores->file, delimiter, scores->decimal_mark, true };
	size_t names = find_names(scores, ledger);

	scores->numbers = pt_alloc(ledger->diag, width_of(scores), sizeof *scores->numbers);
	if (!scores->numbers || index_columns(scores, ledger, names) < 0)
		return -1;
	pt_number_column_settle(scores->numbers, width_of(scores), style);
	for (size_t row = 1; row < scores->lines.n; row++) {
		const char *name = text_at(scores, row, names);
		pt_id id;

		if (pt_names_add(ledger->diag, &scores->rows, name, &id) < 0)
			return -1;
		if (id + 1 < row)
			return PT_FAIL(ledger->diag, "%s:%zu: duplicate object '%.200s'",
			               scores->file, scores->lines.at[row], name);
	}
	return 0;
}

int pt_scores_read(struct pt_scores *scores, const struct pt_ledger *ledger,
                   const struct pt_input *input)
{
	struct surveyor surveyor = { .criteria = pt_criterion_matcher(ledger) };
	struct pt_table table;
	int status = -1;

	scores->file = input->name;
	scores->row_matcher =
	    (struct pt_matcher){ .diag = ledger->diag, .names = &scores->rows, .what = "row" };
	scores->column_matcher = (struct pt_matcher){ .diag = ledger->diag,
		                                      .names = &scores->columns,
		                                      .what = "column" };
	pt_table_init(&table, ledger->diag, input);
	if (pt_table_survey(&table, survey, &surveyor) == 0 && read_cells(scores, &table) == 0)
		status = index_cells(scores, ledger, table.delimiter);
	pt_table_free(&table);
	pt_matcher_free(&surveyor.criteria);
	free(surveyor.heading.at);
	return status;
}

/* The table may be older than the object's name. */
static int find_row(struct pt_scores *scores, const struct pt_ledger *ledger, pt_id object,
                    pt_id *row)
{
	*row = pt_names_find(&scores->rows, ledger->objects.at[object]);
	for (size_t i = 0; i < ledger->former.n && *row == PT_NONE; i++)
		if (ledger->renamed.at[i] == object)
			*row = pt_names_find(&scores->rows, ledger->former.at[i]);
	return *row == PT_NONE ? pt_match(&scores->row_matcher, ledger->objects.at[object], row)
	                       : 0;
}

static int find_column(struct pt_scores *scores, struct pt_diag *diag, const char *name,
                       pt_id *column)
{
	enum pt_read status = pt_match_cell(&scores->column_matcher, name, column);

	if (status == PT_BAD)
		pt_blame(diag, "%s (the columns are %s)", diag->message, scores->headings);
	return status == PT_GOT ? 0 : -1;
}

int pt_score_of(struct pt_scores *scores, const struct pt_ledger *ledger, pt_id criterion,
                pt_id object, double *score)
{
	struct pt_score_cell *cell;
	struct pt_decimal decimal;
	pt_id row, column;

	if (find_row(scores, ledger, object, &row) < 0 ||
	    find_column(scores, ledger->diag, ledger->criteria.at[criterion], &column) < 0)
		return PT_FAIL(ledger->diag, "%s: %s", scores->file, ledger->diag->message);
	row++;
	cell = &scores->cells.at[row * scores->columns.n + column];
	if (isnan(cell->value)) {
		if (pt_number_column_read(ledger->diag, &scores->numbers[column],
		                          scores->texts.at + cell->text, scores->lines.at[row],
		                          &decimal) < 0)
			return -1;
		cell->value = decimal.value;
	}
	*score = cell->value;
	return 0;
}

void pt_scores_free(struct pt_scores *scores)
{
	pt_matcher_free(&scores->row_matcher);
	pt_matcher_free(&scores->column_matcher);
	pt_names_free(&scores->rows);
	pt_names_free(&scores->columns);
	free(scores->numbers);
	free(scores->cells.at);
	free(scores->lines.at);
	free(scores->texts.at);
}
