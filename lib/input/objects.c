#include "input/objects.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "table/columns.h"
#include "table/numeral.h"

#define DIGITS "0123456789"

enum object_field { NAME_FIELD, DETAIL_FIELD, FIELDS };

struct reader {
	struct pt_diag *diag;
	struct pt_object_list *list;
	struct pt_table table;
	struct pt_columns columns;
	bool csv, tabular;    /* by the file's name */
	size_t width;         /* of the header; 0 without one */
	size_t *scored_names; /* by column: how many of its cells are among list->scored */
};

static const struct pt_field fields[FIELDS] = {
	{ "name", "name names object objects objectname,item title,filename file,label,id", false },
	{ "detail", "detail details,url imageurl link,image,description,note notes", false },
};

/* The names that our own tables give these. */
static const struct pt_field sample_fields[FIELDS] = {
	{ "name", "sample,name,id", false },
	{ "detail", "sampledetail,detail", false },
};

int pt_objects_add(struct pt_diag *diag, struct pt_object_list *list, const char *name,
                   const char *detail, size_t line)
{
	const char *what = list->of_samples ? "sample" : "object";
	size_t most = list->of_samples ? PT_SAMPLES_MAX : PT_OBJECTS_MAX;
	struct pt_listed listed = { NULL, line };
	pt_id id = pt_names_find(&list->names, name);

	if (!*name)
		return PT_FAIL(diag, "the %s name is empty", what);
	if (id != PT_NONE)
		return PT_FAIL(diag, "duplicate %s '%.200s', first on line %zu", what, name,
		               list->about.at[id].line);
	if (list->names.n == most)
		return PT_FAIL(diag, "too many %ss: the limit is %zu", what, most);
	if (pt_check_text(diag, list->of_samples ? "sample name" : "object name", name,
	                  PT_NAME_MAX) < 0 ||
	    PT_RESERVE(diag, list->about, list->about.n + 1) < 0)
		return -1;
	listed.detail = pt_copy(diag, detail);
	if (!listed.detail)
		return -1;
	list->about.at[list->about.n++] = listed;
	/* A description may run over lines in its cell, but is shown on one. */
	for (char *s = listed.detail; (s = strpbrk(s, "\t\n"));)
		*s = ' ';
	if (pt_check_text(diag, "detail", listed.detail, PT_DETAIL_MAX) < 0)
		return -1;
	return pt_names_add(diag, &list->names, name, &id);
}

int pt_objects_want(struct pt_diag *diag, struct pt_object_list *list, const char *heading,
                    bool needed)
{
	struct pt_listed_column column = { .heading = pt_copy(diag, heading),
		                           .needed = needed,
		                           .at = PT_NONE };

	if (!column.heading || PT_PUSH(diag, list->columns, column) < 0) {
		free(column.heading);
		return -1;
	}
	return 0;
}

bool pt_spare_has_numbers(const struct pt_spare_column *column)
{
	return column->numbers > 0 && column->numbers >= column->words;
}

bool pt_objects_have_values(const struct pt_object_list *list)
{
	for (size_t i = 0; i < list->columns.n; i++)
		if (list->columns.at[i].at != PT_NONE)
			return true;
	for (size_t i = 0; i < list->spare.n; i++)
		if (pt_spare_has_numbers(&list->spare.at[i]))
			return true;
	return false;
}

void pt_objects_free(struct pt_object_list *list)
{
	pt_names_free(&list->names);
	for (size_t i = 0; i < list->about.n; i++)
		free(list->about.at[i].detail);
	free(list->about.at);
	for (size_t i = 0; i < list->columns.n; i++) {
		free(list->columns.at[i].heading);
		free(list->columns.at[i].cells.at);
		free(list->columns.at[i].joined.at);
	}
	free(list->columns.at);
	for (size_t i = 0; i < list->spare.n; i++)
		free(list->spare.at[i].heading);
	free(list->spare.at);
}

/* Notes a column that nothing asked for.  It must be known by then which has the detail. */
static int note_spare(struct reader *reader, pt_id at, const char *heading)
{
	struct pt_spare_column column = { .at = at,
		                          .detail = at == reader->columns.at[DETAIL_FIELD] };

	if (reader->list->columns.n == 0)
		return 0;
	column.heading = pt_copy(reader->diag, heading);
	if (!column.heading || PT_PUSH(reader->diag, reader->list->spare, column) < 0) {
		free(column.heading);
		return -1;
	}
	return 0;
}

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
static int find_numbers(struct reader *reader, const struct pt_table *table)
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

static bool holds_numbers(const struct reader *reader, pt_id column)
{
	for (size_t i = 0; i < reader->list->columns.n; i++)
		if (reader->list->columns.at[i].at == column)
			return true;
	return false;
}

