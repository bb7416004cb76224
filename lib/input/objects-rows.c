/* Reading the rows of a list or a table of objects. */
#include <string.h>
#include <strings.h>

#include "input/objects-parts.h"

/* Only a tab sets off a detail: after a comma could come the rest of a name. */
static int check_plain_row(const struct pt_object_reader *reader)
{
	const struct pt_table *table = &reader->table;
	const char *name = pt_cell(table, 0);

	if (table->cells.n > (table->delimiter == '\t' ? 2U : 1U))
		return PT_FAIL(reader->diag,
		               "this looks like a table, but no header has a name column; add a "
		               "header, or pick the column with -m name=COLUMN; line %zu has %s",
		               table->widest.line, table->widest.headings);
	if (reader->list->names.n == 0 && (reader->csv || strcasecmp(name, "name") == 0) &&
	    !reader->columns.mapped[PT_FIELD_NAME])
		pt_notice(
		    reader->diag,
		    "%s:%zu: taking '%.200s' as an object; if it is a header, name it with -m name=COLUMN",
		    table->lines.input.name, table->line, name);
	return 0;
}

static int add_row(struct pt_object_reader *reader)
{
	const struct pt_table *table = &reader->table;
	struct pt_object_list *list = reader->list;

	if (!reader->width && check_plain_row(reader) < 0)
		return -1;
	if (reader->width && table->cells.n > reader->width)
		return PT_FAIL(
		    reader->diag,
		    "%zu fields, where the header has %zu; quote a field that holds the delimiter",
		    table->cells.n, reader->width);
	if (pt_objects_take_numbers(reader) < 0)
		return -1;
	return pt_objects_add(reader->diag, list, pt_cell(table, reader->columns.at[PT_FIELD_NAME]),
	                      pt_cell(table, reader->columns.at[PT_FIELD_DETAIL]), table->line);
}

/* A database's client ends its table with a line like (2 rows). */
static bool counts_rows(const struct pt_object_reader *reader)
{
	const char *cell = pt_cell(&reader->table, 0);
	size_t digits;

	if (!reader->width || reader->table.cells.n > 1 || *cell != '(')
		return false;
	digits = strspn(cell + 1, "0123456789");
	return digits > 0 && strncmp(cell + 1 + digits, " row", strlen(" row")) == 0;
}

static bool names_a_sum(const char *name)
{
	static const char *const words[] = { "total", "totals",  "grand total",
		                             "sum",   "average", "mean" };

	for (size_t i = 0; i < PT_COUNT(words); i++)
		if (strcasecmp(name, words[i]) == 0)
			return true;
	return false;
}

static int read_rows(struct pt_object_reader *reader)
{
	struct pt_table *table = &reader->table;
	const struct pt_object_list *list = reader->list;
	size_t narrow_rows = 0;
	bool footer = false;
	enum pt_read status;

	while ((status = pt_table_row(table)) == PT_GOT) {
		const char *name = pt_cell(table, reader->columns.at[PT_FIELD_NAME]);

		if (counts_rows(reader)) {
			pt_notice(reader->diag, "%s:%zu: leaving out the footer '%.200s'",
			          list->file, table->line, pt_cell(table, 0));
			continue;
		}
		if (add_row(reader) < 0)
			return pt_table_blame(table, PT_FAILED);
		/* The only row to have nothing but a name, where the others have much more. */
		narrow_rows += table->cells.n == 1;
		footer = names_a_sum(name) ||
		         (table->cells.n == 1 && narrow_rows == 1 && reader->width > 2);
	}
	if (status == PT_END && footer && reader->width > 1 && list->names.n > 1)
		pt_notice(
		    reader->diag,
		    "%s:%zu: taking the last line, '%.200s', as an object; remove it if it is a footer",
		    list->file, list->about.at[list->names.n - 1].line,
		    list->names.at[list->names.n - 1]);
	return status == PT_END ? 0 : -1;
}

int pt_objects_read(struct pt_diag *diag, struct pt_object_list *list, const struct pt_input *input,
                    const char *map)
{
	struct pt_object_reader reader = { .diag = diag, .list = list };
	int status;

	list->file = input->name;
	pt_table_init(&reader.table, diag, input);
	status = pt_objects_begin(&reader, map) < 0 ? -1 : read_rows(&reader);
	list->delimiter = reader.table.delimiter;
	pt_table_free(&reader.table);
	pt_columns_free(&reader.columns);
	return status;
}
