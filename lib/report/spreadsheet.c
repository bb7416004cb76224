#include "report/spreadsheet.h"

#include <string.h>
#include <strings.h>

#include "base/utf8.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Excel writes a longer number with an exponent. */
#define DIGITS_MAX 11

/* Before three digits, a point parts the thousands in much of the world. */
#define DECIMALS_MAX 2

/* As in Jan and Mon. */
#define ABBREVIATION 3

static bool is_truth_value(const char *cell)
{
	static const char *const words[] = { "true", "false", "wahr", "falsch", "vrai", "faux" };

	for (size_t i = 0; i < PT_COUNT(words); i++)
		if (strcasecmp(cell, words[i]) == 0)
			return true;
	return false;
}

/* A number such as 12 or 0.5, which is written just as a spreadsheet would write it. */
static bool is_plain_number(const char *cell)
{
	size_t whole = strspn(cell, DIGITS), decimals;

	if (whole == 0 || whole > DIGITS_MAX || (whole > 1 && cell[0] == '0'))
		return false;
	if (cell[whole] != '.')
		return cell[whole] == '\0';
	cell += whole + 1;
	decimals = strspn(cell, DIGITS);
	if (decimals == 0 || decimals > DECIMALS_MAX || whole + decimals > DIGITS_MAX)
		return false;
	return cell[decimals] == '\0' && cell[decimals - 1] != '0';
}

static bool is_month_or_day(const char *word, size_t length)
{
	static const char *const names[] = {
		"january",   "february",  "march",   "april",    "may",      "june",   "july",
		"august",    "september", "october", "november", "december", "monday", "tuesday",
		"wednesday", "thursday",  "friday",  "saturday", "sunday",
	};

	for (size_t i = 0; i < PT_COUNT(names) && length >= ABBREVIATION; i++)
		if (strncasecmp(word, names[i], length) == 0)
			return true;
	return false;
}

/* The letters of 1e5, 2020-01-02T10:00 and 5 pm, which come after a digit. */
static bool is_infix_or_suffix(const char *word, size_t length)
{
	if (length == 2)
		return strncasecmp(word, "am", 2) == 0 || strncasecmp(word, "pm", 2) == 0;
	if (length != 1)
		return false;
	if (strchr("aApP", *word))
		return word[-1] == ' ';
	return strchr("eET", *word) && strspn(word + 1, DIGITS "+-") > 0;
}

/* The punctuation of numbers and dates, and the signs of currencies. */
static bool is_sign(uint32_t code)
{
	if (code < 0x80)
		return strchr(" .,:/+-%$()", (int)code) != NULL;
	return pt_is_space(code) || (code >= 0xa2 && code <= 0xa5) ||
	       (code >= 0x20a0 && code <= 0x20cf);
}

/* Locales differ in what they take, so this takes digits with any of what may go with them. */
static bool may_be_number(const char *cell)
{
	bool digits = false;

	while (*cell) {
		size_t letters = strspn(cell, LETTERS);

		if (letters > 0) {
			if (!is_month_or_day(cell, letters) &&
			    !(digits && is_infix_or_suffix(cell, letters)))
				return false;
			cell += letters;
		} else if (strchr(DIGITS, *cell)) {
			digits = true;
			cell++;
		} else if (!is_sign(pt_utf8_next(&cell))) {
			return false;
		}
	}
	return digits;
}

bool pt_spreadsheet_alters(const char *cell)
{
	if (strspn(cell, "=+-@") > 0 || is_truth_value(cell))
		return true;
	return may_be_number(cell) && !is_plain_number(cell);
}

bool pt_spreadsheet_runs(const char *rest)
{
	/* Quotes are taken off first.  LibreOffice, which runs only =, may trim spaces too. */
	return strspn(rest + strspn(rest, "\""), "+-@") > 0 || rest[strspn(rest, "\" ")] == '=';
}
