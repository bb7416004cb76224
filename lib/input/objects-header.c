/* Telling a table of objects from a plain list, and finding its columns. */
#include <string.h>
#include <strings.h>

#include "input/objects-parts.h"

static const struct pt_field fields[PT_OBJECT_FIELDS] = {
	{ "name", "name names object objects objectname,item title,filename file,label,id", false },
	{ "detail", "detail details,url imageurl link,image,description,note notes", false },
};

static bool has_suffix(const char *name, const char *suffix)
{
	const char *dot = strrchr(name, '.');

	return dot && strcasecmp(dot, suffix) == 0;
}

static bool is_first_line(const struct pt_table *table)
{
	for (size_t i = table->next_held; i + 1 < table->held.n; i++)
		if (table->held.at[i].text[strspn(table->held.at[i].text, "\t,; ")])
			return false;
	return true;
}

/*
 * A title is narrower than its table.  Lines that are as wide
 * would be objects, and must not be dropped.
 */
static bool follows_full_rows(const struct pt_table *table)
{
	for (size_t i = table->next_held; i + 1 < table->held.n; i++) {
		size_t cells = 0;

		for (const char *s = table->held.at[i].text; *s; s++)
			cells += *s != table->delimiter && (!s[1] || s[1] == table->delimiter);
		if (cells >= table->cells.n)
			return true;
	}
	return false;
}

/* Looks for the columns of numbers in the row, and says how many it has; or -1. */
static int find_numbers(struct pt_object_reader *reader, const struct pt_table *table)
{
	int found = 0;

	for (size_t i = 0; i < reader->list->columns.n; i++) {
		struct pt_listed_column *column = &reader->list->columns.at[i];

		if (pt_columns_named(&reader->columns, table, column->heading, &column->at) < 0)
			return -1;
		found += column->at != PT_NONE;
	}
	return found;
}

static bool holds_numbers(const struct pt_object_reader *reader, pt_id column)
{
	for (size_t i = 0; i < reader->list->columns.n; i++)
		if (reader->list->columns.at[i].at == column)
			return true;
	return false;
}

static int check_numbers(const struct pt_object_reader *reader)
{
	for (size_t i = 0; i < reader->list->columns.n; i++) {
		const struct pt_listed_column *column = &reader->list->columns.at[i];

		if (column->at == PT_TWO_COLUMNS)
			pt_blame(reader->diag, "two columns are called '%.200s'", column->heading);
		else if (column->at == PT_NONE && column->needed)
			pt_blame(reader->diag, "the header has no column '%.200s'",
			         column->heading);
		else
			continue;
		return pt_columns_blame(&reader->table);
	}
	return 0;
}

/* Without a header there are no numbers. */
static int do_without_numbers(const struct pt_object_reader *reader)
{
	const struct pt_table *table = &reader->table;

	for (size_t i = 0; i < reader->list->columns.n; i++) {
		struct pt_listed_column *column = &reader->list->columns.at[i];

		column->at = PT_NONE;
		if (column->needed && table->widest.cells > 0)
			return PT_FAIL(
			    reader->diag,
			    "%s:%zu: no header has a column '%.200s' beside the names; this line has %s",
			    table->lines.input.name, table->widest.line, column->heading,
			    table->widest.headings);
	}
	return 0;
}

/*
 * Any line could be an object, so a header needs good grounds: the user's word,
 * or a known heading beside another column or in a file that is called a table.
 * Below a title, in a file that is not, it takes two known headings, or "name".
 */
static int survey(void *context, const struct pt_table *table)
{
	struct pt_object_reader *reader = context;
	const pt_id *at = reader->columns.at;
	int numbers = find_numbers(reader, table);
	bool name, detail, several = table->cells.n > 1, header;

	if (numbers < 0 || pt_columns_find(&reader->columns, table) < 0)
		return -1;
	name = at[PT_FIELD_NAME] != PT_NONE;
	detail = at[PT_FIELD_DETAIL] != PT_NONE;
	if (reader->columns.mapped[PT_FIELD_NAME])
		return name ? PT_LIKE_HEADER : PT_LIKE_TITLE;
	if (follows_full_rows(table))
		return PT_LIKE_TITLE;
	if (numbers > 0 && several)
		header = true;
	else if (is_first_line(table))
		header = several ? name || detail : name && (reader->tabular || table->declared);
	else if (name && !detail)
		header = several && (reader->tabular ||
		                     strcasecmp(pt_cell(table, at[PT_FIELD_NAME]), "name") == 0);
	else
		header = name;
	return header ? PT_LIKE_HEADER : PT_LIKE_TITLE;
}

/* The first column that is not spoken for, or PT_NONE. */
static pt_id spare_column(const struct pt_object_reader *reader)
{
	const pt_id *at = reader->columns.at;

	for (pt_id c = 0; c < reader->width; c++)
		if (c != at[PT_FIELD_NAME] && c != at[PT_FIELD_DETAIL] && !holds_numbers(reader, c))
			return c;
	return PT_NONE;
}

