#include "table/table.h"

#include <string.h>
#include <strings.h>

#include "base/utf8.h"

static const char delimiters[] = "\t,;|";

void pt_table_init(struct pt_table *table, struct pt_diag *diag, const struct pt_input *input)
{
	*table = (struct pt_table){ .lines = { .diag = diag, .input = *input }, .delimiter = '\t' };
}

void pt_table_free(struct pt_table *table)
{
	pt_lines_free(&table->lines);
	for (size_t i = 0; i < table->held.n; i++)
		free(table->held.at[i].text);
	free(table->held.at);
	free(table->cells.at);
	free(table->text.at);
}

enum pt_read pt_table_blame(const struct pt_table *table, enum pt_read how)
{
	(void)PT_FAIL_AT(table->lines.diag, table->lines.input.name, table->line);
	return how;
}

/* The quote that closes the one at s, or NULL. */
static char *closing_quote(char *s)
{
	while ((s = strchr(s + 1, '"')) && s[1] == '"')
		s++;
	return s;
}

static void remove_quotes(char *open, const char *close)
{
	char *to = open;

	for (const char *from = open + 1; from < close; from += *from == '"' ? 2 : 1)
		*to++ = *from;
	*to = '\0';
}

bool pt_unquote(char *text)
{
	const char *close = *text == '"' ? closing_quote(text) : NULL;

	if (!close || close[1])
		return false;
	remove_quotes(text, close);
	return true;
}

enum ending { CELL_ENDS, QUOTE_IS_OPEN, QUOTE_IS_STRAY };

/* Finds where the cell at s ends and, if it is quoted, its closing quote. */
static enum ending find_cell_end(const struct pt_table *table, char *s, char **close, char **end)
{
	char *plain_end = strchr(s, table->delimiter);

	while (table->framed && plain_end && plain_end > s && plain_end[-1] == '\\')
		plain_end = strchr(plain_end + 1, table->delimiter);
	if (!plain_end)
		plain_end = table->text.at + table->text.n;
	*end = plain_end;
	*close = NULL;
	while (*s == ' ')
		s++;
	if (!table->quoted || *s != '"')
		return CELL_ENDS;
	*close = closing_quote(s);
	if (!*close)
		return QUOTE_IS_OPEN;
	*end = *close + 1 + strspn(*close + 1, " ");
	if (!**end || **end == table->delimiter)
		return CELL_ENDS;
	/* A name like "Ritz" Hotel, from a writer that never quotes. */
	*end = plain_end;
	if (*close > plain_end || memchr(s, '\n', (size_t)(*close - s)))
		return QUOTE_IS_STRAY;
	*close = NULL;
	return CELL_ENDS;
}

static enum ending scan_row(const struct pt_table *table)
{
	char *close, *end;

	if (!strchr(table->text.at, '"'))
		return CELL_ENDS;
	for (char *s = table->text.at;; s = end + 1) {
		enum ending ending = find_cell_end(table, s, &close, &end);

		if (ending != CELL_ENDS || !*end)
			return ending;
	}
}

/* Whether a byte is a whole character, and no space. */
static bool is_visible_ascii(char c)
{
	return c > ' ' && c <= '~';
}

static char *first_cell(const struct pt_table *table)
{
	char *start = table->text.at + strspn(table->text.at, " ");

	return table->framed && *start == '|' ? start + 1 : table->text.at;
}

static void unescape_bars(char *cell)
{
	while ((cell = strstr(cell, "\\|")))
		memmove(cell, cell + 1, strlen(cell));
}

/* Cuts table->text into cells.  A cell with broken quotes keeps them. */
static int split(struct pt_table *table)
{
	bool more = true;

	table->cells.n = 0;
	for (char *s = first_cell(table), *close, *end; more; s = end + 1) {
		if (find_cell_end(table, s, &close, &end) != CELL_ENDS)
			close = NULL;
		more = *end;
		*end = '\0';
		if (close)
			remove_quotes(s + strspn(s, " "), close);
		/* Most cells have nothing to trim, and trimming would measure them again. */
		if (close || !is_visible_ascii(*s) || !is_visible_ascii(end[-1]))
			s = pt_trim(s);
		if (table->framed)
			unescape_bars(s);
		if (PT_PUSH(table->lines.diag, table->cells, s) < 0)
			return -1;
	}
	while (table->cells.n > 0 && !*table->cells.at[table->cells.n - 1])
		table->cells.n--;
	return 0;
}

/* Adds the next line to table->text. */
static enum pt_read take_line(struct pt_table *table, size_t *number)
{
	struct pt_lines *lines = &table->lines;
	enum pt_read status;

