#include "output/quote.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/utf8.h"
#include "log/event.h"

/* Graphviz reads no more than 16 KiB in one piece, and escaping can make text five times longer. */
#define LABEL_PIECE 1024
#define LABEL_COLUMNS 22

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

/* Whether a spreadsheet would turn the name into another one, as 007 into 7. */
static bool becomes_another(const char *text, const struct pt_names *among)
{
	size_t end = strlen(text);
	char shown[64];
	double value;

	if (!pt_parse_number(text, &value) || end >= sizeof shown)
		return false;
	memcpy(shown, text, end + 1);
	if (strpbrk(shown, "eE"))
		snprintf(shown, sizeof shown, "%.15g", value);
	else if (strchr(shown, '.'))
		while (end > 1 && strchr(shown, '.') && strchr("0.", shown[end - 1]))
			shown[--end] = '\0';
	end = strspn(shown, "0");
	end -= end > 0 && (shown[end] == '.' || !shown[end]);
	return strcmp(shown + end, text) != 0 && pt_names_find(among, shown + end) != PT_NONE;
}

static const char *guard_for(const char *text, const struct pt_names *among)
{
	char guarded[1 + PT_NAME_MAX + 1];

	if (!*text || !(strchr("=+-@", *text) || (among && becomes_another(text, among))))
		return "";
	snprintf(guarded, sizeof guarded, "'%s", text);
	return among && pt_names_find(among, guarded) != PT_NONE ? " " : "'";
}

void pt_put_csv(FILE *out, const char *text, const struct pt_names *among)
{
	const char *quote = strpbrk(text, ",;\"") ? "\"" : "";

	fprintf(out, "%s%s", quote, guard_for(text, among));
	for (; *text; text++) {
		if (*text == '"')
			putc('"', out);
		putc(*text, out);
	}
	fputs(quote, out);
}

void pt_put_label(FILE *out, const char *text)
{
	/* Long names make wider boxes, and not towers. */
	size_t columns = (size_t)fmax(LABEL_COLUMNS, sqrt(6.0 * (double)pt_width(text))), piece = 0;

	while (*text) {
		for (const char *end = text + pt_wrap(text, columns); text < end; text++) {
			if (++piece > LABEL_PIECE && (*text & 0xc0) != 0x80) {
				fputs("\" + \"", out);
				piece = 0;
			}
			if (*text == '"' || *text == '\\')
				putc('\\', out);
			putc(*text, out);
			if (*text == '&')
				fputs("amp;", out);
		}
		if (*text)
			fputs("\\n", out);
	}
}
