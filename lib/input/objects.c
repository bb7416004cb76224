#include "input/objects.h"

#include <string.h>
#include <strings.h>

#include "base/utf8.h"
#include "input/columns.h"
#include "log/event.h"

enum field { NAME, DETAIL, FIELDS };

static const struct pt_field fields[FIELDS] = {
	{ "name", "name names object objects objectname,item title,filename file,label,id", false },
	{ "detail", "detail details,url imageurl link,image,description,note notes", false },
};

struct reader {
	struct pt_diag *diag;
	struct pt_table table;
	struct pt_columns columns;
	bool csv, tabular; /* by the file's name */
	size_t width;      /* of the header; 0 without one */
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

/* A title is narrower than its table.  Lines that are as wide would be objects, and must not be
 * dropped. */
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

/*
 * Any line could be an object, so a header needs good grounds: the user's word,
 * or a known heading beside another column or in a file that is called a table.
 * Below a title, in a file that is not, it takes two known headings, or "name".
 */
static int survey(void *context, const struct pt_table *table)
{
	struct reader *reader = context;
	const pt_id *at = reader->columns.at;
	bool name, detail;

	if (pt_columns_find(&reader->columns, table) < 0)
		return -1;
	name = at[NAME] != PT_NONE;
	detail = at[DETAIL] != PT_NONE;
	if (reader->columns.mapped[NAME])
		return name ? PT_LIKE_HEADER : PT_LIKE_TITLE;
	if (follows_full_rows(table))
		return PT_LIKE_TITLE;
	if (is_first_line(table)
	        ? (name || (detail && table->cells.n > 1)) &&
	              (reader->tabular || table->declared || table->cells.n > 1)
	        : name && (detail || (table->cells.n > 1 &&
	                              (reader->tabular ||
	                               strcasecmp(pt_cell(table, at[NAME]), "name") == 0))))
		return PT_LIKE_HEADER;
	return PT_LIKE_TITLE;
}

static int take_header(struct reader *reader)
{
	struct pt_table *table = &reader->table;
	pt_id *at = reader->columns.at;

	if (pt_table_row(table) != PT_GOT || pt_columns_find(&reader->columns, table) < 0)
		return -1;
	reader->width = table->cells.n;
	if (at[NAME] == PT_NONE && reader->width == 2 && at[DETAIL] < 2)
		at[NAME] = 1 - at[DETAIL];
	if (pt_columns_check(&reader->columns, table, DETAIL) < 0)
		return -1;
	if (at[DETAIL] == PT_NONE && reader->width == 2 && !reader->columns.mapped[DETAIL])
		at[DETAIL] = 1 - at[NAME];
	if (!reader->columns.mapped[NAME])
		pt_notice(reader->diag,
		          "%s:%zu: taking this line as a header, and names from its column '%s'",
		          table->lines.source.name, table->line, pt_cell(table, at[NAME]));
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

static int begin(struct reader *reader)
{
	struct pt_table *table = &reader->table;

	if (pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return take_header(reader);
	if (pt_columns_mapped(&reader->columns))
		return PT_FAIL(reader->diag, "%s:1: no header has the columns that -m names",
		               table->lines.source.name);
	reader->columns.at[NAME] = 0;
	reader->columns.at[DETAIL] = 1;
	table->quoted |= reader->csv || has_doubled_quotes(table);
	if (reader->csv && !table->declared)
		table->delimiter = commonest_delimiter(table);
	else if (!table->declared && !reader->columns.mapped[NAME] && seems_to_have_columns(table))
		pt_notice(
		    reader->diag,
		    "%s:1: taking whole lines as names; if this is a table, pick its column with -m name=COLUMN",
		    table->lines.source.name);
	return 0;
}

/* Only a tab sets off a detail: after a comma could come the rest of a name. */
static int check_plain_row(const struct reader *reader, const struct pt_object_list *list)
{
	const struct pt_table *table = &reader->table;
	const char *name = pt_cell(table, 0);

	if (table->cells.n > (table->delimiter == '\t' ? 2U : 1U))
		return PT_FAIL(reader->diag,
		               "this looks like a table, but no header has a name column; add a "
		               "header, or pick the column with -m name=COLUMN");
	if (list->names.n == 0 && (reader->csv || strcasecmp(name, "name") == 0) &&
	    !reader->columns.mapped[NAME])
		pt_notice(
		    reader->diag,
		    "%s:%zu: taking '%.200s' as an object; if it is a header, name it with -m name=COLUMN",
		    table->lines.source.name, table->line, name);
	return 0;
}

int pt_objects_add(struct pt_diag *diag, struct pt_object_list *list, const char *name,
                   const char *detail, size_t line)
{
	struct pt_listed listed = { NULL, line };
	pt_id id = pt_names_find(&list->names, name);

	if (!*name)
		return PT_FAIL(diag, "the object name is empty");
	if (id != PT_NONE)
		return PT_FAIL(diag, "duplicate object '%.200s', first on line %zu", name,
		               list->about.at[id].line);
	if (list->names.n == PT_OBJECTS_MAX)
		return PT_FAIL(diag, "too many objects: the limit is %d", PT_OBJECTS_MAX);
	if (pt_check_text(diag, "object name", name, PT_NAME_MAX) < 0 ||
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

static int add_row(struct reader *reader, struct pt_object_list *list)
{
	const struct pt_table *table = &reader->table;

	if (!reader->width && check_plain_row(reader, list) < 0)
		return -1;
	if (reader->width && table->cells.n > reader->width)
		return PT_FAIL(
		    reader->diag,
		    "%zu fields, where the header has %zu; quote a name that holds the delimiter",
		    table->cells.n, reader->width);
	return pt_objects_add(reader->diag, list, pt_cell(table, reader->columns.at[NAME]),
	                      pt_cell(table, reader->columns.at[DETAIL]), table->line);
}

int pt_objects_read(struct pt_diag *diag, struct pt_object_list *list,
                    const struct pt_source *source, const char *map)
{
	struct reader reader = { .diag = diag, .csv = has_suffix(source->name, ".csv") };
	enum pt_read status = PT_FAILED;

	reader.tabular = reader.csv || has_suffix(source->name, ".tsv");
	list->file = source->name;
	pt_table_init(&reader.table, diag, source);
	if (pt_columns_init(diag, &reader.columns, fields, FIELDS, map) == 0 && begin(&reader) == 0)
		do {
			status = pt_table_row(&reader.table);
			if (status == PT_GOT && add_row(&reader, list) < 0)
				status = pt_table_blame(&reader.table, PT_FAILED);
		} while (status == PT_GOT);
	pt_table_free(&reader.table);
	pt_columns_free(&reader.columns);
	return status == PT_END ? 0 : -1;
}

void pt_objects_free(struct pt_object_list *list)
{
	pt_names_free(&list->names);
	for (size_t i = 0; i < list->about.n; i++)
		free(list->about.at[i].detail);
	free(list->about.at);
}
