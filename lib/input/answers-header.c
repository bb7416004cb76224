/* Telling a header of answers from titles and from rows, by the names that the study has. */
#include "input/answers-parts.h"

pt_id pt_default_criterion(const struct pt_answers *reader)
{
	const struct pt_ledger *ledger = reader->ledger;

	if (reader->criterion != PT_NONE || pt_count_criteria(ledger, PT_ASKED) != 1)
		return reader->criterion;
	for (pt_id c = 0;; c++)
		if (pt_is_asked(ledger, c))
			return c;
}

/* How many cells the study knows as a criterion or an object, or -1. */
static int count_known(struct pt_answers *reader, const struct pt_table *table)
{
	int known = 0;

	for (size_t c = 0; c < table->cells.n; c++) {
		pt_id criterion, object;

		if (pt_match_quietly(&reader->criteria, pt_cell(table, c), &criterion) < 0 ||
		    pt_match_quietly(&reader->objects, pt_cell(table, c), &object) < 0)
			return -1;
		known += criterion != PT_NONE || object != PT_NONE;
	}
	return known;
}

/* Whether a cell after the two sides could be an answer. */
static bool has_answer(const struct pt_table *table)
{
	for (size_t c = 2; c < table->cells.n; c++)
		if (pt_firm_word(pt_cell(table, c)) != PT_NO_ANSWER)
			return true;
	return false;
}

/* Headings like a and b could be names as well, so those count only in a line that is no row. */
static int classify(struct pt_answers *reader, struct pt_layout *layout,
                    const struct pt_table *table)
{
	size_t least = reader->options.questions ? 2 : 3, named = 0;
	int known;

	if (pt_layout_find(layout, table) < 0)
		return -1;
	if (pt_has_sides(layout) && layout->plain && layout->form != PT_NO_FORM)
		return PT_LIKE_HEADER;
	known = count_known(reader, table);
	if (known < 0)
		return -1;
	if (table->widest.line == table->line && table->widest.cells == table->cells.n)
		reader->strange_header =
		    known == 0 && table->cells.n >= least && !has_answer(table);
	if (known >= 2 && table->cells.n >= least)
		return PT_LIKE_DATA;
	/* A header that lacks a column should be told so. */
	for (size_t f = 0; f <= PT_FIELD_LOSER; f++)
		named += layout->columns.at[f] != PT_NONE;
	if (pt_has_sides(layout) ||
	    (named >= 2 && known == 0 && table->cells.n >= least && !has_answer(table)))
		return PT_LIKE_HEADER;
	return PT_LIKE_TITLE;
}

static int survey(void *context, const struct pt_table *table)
{
	struct pt_answers *reader = context;

	return classify(reader, &reader->layout, table);
}

static int take_header(struct pt_answers *reader)
{
	const struct pt_table *table = &reader->table;
	struct pt_layout *layout = &reader->layout;
	bool first = reader->width == 0, questions = reader->options.questions;

	reader->width = table->cells.n;
	if (pt_layout_take(layout, table, questions) < 0)
		return -1;
	if (!pt_has_field(layout, PT_FIELD_CRITERION) && pt_default_criterion(reader) == PT_NONE) {
		pt_blame(layout->diag, "the header has no criterion column; name the column "
		                       "with -m criterion=COLUMN, or the criterion with -c");
		return pt_columns_blame(table);
	}
	reader->answer_column = layout->columns.at[PT_FIELD_ANSWER];
	return first && !questions ? pt_layout_warn(layout, table) : 0;
}

int pt_answers_new_header(struct pt_answers *reader)
{
	struct pt_layout trial;
	int looks = pt_layout_init(&trial, reader->ledger->diag, reader->options.map,
	                           reader->options.codes);
	bool whole;

	if (looks == 0)
		looks = classify(reader, &trial, &reader->table);
	whole = looks == PT_LIKE_HEADER && pt_has_sides(&trial) && trial.form != PT_NO_FORM;
	pt_layout_free(&trial);
	if (looks < 0 || (whole && take_header(reader) < 0))
		return -1;
	return whole;
}

int pt_answers_begin(struct pt_answers *reader)
{
	struct pt_table *table = &reader->table;
	bool live = table->lines.input.read != NULL;

	if (pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return pt_table_row(table) == PT_GOT ? take_header(reader) : -1;
	if (table->json && (!live || pt_columns_mapped(&reader->layout.columns)))
		return PT_FAIL(reader->ledger->diag, "%s:1: " PT_VOTES_AS_JSON,
		               table->lines.input.name);
	if (pt_columns_mapped(&reader->layout.columns) && table->held.n > 0)
		return pt_columns_missed(table);
	/* A stream goes on, since a judge may talk before it answers. */
	return reader->strange_header && !live ? pt_layout_refuse(table) : 0;
}

/* The criterion comes first, if it is there. */
int pt_answers_place_fields(struct pt_answers *reader)
{
	const char *first = pt_cell(&reader->table, 0);
	pt_id criterion, object;

	if (pt_match_quietly(&reader->criteria, first, &criterion) < 0 ||
	    pt_match_quietly(&reader->objects, first, &object) < 0)
		return -1;
	pt_layout_place(&reader->layout, criterion != PT_NONE || object == PT_NONE ||
	                                     pt_default_criterion(reader) == PT_NONE);
	return 0;
}
