#include "report/quote.h"

#include <string.h>

#include "log/event.h"
#include "report/spreadsheet.h"

void pt_put_json(FILE *out, const char *text)
{
	/* The ledger admits no control characters. */
	putc('"', out);
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			putc('\\', out);
		putc(*text, out);
	}
	putc('"', out);
}

static bool needs_guard(const char *text)
{
	for (const char *s = strchr(text, ';'); s; s = strchr(s + 1, ';'))
		if (pt_spreadsheet_runs(s + 1))
			return true;
	return pt_spreadsheet_alters(text);
}

/* The reader drops one apostrophe after each semicolon, so one that was there is doubled. */
static bool guard_follows(const char *s)
{
	return *s == ';' && (s[1] == '\'' || pt_spreadsheet_runs(s + 1));
}

/* Whether the text, guarded with so many spaces, would be one of the names. */
static bool guarded_is_name(const char *text, size_t spaces, const struct pt_names *among)
{
	char guarded[PT_NAME_MAX + 2] = "'";
	size_t length = 1 + spaces;

	memset(guarded + 1, ' ', spaces);
	for (; *text && length < PT_NAME_MAX; text++) {
		guarded[length++] = *text;
		if (guard_follows(text))
			guarded[length++] = '\'';
	}
	return !*text && pt_names_find(among, guarded) != PT_NONE;
}

void pt_put_csv(FILE *out, const char *text, const struct pt_names *among)
{
	const char *quote = strpbrk(text, ",;\"") ? "\"" : "";
	bool guarded = needs_guard(text);

	fputs(quote, out);
	if (guarded) {
		putc('\'', out);
		for (size_t spaces = 0; among && guarded_is_name(text, spaces, among); spaces++)
			putc(' ', out);
	}
	for (; *text; text++) {
		if (*text == '"')
			putc('"', out);
		putc(*text, out);
		if (guarded && guard_follows(text))
			putc('\'', out);
	}
	fputs(quote, out);
}
