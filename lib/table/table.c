#include "table/table.h"

#include <string.h>

#include "base/utf8.h"

void pt_table_init(struct pt_table *table, struct pt_diag *diag, const struct pt_source *source)
{
	*table = (struct pt_table){ .delimiter = '\t' };
	pt_lines_init(&table->lines, diag, source);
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
	(void)PT_FAIL_AT(table->lines.diag, table->lines.source.name, table->line);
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
static enum ending measure(const struct pt_table *table, char *s, char **close, char **end)
{
	const char stops[] = { table->delimiter, '\0' };
	char *plain_end = s + strcspn(s, stops);

	*end = plain_end;
	*close = NULL;
	s += strspn(s, " ");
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

	for (char *s = table->text.at;; s = end + 1) {
		enum ending ending = measure(table, s, &close, &end);

		if (ending != CELL_ENDS || !*end)
			return ending;
	}
}

/* Cuts table->text into cells.  A cell with broken quotes keeps them. */
static int split(struct pt_table *table)
{
	bool more = true;

	table->cells.n = 0;
	for (char *s = table->text.at, *close, *end; more; s = end + 1) {
		if (measure(table, s, &close, &end) != CELL_ENDS)
			close = NULL;
		more = *end;
		*end = '\0';
		if (close)
			remove_quotes(s + strspn(s, " "), close);
		if (PT_PUSH(table->lines.diag, table->cells, pt_trim(s)) < 0)
			return -1;
	}
	while (table->cells.n > 0 && !*table->cells.at[table->cells.n - 1])
		table->cells.n--;
	return 0;
}

int pt_table_split(struct pt_table *table, const char *line)
{
	table->text.n = 0;
	return pt_text_put(table->lines.diag, &table->text, line) < 0 ? -1 : split(table);
}

/* Adds the next line to table->text. */
static enum pt_read take_line(struct pt_table *table, size_t *number)
{
	struct pt_lines *lines = &table->lines;
	const char *text;

	if (table->next_held < table->held.n) {
		const struct pt_held *held = &table->held.at[table->next_held++];

		*number = held->number;
		text = held->text;
		if (held->bad) {
			pt_blame(lines->diag, "%s", text);
			return PT_BAD;
		}
	} else if (table->held_only) {
		return PT_END;
	} else {
		enum pt_read status = pt_lines_next(lines);

		*number = lines->number;
		text = lines->line.at;
		if (status != PT_GOT)
			return status;
	}
	return pt_text_put(lines->diag, &table->text, text) < 0 ? PT_FAILED : PT_GOT;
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
		enum ending ending = from > 0 && stays_quoted(table->text.at + from)
		                         ? QUOTE_IS_OPEN
		                         : scan_row(table);

		if (ending == CELL_ENDS)
			break;
		if (ending == QUOTE_IS_STRAY) {
			pt_blame(
			    diag,
			    "text follows a closing quote; a quote within quotes must be doubled");
			return pt_table_blame(table, PT_BAD);
		}
		from = table->text.n;
		status = pt_text_put(diag, &table->text, "\n") < 0 ? PT_FAILED
		                                                   : take_line(table, &number);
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

enum pt_read pt_table_row(struct pt_table *table)
{
	do {
		enum pt_read status = take_row(table);

		if (status != PT_GOT)
			return status;
		if (split(table) < 0)
			return PT_FAILED;
	} while (table->cells.n == 0 || ends_fence(table));
	return PT_GOT;
}

enum pt_read pt_table_hold(struct pt_table *table)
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