/* In a table of two columns, one that nothing asked for is the detail. */
static int settle_spare_columns(struct pt_object_reader *reader)
{
	pt_id *at = reader->columns.at;
	pt_id named_detail = at[PT_FIELD_DETAIL];

	if (named_detail == PT_NONE && reader->width == 2 &&
	    !reader->columns.mapped[PT_FIELD_DETAIL])
		at[PT_FIELD_DETAIL] = spare_column(reader);
	for (pt_id c = 0; c < reader->width; c++)
		if (c != at[PT_FIELD_NAME] && c != named_detail && !holds_numbers(reader, c) &&
		    pt_objects_note_spare(reader, c, pt_cell(&reader->table, c)) < 0)
			return -1;
	return 0;
}

static int take_header(struct pt_object_reader *reader)
{
	struct pt_table *table = &reader->table;
	pt_id *at = reader->columns.at;
	bool certain;
	int numbers;

	if (pt_table_row(table) != PT_GOT || pt_columns_find(&reader->columns, table) < 0)
		return -1;
	reader->width = table->cells.n;
	numbers = find_numbers(reader, table);
	if (numbers < 0 || check_numbers(reader) < 0)
		return -1;
	certain =
	    reader->columns.mapped[PT_FIELD_NAME] || (numbers > 0 && at[PT_FIELD_NAME] != PT_NONE);
	if (at[PT_FIELD_NAME] == PT_NONE &&
	    (numbers > 0 || (reader->width == 2 && at[PT_FIELD_DETAIL] < 2)))
		at[PT_FIELD_NAME] = spare_column(reader);
	if (pt_columns_check(&reader->columns, table, PT_FIELD_DETAIL) < 0 ||
	    settle_spare_columns(reader) < 0)
		return -1;
	if (!certain)
		pt_notice(reader->diag,
		          "%s:%zu: taking this line as a header, and names from its column '%s'",
		          table->lines.input.name, table->line, pt_cell(table, at[PT_FIELD_NAME]));
	return 0;
}

/* Quotes in a plain list belong to the names, unless they bear a spreadsheet's mark. */
static bool has_doubled_quotes(const struct pt_table *table)
{
	for (size_t i = 0; i < table->held.n; i++) {
		const char *text = table->held.at[i].text;

		if (*text == '"' && strstr(text + 1, "\"\"") &&
		    text[strcspn(text, "\t") - 1] == '"')
			return true;
	}
	return false;
}

static char commonest_delimiter(const struct pt_table *table)
{
	size_t most = 0;
	char best = ',';

	for (const char *d = ",;\t"; *d; d++) {
		size_t lines = 0;

		for (size_t i = 0; i < table->held.n; i++)
			lines += strchr(table->held.at[i].text, *d) != NULL;
		if (lines >= most && lines > 0) {
			most = lines;
			best = *d;
		}
	}
	return best;
}

/* In prose a comma has a space after it. */
static bool seems_to_have_columns(const struct pt_table *table)
{
	for (size_t i = 0; i < table->held.n; i++) {
		const char *text = table->held.at[i].text, *mark = text + strcspn(text, ",;\t");

		if (*text && (!*mark || *mark == '\t' || mark[1] == ' '))
			return false;
	}
	return table->held.n > 1;
}

int pt_objects_begin(struct pt_object_reader *reader, const char *map)
{
	struct pt_table *table = &reader->table;
	const char *file = table->lines.input.name;

	reader->csv = has_suffix(file, ".csv");
	reader->tabular = reader->csv || has_suffix(file, ".tsv");
	if (pt_columns_init(reader->diag, &reader->columns, fields, PT_OBJECT_FIELDS, map) < 0 ||
	    pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return take_header(reader);
	if (table->json)
		pt_notice(reader->diag, "%s:1: " PT_JSON_ADVICE(".name"), file);
	if (pt_columns_mapped(&reader->columns))
		return pt_columns_missed(table);
	if (do_without_numbers(reader) < 0)
		return -1;
	reader->columns.at[PT_FIELD_NAME] = 0;
	reader->columns.at[PT_FIELD_DETAIL] = 1;
	table->quoted |= reader->csv || has_doubled_quotes(table);
	if (reader->csv && !table->declared)
		table->delimiter = commonest_delimiter(table);
	else if (!table->declared && !table->json && !reader->columns.mapped[PT_FIELD_NAME] &&
	         seems_to_have_columns(table))
		pt_notice(
		    reader->diag,
		    "%s:1: taking whole lines as names; if this is a table, pick its column with -m name=COLUMN",
		    file);
	return pt_objects_note_spare(reader, reader->columns.at[PT_FIELD_DETAIL], "");
}

bool pt_is_name_heading(const char *simplified)
{
	return pt_fits_field(&fields[PT_FIELD_NAME], simplified);
}