	if (table->next_held < table->held.n) {
		const struct pt_held *held = &table->held.at[table->next_held++];

		*number = held->number;
		if (held->bad) {
			pt_blame(lines->diag, "%s", held->text);
			return PT_BAD;
		}
		return pt_text_put(lines->diag, &table->text, held->text) < 0 ? PT_FAILED : PT_GOT;
	}
	if (table->held_only)
		return PT_END;
	status = pt_lines_next(lines);
	*number = lines->number;
	if (status == PT_GOT &&
	    pt_text_add(lines->diag, &table->text, lines->line.at, lines->line.n) < 0)
		return PT_FAILED;
	return status;
}

/*
 * Whether a line that starts within quotes leaves them open,
 * so that the row need not be scanned.
 */
static bool stays_quoted(const char *line)
{
	while ((line = strchr(line, '"')) && line[1] == '"')
		line += 2;
	return !line;
}

/* Joins lines until no quote is open. */
static enum pt_read take_row(struct pt_table *table)
{
	struct pt_diag *diag = table->lines.diag;
	enum pt_read status;
	size_t from = 0, number;

	table->text.n = 0;
	status = take_line(table, &table->line);
	while (status == PT_GOT) {
		enum ending ending = QUOTE_IS_OPEN;

		if (from == 0 || !stays_quoted(table->text.at + from))
			ending = scan_row(table);
		if (ending == CELL_ENDS)
			break;
		if (ending == QUOTE_IS_STRAY) {
			pt_blame(
			    diag,
			    "text follows a closing quote; a quote within quotes must be doubled");
			return pt_table_blame(table, PT_BAD);
		}
		from = table->text.n;
		if (pt_text_put(diag, &table->text, "\n") < 0)
			return PT_FAILED;
		status = take_line(table, &number);
		if (status == PT_END && table->held_only)
			break;
		if (status == PT_END || table->text.n > PT_LINE_MAX) {
			pt_blame(diag, "a quote is opened and never closed");
			return pt_table_blame(table, PT_FAILED);
		}
	}
	return status;
}

/* A table that was pasted from Markdown has its opening fence for a title. */
static bool ends_fence(const struct pt_table *table)
{
	return table->titles > 0 && table->cells.n == 1 && strcmp(table->cells.at[0], "```") == 0;
}

/* Between bars, a header may have a line under it. */
static bool is_rule(const struct pt_table *table)
{
	if (!table->header || table->rows != 1 || table->delimiter != '|')
		return false;
	for (size_t c = 0; c < table->cells.n; c++)
		if (table->cells.at[c][strspn(table->cells.at[c], "-:+")])
			return false;
	return true;
}

enum pt_read pt_table_row(struct pt_table *table)
{
	do {
		enum pt_read status = take_row(table);

		if (status != PT_GOT)
			return status;
		if (split(table) < 0)
			return PT_FAILED;
	} while (table->cells.n == 0 || ends_fence(table) || is_rule(table));
	table->rows++;
	return PT_GOT;
}

/* Reads a line ahead. */
static enum pt_read hold(struct pt_table *table)
{
	struct pt_lines *lines = &table->lines;
	enum pt_read status = pt_lines_next(lines);
	struct pt_held held = { NULL, lines->number, status == PT_BAD };

	if (status == PT_END || status == PT_FAILED)
		return status;
	if (PT_RESERVE(lines->diag, table->held, table->held.n + 1) < 0)
		return PT_FAILED;
	held.text = pt_copy(lines->diag, held.bad ? lines->diag->message : lines->line.at);
	if (!held.text)
		return PT_FAILED;
	table->held.at[table->held.n++] = held;
	return status;
}

/* Excel's way to name the delimiter, as the first line. */
static bool take_declaration(struct pt_table *table, const char *line)
{
	line += *line == '"';
	if (table->held.n != 1 || strncasecmp(line, "sep=", 4) != 0 || !line[4] ||
	    !strchr(delimiters, line[4]) || line[4 + strspn(line + 4, "\t,;|\" ")])
		return false;
	table->delimiter = line[4];
	table->declared = table->quoted = true;
	table->next_held = 1;
	return true;
}

static void note_width(struct pt_table *table)
{
	if (table->cells.n <= table->widest.cells)
		return;
	table->widest.line = table->line;
	table->widest.cells = table->cells.n;
	pt_list_names(table->cells.at, table->cells.n, table->widest.headings, PT_HEADINGS_SIZE);
}

/* An object's first key, in an array or not, however it is spread over lines. */
static bool starts_as_json(const struct pt_table *table)
{
	bool opened = false;

	for (size_t i = 0; i < table->held.n; i++)
		for (const char *s = table->held.at[i].text; *s; s++) {
			if (*s == ' ' || *s == '\t' || (*s == '[' && !opened))
				continue;
			if (opened || *s != '{')
				return opened && *s == '"' && strchr(s, ':');
			opened = true;
		}
	return false;
}

static void set_delimiter(struct pt_table *table, char delimiter, const char *line)
{
	table->delimiter = delimiter;
	table->framed = delimiter == '|' && line[strspn(line, " ")] == '|';
}

