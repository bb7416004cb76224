#include "log/replay.h"

#include <string.h>

#include "log/format.h"

static int damaged(const struct pt_replay *replay, size_t line)
{
	struct pt_diag *diag = replay->ledger->diag;

	if (strcmp(diag->message, PT_OUT_OF_MEMORY) == 0)
		return -1;
	return PT_FAIL(diag, "%s:%zu: damaged state file: %s", replay->name, line, diag->message);
}

static bool starts_with(const char *bytes, const char *end, const char *prefix)
{
	return (size_t)(end - bytes) >= strlen(prefix) &&
	       memcmp(bytes, prefix, strlen(prefix)) == 0;
}

/* Finds the newline of line number `line`: 1 if it is there, 0 if it may yet come. */
static int find_end(const struct pt_replay *replay, size_t line, char *start, const char *end,
                    char **newline)
{
	size_t length = (size_t)(end - start);

	*newline = memchr(start, '\n', PT_MIN(length, PT_RECORD_MAX));
	if (!*newline && length < PT_RECORD_MAX)
		return 0;
	if (*newline && !memchr(start, '\0', (size_t)(*newline - start)))
		return 1;
	pt_blame(replay->ledger->diag, *newline ? "a NUL byte" : "the line is too long");
	return damaged(replay, line);
}

static int take_version(struct pt_replay *replay, const char *line)
{
	struct pt_diag *diag = replay->ledger->diag;
	const char *text = line + strlen(PT_FORMAT_MAGIC);
	uint64_t version;

	if (!pt_parse_count(text, UINT64_MAX, &version) || version == 0) {
		pt_blame(diag, strchr(text, '\r') ? "its line ends were changed to CRLF"
		                                  : "the format version is not a number");
		return damaged(replay, 1);
	}
	if (version > PT_FORMAT_VERSION)
		return PT_FAIL(diag,
		               "%s:1: format version %s is newer than version %d, the latest that "
		               "this release reads; upgrade pareto",
		               replay->name, text, PT_FORMAT_VERSION);
	return 0;
}

static int take_line(struct pt_replay *replay, char *line, char *newline)
{
	struct pt_event event;

	*newline = '\0';
	if (++replay->lines == 1)
		return take_version(replay, line);
	if (pt_parse_event(replay->ledger, line, &event) < 0 ||
	    pt_ledger_apply(replay->ledger, &event) < 0)
		return damaged(replay, replay->lines);
	return 0;
}

/*
 * Whether a batch is all there.  The count and the end mark check each other,
 * so that a lost line is never mistaken for a write that was cut short.
 */
static int find_batch_end(const struct pt_replay *replay, uint64_t count, char **at,
                          const char *end)
{
	for (uint64_t i = 0;; i++) {
		size_t line = replay->lines + 2 + (size_t)i;
		char *newline;
		int found = find_end(replay, line, *at, end, &newline);

		if (found <= 0)
			return found;
		if (starts_with(*at, end, PT_BATCH_END "\n") != (i == count)) {
			pt_blame(replay->ledger->diag,
			         "the batch from line %zu should have %llu records",
			         replay->lines + 1, (unsigned long long)count);
			return damaged(replay, line);
		}
		if (i == count)
			return 1;
		*at = newline + 1;
	}
}

/* Takes the batch whose first line is given, and moves *newline to the end of its last. */
static int take_batch(struct pt_replay *replay, char *line, char **newline, const char *end)
{
	char *mark = *newline + 1;
	uint64_t count;
	int found;

	**newline = '\0';
	found = pt_parse_count(line + strlen(PT_BATCH_START), PT_NONE, &count);
	**newline = '\n';
	if (!found) {
		pt_blame(replay->ledger->diag, "the size of the batch is not a number");
		return damaged(replay, replay->lines + 1);
	}
	found = find_batch_end(replay, count, &mark, end);
	if (found <= 0)
		return found;
	replay->lines++;
	for (line = *newline + 1; line < mark; line = *newline + 1) {
		*newline = memchr(line, '\n', (size_t)(mark - line));
		if (take_line(replay, line, *newline) < 0)
			return -1;
	}
	replay->lines++;
	*newline = mark + strlen(PT_BATCH_END);
	return 1;
}

int pt_replay(struct pt_replay *replay, char *bytes, size_t length, size_t *used)
{
	const char *end = bytes + length;

	*used = 0;
	if (replay->lines == 0 &&
	    memcmp(bytes, PT_FORMAT_MAGIC, PT_MIN(length, strlen(PT_FORMAT_MAGIC))) != 0)
		return PT_FAIL(replay->ledger->diag, "%s:1: not a pareto state file", replay->name);
	for (;;) {
		char *line = bytes + *used, *newline;
		int status = find_end(replay, replay->lines + 1, line, end, &newline);

		if (status > 0 && starts_with(line, end, PT_BATCH_START))
			status = take_batch(replay, line, &newline, end);
		else if (status > 0 && take_line(replay, line, newline) < 0)
			return -1;
		if (status <= 0)
			return status;
		*used = (size_t)(newline + 1 - bytes);
	}
}
