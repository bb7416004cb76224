#include "html/html.h"

#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "base/utf8.h"

#define BYTE_ORDER_MARK 0xfeff

/* A link is there to be followed, and a long one is of no use to read. */
#define LINK_SHOWN 60

static const char common_style[] =
    ":root{color-scheme:light dark;--page:#f6f5f1;--card:#fff;--ink:#1d2327;--soft:#58626a;"
    "--line:#d9d8d1;--accent:#0b6b5d;--on-accent:#fff;--tint:#e3f0ec;--warm:#a85400}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#15181a;--card:#202528;--ink:#e9ebec;"
    "--soft:#a4aeb5;--line:#3a4247;--accent:#5fd0bb;--on-accent:#0b1f1b;--tint:#1d3732;"
    "--warm:#f0a755}}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--page);color:var(--ink);font:1rem/1.5 system-ui,sans-serif;"
    "overflow-wrap:anywhere}\n"
    "main{max-width:72rem;margin:auto;padding:clamp(.75rem,2.5vw,1.5rem)}\n"
    "h1,h2,h3{line-height:1.2}\n"
    "a{color:var(--accent)}\n"
    ":focus-visible{outline:3px solid var(--warm);outline-offset:2px}\n"
    "pre{margin:0;white-space:pre-wrap;font:inherit;text-align:start}\n"
    "progress{display:block;width:100%;height:.5rem;border:0;border-radius:1rem;overflow:hidden;"
    "appearance:none;background:var(--line)}\n"
    "::-webkit-progress-bar{background:var(--line)}\n"
    "::-webkit-progress-value{background:var(--accent)}\n"
    "::-moz-progress-bar{background:var(--accent)}\n"
    ".card{background:var(--card);border:1px solid var(--line);border-radius:.75rem}\n"
    ".soft{color:var(--soft);font-size:.875rem}\n";

static void put_code(FILE *out, uint32_t code)
{
	static const char *const entities[] = {
		['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;",
	};
	bool spacing = code == '\n' || code == '\t' || code == '\r';
	char bytes[PT_UTF8_MAX];

	if ((pt_is_control(code) && !spacing) || !pt_is_xml(code))
		code = PT_REPLACEMENT;
	if (code < PT_COUNT(entities) && entities[code])
		fputs(entities[code], out);
	else
		fwrite(bytes, 1, pt_utf8_encode(code, bytes), out);
}

void pt_html_short(FILE *out, const char *text, size_t characters)
{
	for (; *text && characters > 0; characters--)
		put_code(out, pt_utf8_next(&text));
	if (*text)
		fputs("&hellip;", out);
}

void pt_html_text(FILE *out, const char *text)
{
	pt_html_short(out, text, SIZE_MAX);
}

void pt_html(FILE *out, const char *markup, ...)
{
	va_list args;

	va_start(args, markup);
	for (; *markup; markup++)
		if (*markup == '$')
			pt_html_text(out, va_arg(args, const char *));
		else
			putc(*markup, out);
	va_end(args);
}

void pt_html_linked(FILE *out, const char *text)
{
	if (!pt_is_link(text)) {
		pt_html_text(out, text);
		return;
	}
	pt_html(out, "<a href=\"$\" target=\"_blank\" rel=\"noreferrer\">", text);
	pt_html_short(out, text, LINK_SHOWN);
	fputs("</a>", out);
}

/* These print the character at `at`, which has NULs after the file's end, and give its length. */
static size_t put_utf16(FILE *out, const unsigned char *at, bool big_endian)
{
	uint32_t first = (uint32_t)at[!big_endian] << 8 | at[big_endian];
	uint32_t second = (uint32_t)at[2 + !big_endian] << 8 | at[2 + big_endian];

	if ((first & 0xfc00) == 0xd800 && (second & 0xfc00) == 0xdc00) {
		put_code(out, 0x10000 + ((first & 0x3ff) << 10 | (second & 0x3ff)));
		return 4;
	}
	if (first != BYTE_ORDER_MARK)
		put_code(out, (first & 0xf800) == 0xd800 ? PT_REPLACEMENT : first);
	return 2;
}

/* HTML reads a reference to a byte above ASCII as Windows-1252, which such a byte mostly is. */
static size_t put_utf8(FILE *out, const unsigned char *at)
{
	uint32_t code = 0;
	size_t length = *at ? pt_utf8_decode((const char *)at, &code) : 1;

	if (length == 0)
		fprintf(out, "&#%d;", *at);
	else if (code != BYTE_ORDER_MARK)
		put_code(out, code);
	return PT_MAX(length, 1);
}

bool pt_html_file(FILE *out, const struct pt_medium *medium, size_t limit)
{
	unsigned char at[PT_UTF8_MAX + 1] = { 0 };
	bool utf16 = false, big_endian = false;
	size_t offset = 0;
	int fd = dup(medium->fd);
	FILE *in = fd < 0 ? NULL : fdopen(fd, "r");

	if (!in && fd >= 0)
		close(fd);
	for (size_t held = 0, used; in && offset < limit; offset += used) {
		held += fread(at + held, 1, PT_UTF8_MAX - held, in);
		if (held == 0)
			break;
		memset(at + held, 0, sizeof at - held);
		if (offset == 0) {
			big_endian = memcmp(at, "\xfe\xff", 2) == 0;
			utf16 = big_endian || memcmp(at, "\xff\xfe", 2) == 0;
		}
		used = utf16 ? put_utf16(out, at, big_endian) : put_utf8(out, at);
		held -= PT_MIN(used, held);
		memmove(at, at + used, held);
	}
	if (in)
		fclose(in);
	return (off_t)offset < medium->status.st_size;
}

void pt_html_begin(FILE *out, const char *title, const char *style)
{
	pt_html(out,
	        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
	        "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
	        "<meta name=\"referrer\" content=\"same-origin\">\n"
	        "<link rel=\"icon\" href=\"data:,\">\n<title>$</title>\n",
	        title);
	fprintf(out, "<style>\n%s%s</style>\n</head>\n<body>\n<main>\n", common_style, style);
}

void pt_html_end(FILE *out)
{
	fputs("</main>\n</body>\n</html>\n", out);
}