static int check_numbers(const struct reader *reader)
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
static int do_without_numbers(const struct reader *reader)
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
	struct reader *reader = context;
	const pt_id *at = reader->columns.at;
	int numbers = find_numbers(reader, table);
	bool name, detail, several = table->cells.n > 1, header;

	if (numbers < 0 || pt_columns_find(&reader->columns, table) < 0)
		return -1;
	name = at[NAME_FIELD] != PT_NONE;
	detail = at[DETAIL_FIELD] != PT_NONE;
	if (reader->list->scored)
		return numbers > 0 && several ? PT_LIKE_HEADER : PT_LIKE_TITLE;
	if (reader->columns.mapped[NAME_FIELD])
		return name ? PT_LIKE_HEADER : PT_LIKE_TITLE;
	if (follows_full_rows(table))
		return PT_LIKE_TITLE;
	if (numbers > 0 && several)
		header = true;
	else if (is_first_line(table))
		header = several ? name || detail : name && (reader->tabular || table->declared);
	else if (name && !detail)
		header = several && (reader->tabular ||
		                     strcasecmp(pt_cell(table, at[NAME_FIELD]), "name") == 0);
	else
		header = name;
	return header ? PT_LIKE_HEADER : PT_LIKE_TITLE;
}

/* The first column that is not spoken for, or PT_NONE. */
static pt_id spare_column(const struct reader *reader)
{
	const pt_id *at = reader->columns.at;

	for (pt_id c = 0; c < reader->width; c++)
		if (c != at[NAME_FIELD] && c != at[DETAIL_FIELD] && !holds_numbers(reader, c))
			return c;
	return PT_NONE;
}

/* In a table of two columns, one that nothing asked for is the detail. */
static int settle_spare_columns(struct reader *reader)
{
	pt_id *at = reader->columns.at;
	pt_id named_detail = at[DETAIL_FIELD];

	if (named_detail == PT_NONE && reader->width == 2 && !reader->columns.mapped[DETAIL_FIELD])
		at[DETAIL_FIELD] = spare_column(reader);
	for (pt_id c = 0; c < reader->width; c++)
		if (c != at[NAME_FIELD] && c != named_detail && !holds_numbers(reader, c) &&
		    note_spare(reader, c, pt_cell(&reader->table, c)) < 0)
			return -1;
	return 0;
}

static void count_scored_names(void *context, const struct pt_table *table)
{
	struct reader *reader = context;

	for (size_t c = 0; c < reader->width; c++)
		reader->scored_names[c] +=
		    pt_names_find(reader->list->scored, pt_cell(table, c)) != PT_NONE;
}

/* The names are in the spare column that has most of them, and any other may have scores. */
static int settle_score_columns(struct reader *reader)
{
	struct pt_object_list *list = reader->list;
	pt_id *at = reader->columns.at, best;

	reader->scored_names = pt_alloc(reader->diag, reader->width, sizeof *reader->scored_names);
	if (!reader->scored_names ||
	    pt_table_look_ahead(&reader->table, PT_ALL_ROWS, count_scored_names, reader) < 0)
		return -1;
	at[NAME_FIELD] = at[DETAIL_FIELD] = PT_NONE;
	best = spare_column(reader) == PT_NONE ? 0 : spare_column(reader);
	for (pt_id c = 0; c < reader->width; c++)
		if ((c == 0 || !holds_numbers(reader, c)) &&
		    reader->scored_names[c] > reader->scored_names[best])
			best = c;
	at[NAME_FIELD] = best;
	for (pt_id c = 0; c < reader->width; c++) {
		if (c == best || holds_numbers(reader, c))
			continue;
		if (pt_objects_want(reader->diag, list, pt_cell(&reader->table, c), false) < 0)
			return -1;
		list->columns.at[list->columns.n - 1].at = c;
	}
	return 0;
}

static int take_header(struct reader *reader)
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
	if (reader->list->scored)
		return settle_score_columns(reader);
	certain = reader->columns.mapped[NAME_FIELD] || (numbers > 0 && at[NAME_FIELD] != PT_NONE);
	if (at[NAME_FIELD] == PT_NONE &&
	    (numbers > 0 || (reader->width == 2 && at[DETAIL_FIELD] < 2)))
		at[NAME_FIELD] = spare_column(reader);
	if (pt_columns_check(&reader->columns, table, DETAIL_FIELD) < 0 ||
	    settle_spare_columns(reader) < 0)
		return -1;
	if (!certain)
		pt_notice(reader->diag,
		          "%s:%zu: taking this line as a header, and names from its column '%s'",
		          table->lines.input.name, table->line, pt_cell(table, at[NAME_FIELD]));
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

