#include "log/format.h"

#include <string.h>

static const char *const kinds[PT_EVENT_KINDS] = {
	"set",    "criterion", "object",  "outside", "vote",  "skip",    "repeat",
	"reject", "withdraw",  "reserve", "release", "check", "uncheck",
};

/*
 * The fields after the kind, a letter each: time, name, detail, criterion,
 * left, right, answer, until, worker, source.
 */
static const char *const layouts[PT_EVENT_KINDS] = {
	"tnd",     "tn",      "tnd",    "tnd",   "tclraws", "tclraws", "tclraws",
	"tclraws", "tclraws", "tclruw", "tclrw", "tclra",   "tclr",
};

static const char *field_text(const struct pt_ledger *ledger, const struct pt_event *event,
                              char field, char buffer[PT_TIME_SIZE])
{
	switch (field) {
	case 'n':
		return event->name;
	case 'd':
		return event->detail;
	case 'c':
		return ledger->criteria.at[event->question.criterion];
	case 'l':
		return ledger->objects.at[event->question.left];
	case 'r':
		return ledger->objects.at[event->question.right];
	case 'a':
		return pt_answer_names[event->answer];
	case 'w':
		return event->worker;
	case 's':
		return event->source;
	default:
		pt_format_time(field == 't' ? event->time : event->until, buffer);
		return buffer;
	}
}

int pt_format_event(const struct pt_ledger *ledger, const struct pt_event *event, pt_text *text)
{
	char buffer[PT_TIME_SIZE];

	if (pt_text_put(ledger->diag, text, kinds[event->kind]) < 0)
		return -1;
	for (const char *field = layouts[event->kind]; *field; field++)
		if (pt_text_put(ledger->diag, text, "\t") < 0 ||
		    pt_text_put(ledger->diag, text, field_text(ledger, event, *field, buffer)) < 0)
			return -1;
	while (text->at[text->n - 1] == '\t')
		text->n--;
	return pt_text_put(ledger->diag, text, "\n");
}

/* Fields missing from the end of a line are empty. */
static const char *cut_field(char **rest)
{
	char *field = *rest, *end = field + strcspn(field, "\t");

	*rest = *end ? end + 1 : end;
	*end = '\0';
	return field;
}

static int find(const struct pt_ledger *ledger, const struct pt_names *names, const char *text,
                pt_id *id)
{
	*id = pt_names_find(names, text);
	if (*id == PT_NONE)
		return PT_FAIL(ledger->diag, "unknown %s '%.200s'",
		               names == &ledger->criteria ? "criterion" : "object", text);
	return 0;
}

static int parse_answer(const struct pt_ledger *ledger, const char *text, struct pt_event *event)
{
	int answer = pt_lookup(text, pt_answer_names, PT_NO_ANSWER);
	bool never_skip = event->kind == PT_EVENT_VOTE || event->kind == PT_EVENT_CHECK;

	if (answer < 0 || (answer == PT_SKIP ? never_skip : event->kind == PT_EVENT_SKIP))
		return PT_FAIL(ledger->diag, "'%.200s' is no answer for a %s", text,
		               kinds[event->kind]);
	event->answer = (enum pt_answer)answer;
	return 0;
}

static int parse_field(const struct pt_ledger *ledger, char field, const char *text,
                       struct pt_event *event)
{
	switch (field) {
	case 'n':
		event->name = text;
		return 0;
	case 'd':
		event->detail = text;
		return 0;
	case 'c':
		return find(ledger, &ledger->criteria, text, &event->question.criterion);
	case 'l':
		return find(ledger, &ledger->objects, text, &event->question.left);
	case 'r':
		return find(ledger, &ledger->objects, text, &event->question.right);
	case 'a':
		return parse_answer(ledger, text, event);
	case 'w':
		event->worker = text;
		return 0;
	case 's':
		event->source = text;
		return 0;
	default:
		if (!pt_parse_time(text, field == 't' ? &event->time : &event->until))
			return PT_FAIL(ledger->diag, "'%.200s' is not a time", text);
		return 0;
	}
}

int pt_parse_event(const struct pt_ledger *ledger, char *line, struct pt_event *event)
{
	const char *name = cut_field(&line);
	int kind = pt_lookup(name, kinds, PT_EVENT_KINDS);

	if (kind < 0)
		return PT_FAIL(ledger->diag, "unknown record '%.200s'", name);
	*event = (struct pt_event){ .kind = (enum pt_event_kind)kind };
	for (const char *field = layouts[kind]; *field; field++)
		if (parse_field(ledger, *field, cut_field(&line), event) < 0)
			return -1;
	return *line ? PT_FAIL(ledger->diag, "too many fields for a %s", name) : 0;
}
