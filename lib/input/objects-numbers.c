/* The numbers in a table of objects: those that are wanted, and those that may be meant to be. */
#include <stdio.h>
#include <string.h>

#include "input/objects-parts.h"
#include "table/numeral.h"

#define DIGITS "0123456789"

int pt_objects_note_spare(struct pt_object_reader *reader, pt_id at, const char *heading)
{
	struct pt_spare_column column = { .at = at,
		                          .detail = at == reader->columns.at[PT_FIELD_DETAIL] };

	if (reader->list->columns.n == 0)
		return 0;
	column.heading = pt_copy(reader->diag, heading);
	if (!column.heading || PT_PUSH(reader->diag, reader->list->spare, column) < 0) {
		free(column.heading);
		return -1;
	}
	return 0;
}

/* A numeral's unit may be any text, as in 2 rooms and a view, or 1.jpg. */
static bool looks_like_value(const char *cell)
{
	const size_t most_spaces = 2; /* as in £ per month */
	struct pt_numeral numeral;
	size_t spaces = 0;

	if (!pt_numeral_parse(cell, &numeral))
		return false;
	for (const char *s = numeral.unit; *s; s++)
		spaces += *s == ' ';
	return spaces <= most_spaces && numeral.digits[strlen(numeral.digits) - 1] != '.';
}

/* Whether a cell and the next could be one number that lacks its quotes. */
static bool could_be_cut(const struct pt_table *table, pt_id at)
{
	const size_t group = 3; /* digits */
	const char *cell = pt_cell(table, at);
	const char *digits = cell + strcspn(cell, DIGITS);

	return table->delimiter == ',' && *digits && !digits[strspn(digits, DIGITS)] &&
	       strspn(pt_cell(table, (size_t)at + 1), DIGITS) == group;
}

static int take_cell(struct pt_object_reader *reader, struct pt_listed_column *column)
{
	const struct pt_table *table = &reader->table;
	const char *cell = pt_cell(table, column->at);
	char joined[PT_NUMERAL_MAX] = "";

	if (could_be_cut(table, column->at)) {
		snprintf(joined, sizeof joined, "%s,%s", cell, pt_cell(table, column->at + 1));
		column->before_detail = column->at + 1 == reader->columns.at[PT_FIELD_DETAIL];
	}
	if (pt_text_add(reader->diag, &column->cells, cell, strlen(cell) + 1) < 0)
		return -1;
	return pt_text_add(reader->diag, &column->joined, joined, strlen(joined) + 1);
}

int pt_objects_take_numbers(struct pt_object_reader *reader)
{
	struct pt_object_list *list = reader->list;

	for (size_t i = 0; i < list->columns.n; i++)
		if (take_cell(reader, &list->columns.at[i]) < 0)
			return -1;
	for (size_t i = 0; i < list->spare.n; i++) {
		struct pt_spare_column *column = &list->spare.at[i];
		const char *cell = pt_cell(&reader->table, column->at);

		if (looks_like_value(cell))
			column->numbers++;
		else if (*cell)
			column->words++;
	}
	return 0;
}
