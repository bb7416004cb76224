/* Looking at lines before they are read as rows. */
#include <string.h>
#include <strings.h>

#include "input/match.h"
#include "table/table.h"

static const char delimiters[] = "\t,;|";

void pt_table_headings(const struct pt_table *table, char headings[PT_HEADINGS_SIZE])
{
	pt_list_names(table->cells.at, table->cells.n, headings, PT_HEADINGS_SIZE);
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
	pt_table_headings(table, table->widest.headings);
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

/* Tries each delimiter on a line, and keeps the one under which it looks best. */
static int survey_line(struct pt_table *table, const char *line, pt_surveyor *surveyor,
                       void *context)
{
	char best = table->delimiter;
	int best_looks = PT_LIKE_TITLE;
	size_t best_cells = 0;

	table->quoted = true;
	for (const char *d = delimiters; *d; d++) {
		int looks;

		if (table->declared && *d != best)
			continue;
		table->delimiter = *d;
		if (pt_table_split(table, line) < 0)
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
		}
		/* Names between tabs may hold any of the others. */
		if (*d == '\t' && looks == PT_LIKE_DATA)
			break;
	}
	table->delimiter = best;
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
		enum pt_read status = pt_table_hold(table);

		if (status == PT_FAILED)
			return -1;
		if (status == PT_END)
			break;
		table->line = table->lines.number;
		if (status == PT_GOT && !take_declaration(table, table->lines.line.at))
			looks = survey_line(table, table->lines.line.at, surveyor, context);
		/* A live judge that answers in JSON sends no more until it is asked again. */
		if (table->lines.source.read && starts_as_json(table))
			break;
	}
	while (table->header && table->next_held + 1 < table->held.n) {
		const char *text = table->held.at[table->next_held++].text;

		table->titles += text[strspn(text, "\t,;|\" ")] != '\0';
	}
	table->json = looks == PT_LIKE_TITLE && starts_as_json(table);
	return looks < 0 ? -1 : 0;
}

int pt_table_look_ahead(struct pt_table *table,
                        void (*visit)(void *context, const struct pt_table *), void *context)
{
	enum pt_read status = PT_GOT;
	struct pt_table ahead;

	while (status != PT_FAILED && pt_lines_at_hand(&table->lines))
		status = pt_table_hold(table);
	ahead = (struct pt_table){ .lines = table->lines,
		                   .delimiter = table->delimiter,
		                   .quoted = table->quoted,
		                   .held = table->held,
		                   .next_held = table->next_held,
		                   .held_only = true };
	while (status != PT_FAILED && status != PT_END) {
		status = pt_table_row(&ahead);
		if (status == PT_GOT)
			visit(context, &ahead);
	}
	free(ahead.cells.at);
	free(ahead.text.at);
	return status == PT_FAILED ? -1 : 0;
}