/* Joins the held lines from `from` to before `end` in table->text. */
static int join_held(struct pt_table *table, size_t from, size_t end)
{
	table->text.n = 0;
	for (size_t i = from; i < end; i++)
		if (pt_text_format(table->lines.diag, &table->text, "%s%s", i > from ? "\n" : "",
		                   table->held.at[i].text) < 0)
			return -1;
	return 0;
}

/* A heading may be wrapped, so a line that closes a quote is part of the row that opened it. */
static int gather_row(struct pt_table *table, char delimiter)
{
	size_t last = table->held.n - 1;

	for (size_t from = table->next_held;; from++) {
		bool open = true;

		set_delimiter(table, delimiter, table->held.at[from].text);
		if (from < last) {
			if (table->held.at[from].bad || !strchr(table->held.at[from].text, '"'))
				continue;
			if (join_held(table, from, last) < 0)
				return -1;
			open = scan_row(table) == QUOTE_IS_OPEN;
		}
		if (join_held(table, from, last + 1) < 0)
			return -1;
		table->surveyed = from;
		table->line = table->held.at[from].number;
		if (from == last || (open && scan_row(table) == CELL_ENDS))
			return split(table);
	}
}

/* Tries each delimiter on the last line, and keeps the one under which it looks best. */
static int survey_line(struct pt_table *table, const char *line, pt_surveyor *surveyor,
                       void *context)
{
	char best = table->delimiter;
	int best_looks = PT_LIKE_TITLE;
	size_t best_cells = 0, best_start = table->held.n - 1;

	table->quoted = true;
	for (const char *d = delimiters; *d; d++) {
		int looks;

		if (table->declared && *d != best)
			continue;
		if (gather_row(table, *d) < 0)
			return -1;
		note_width(table);
		looks = table->cells.n ? surveyor(context, table) : PT_LIKE_TITLE;
		if (looks < 0)
			return -1;
		if (looks > best_looks ||
		    (looks == PT_LIKE_HEADER && table->cells.n > best_cells)) {
			best = *d;
			best_looks = looks;
			best_cells = table->cells.n;
			best_start = table->surveyed;
		}
		/* Names between tabs may hold any of the others. */
		if (*d == '\t' && looks == PT_LIKE_DATA)
			break;
	}
	table->surveyed = best_start;
	set_delimiter(table, best, table->held.at[best_start].text);
	table->header = best_looks == PT_LIKE_HEADER;
	/* Between tabs, quotes are part of the names, unless the writer quotes every field. */
	table->quoted =
	    table->header || table->declared || best != '\t' ||
	    (best_looks == PT_LIKE_DATA && *line == '"' && line[strlen(line) - 1] == '"');
	return best_looks;
}

int pt_table_survey(struct pt_table *table, pt_surveyor *surveyor, void *context)
{
	int looks = PT_LIKE_TITLE;

	while (looks == PT_LIKE_TITLE && table->held.n <= PT_PREAMBLE) {
		enum pt_read status = hold(table);

		if (status == PT_FAILED)
			return -1;
		if (status == PT_END)
			break;
		table->line = table->lines.number;
		if (status == PT_GOT && !take_declaration(table, table->lines.line.at))
			looks = survey_line(table, table->lines.line.at, surveyor, context);
		/* A live judge that answers in JSON sends no more until it is asked again. */
		if (table->lines.input.read && starts_as_json(table))
			break;
	}
	while (table->header && table->next_held < table->surveyed) {
		const char *text = table->held.at[table->next_held++].text;

		table->titles += text[strspn(text, "\t,;|\" ")] != '\0';
	}
	table->json = looks == PT_LIKE_TITLE && starts_as_json(table);
	return looks < 0 ? -1 : 0;
}

int pt_table_look_ahead(struct pt_table *table, enum pt_reach reach, pt_row_visitor *visit,
                        void *context)
{
	enum pt_read status = PT_GOT;
	struct pt_table ahead;

	while (status != PT_FAILED && status != PT_END &&
	       (reach == PT_ALL_ROWS || pt_lines_at_hand(&table->lines)))
		status = hold(table);
	if (status == PT_FAILED)
		return -1;
	ahead = (struct pt_table){ .lines = table->lines,
		                   .delimiter = table->delimiter,
		                   .quoted = table->quoted,
		                   .framed = table->framed,
		                   .header = table->header,
		                   .rows = table->rows,
		                   .held = table->held,
		                   .next_held = table->next_held,
		                   .held_only = true };
	while ((status = pt_table_row(&ahead)) != PT_FAILED && status != PT_END)
		if (status == PT_GOT)
			visit(context, &ahead);
	free(ahead.cells.at);
	free(ahead.text.at);
	return status == PT_FAILED ? -1 : 0;
}