/* Decides between a table and a plain list, and finds the columns. */
static int begin(struct reader *reader, const char *map)
{
	struct pt_table *table = &reader->table;
	const char *file = table->lines.input.name;

	reader->csv = has_suffix(file, ".csv");
	reader->tabular = reader->csv || has_suffix(file, ".tsv");
	if (pt_columns_init(reader->diag, &reader->columns,
	                    reader->list->of_samples ? sample_fields : fields, FIELDS, map) < 0 ||
	    pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return take_header(reader);
	if (table->json && reader->list->scored)
		return PT_FAIL(reader->diag,
		               "%s:1: " PT_JSON_ADVICE("[.name, .score] | @tsv") ", under a header",
		               file);
	if (table->json)
		pt_notice(reader->diag, "%s:1: " PT_JSON_ADVICE(".name"), file);
	if (reader->list->scored)
		return PT_FAIL(
		    reader->diag,
		    "%s:1: no header names a criterion of the study; for a file of votes, use -j replay",
		    file);
	if (pt_columns_mapped(&reader->columns))
		return pt_columns_missed(table);
	if (do_without_numbers(reader) < 0)
		return -1;
	reader->columns.at[NAME_FIELD] = 0;
	reader->columns.at[DETAIL_FIELD] = 1;
	table->quoted |= reader->csv || has_doubled_quotes(table);
	if (reader->csv && !table->declared)
		table->delimiter = commonest_delimiter(table);
	else if (!table->declared && !table->json && !reader->columns.mapped[NAME_FIELD] &&
	         seems_to_have_columns(table))
		pt_notice(
		    reader->diag,
		    "%s:1: taking whole lines as names; if this is a table, pick its column with -m name=COLUMN",
		    file);
	return note_spare(reader, reader->columns.at[DETAIL_FIELD], "");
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

static int take_cell(struct reader *reader, struct pt_listed_column *column)
{
	const struct pt_table *table = &reader->table;
	const char *cell = pt_cell(table, column->at);
	char joined[PT_NUMERAL_MAX] = "";

	if (could_be_cut(table, column->at)) {
		snprintf(joined, sizeof joined, "%s,%s", cell, pt_cell(table, column->at + 1));
		column->before_detail = column->at + 1 == reader->columns.at[DETAIL_FIELD];
	}
	if (pt_text_add(reader->diag, &column->cells, cell, strlen(cell) + 1) < 0)
		return -1;
	return pt_text_add(reader->diag, &column->joined, joined, strlen(joined) + 1);
}

/* Keeps the row's cells of the wanted columns, and counts those of the spare ones. */
static int take_numbers(struct reader *reader)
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

/* Only a tab sets off a detail: after a comma could come the rest of a name. */
static int check_plain_row(const struct reader *reader)
{
	const struct pt_table *table = &reader->table;
	const char *name = pt_cell(table, 0);

	if (table->cells.n > (table->delimiter == '\t' ? 2U : 1U))
		return PT_FAIL(reader->diag,
		               "this looks like a table, but no header has a name column; add a "
		               "header, or pick the column with -m name=COLUMN; line %zu has %s",
		               table->widest.line, table->widest.headings);
	if (reader->list->names.n == 0 && (reader->csv || strcasecmp(name, "name") == 0) &&
	    !reader->columns.mapped[NAME_FIELD])
		pt_notice(
		    reader->diag,
		    "%s:%zu: taking '%.200s' as an object; if it is a header, name it with -m name=COLUMN",
		    table->lines.input.name, table->line, name);
	return 0;
}

static int add_row(struct reader *reader)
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
	if (take_numbers(reader) < 0)
		return -1;
	return pt_objects_add(reader->diag, list, pt_cell(table, reader->columns.at[NAME_FIELD]),
	                      pt_cell(table, reader->columns.at[DETAIL_FIELD]), table->line);
}

/* A database's client ends its table with a line like (2 rows). */
static bool counts_rows(const struct reader *reader)
{
	const char *cell = pt_cell(&reader->table, 0);
	size_t digits;

	if (!reader->width || reader->table.cells.n > 1 || *cell != '(')
		return false;
	digits = strspn(cell + 1, DIGITS);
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

static int read_rows(struct reader *reader)
{
	struct pt_table *table = &reader->table;
	const struct pt_object_list *list = reader->list;
	size_t narrow_rows = 0;
	bool footer = false;
	enum pt_read status;

	while ((status = pt_table_row(table)) == PT_GOT) {
		const char *name = pt_cell(table, reader->columns.at[NAME_FIELD]);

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
	struct reader reader = { .diag = diag, .list = list };
	int status;

	list->file = input->name;
	pt_table_init(&reader.table, diag, input);
	status = begin(&reader, map) < 0 ? -1 : read_rows(&reader);
	list->delimiter = reader.table.delimiter;
	pt_table_free(&reader.table);
	pt_columns_free(&reader.columns);
	free(reader.scored_names);
	return status;
}
