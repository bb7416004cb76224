#include "base/clock.h"

#include <string.h>
#include <time.h>

#include "base/text.h"

static const char pattern[] = "0000-00-00T00:00:00.000Z";

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, MILLI, PARTS };

pt_time pt_now(void)
{
	struct timespec now = { 0 };

	clock_gettime(CLOCK_REALTIME, &now);
	return (pt_time)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void pt_format_time(pt_time when, char text[PT_TIME_SIZE])
{
	time_t seconds = (time_t)(when / 1000);
	struct tm t = { 0 };

	gmtime_r(&seconds, &t);

	int part[PARTS] = { t.tm_year + 1900, t.tm_mon + 1, t.tm_mday,         t.tm_hour,
		            t.tm_min,         t.tm_sec,     (int)(when % 1000) };
	char *digit = memcpy(text, pattern, sizeof pattern);

	for (size_t p = 0; p < PARTS; p++) {
		size_t width = strspn(digit, "0");

		for (size_t i = width; i-- > 0; part[p] /= 10)
			digit[i] = (char)('0' + part[p] % 10);
		digit += width + 1;
	}
}

/* Counting years from March puts the leap day last. */
static pt_time days_since_1970(pt_time year, pt_time month, pt_time day)
{
	year -= month < 3;
	month = (month + 9) % 12;
	return year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day -
	       719469;
}

bool pt_parse_time(const char *text, pt_time *when)
{
	pt_time part[PARTS] = { 0 };
	size_t p = 0;

	for (size_t i = 0; i < sizeof pattern; i++)
		if (pattern[i] == '0' && text[i] >= '0' && text[i] <= '9')
			part[p] = part[p] * 10 + (text[i] - '0');
		else if (pattern[i] == text[i])
			p++;
		else
			return false;
	if (part[YEAR] < 1970 || part[MONTH] < 1 || part[MONTH] > 12 || part[DAY] < 1 ||
	    part[DAY] > 31 || part[HOUR] > 23 || part[MINUTE] > 59 || part[SECOND] > 60)
		return false;
	*when = days_since_1970(part[YEAR], part[MONTH], part[DAY]) * 24 + part[HOUR];
	*when = ((*when * 60 + part[MINUTE]) * 60 + part[SECOND]) * 1000 + part[MILLI];
	return true;
}

bool pt_parse_duration(const char *text, pt_time *duration)
{
	static const char *const units[] = { "s", "m", "h", "d" };
	static const pt_time seconds[] = { 1, 60, 3600, 86400 };
	size_t digits = strspn(text, "0123456789");
	int unit = pt_lookup(text + digits, units, PT_COUNT(units));

	/* Six digits of days still end in a year of four. */
	if (unit < 0 || digits > 6)
		return false;
	*duration = strtol(text, NULL, 10) * seconds[unit] * 1000;
	return *duration > 0;
}
