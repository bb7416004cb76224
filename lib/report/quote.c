#include "report/quote.h"

#include <math.h>
#include <string.h>

#include "base/utf8.h"
#include "log/event.h"
#include "report/spreadsheet.h"

/* Graphviz reads no more than 16 KiB in one piece, and a character can take five bytes. */
#define LABEL_PIECE 1024

/* A label wraps at this width or, if it is long, at so many columns for each of its lines. */
#define LABEL_COLUMNS 22
#define LABEL_SHAPE 6.0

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

static void put_label_character(FILE *out, uint32_t code)
{
	char bytes[PT_UTF8_MAX];

	if (code == '"' || code == '\\')
		putc('\\', out);
	/* Graphviz would copy into its SVG what XML forbids. */
	fwrite(bytes, 1, pt_utf8_encode(pt_is_xml(code) ? code : PT_REPLACEMENT, bytes), out);
	if (code == '&')
		fputs("amp;", out);
}

void pt_put_label(FILE *out, const char *text)
{
	size_t columns = pt_label_columns(text), piece = 0;

	while (*text) {
		for (const char *end = text + pt_wrap(text, columns); text < end; piece++) {
			if (piece == LABEL_PIECE) {
				fputs("\" + \"", out);
				piece = 0;
			}
			put_label_character(out, pt_utf8_next(&text));
		}
		if (*text)
			fputs("\\n", out);
	}
}

/* Long names make wider boxes, and not towers. */
size_t pt_label_columns(const char *text)
{
	return (size_t)fmax(LABEL_COLUMNS, sqrt(LABEL_SHAPE * (double)pt_width(text)));
}
