#include "answers.h"

#include <strings.h>

#include "base/utf8.h"
#include "drive/effect.h"

/* A name has this many even in a narrow window, where the words are wrapped. */
#define NAME_COLUMNS 24

#define WORDS_SIZE (3 * PT_NAME_MAX + 64)

static bool contains(const char *text, const char *part)
{
	for (size_t length = strlen(part); *text; text++)
		if (strncasecmp(text, part, length) == 0)
			return true;
	return false;
}

static bool is_listed(const struct ask *ask, pt_id ballot, const char *search)
{
	const struct pt_ledger *ledger = ask_ledger(ask);
	struct pt_question q = ask_question_of(ask, ballot);

	return pt_is_asked(ledger, q.criterion) &&
	       (contains(ledger->criteria.at[q.criterion], search) ||
	        contains(ledger->objects.at[q.left], search) ||
	        contains(ledger->objects.at[q.right], search));
}

/* If a ballot is its worker's first on a question, their latest there that stands; or PT_NONE. */
static pt_id successor(const struct pt_ledger *ledger, pt_id ballot)
{
	const struct pt_ballot *all = ledger->ballots.at;
	pt_id id, latest = PT_NONE;

	PT_EACH_BALLOT (id, ledger, all[ballot].entry) {
		if (all[id].worker != all[ballot].worker)
			continue;
		if (id < ballot)
			return PT_NONE;
		if (all[id].standing == PT_STANDS &&
		    (latest == PT_NONE || all[latest].answer == PT_SKIP))
			latest = id;
	}
	return latest;
}

void answers_collect(struct ask *ask, answer_list *answers, const char *search)
{
	const struct pt_ledger *ledger = ask_ledger(ask);
	struct answer answer = { 0 };
	pt_id worker;

	ask_check(pt_session_update(ask->session));
	worker = pt_names_find(&ledger->workers, ask->worker);
	answers->n = 0;
	for (pt_id id = 0; id < ledger->ballots.n; id++) {
		if (ledger->ballots.at[id].worker != worker)
			continue;
		answer.ballot = successor(ledger, id);
		if (answer.ballot == PT_NONE)
			continue;
		answer.number++;
		if (is_listed(ask, answer.ballot, search))
			ask_check(PT_PUSH(&cli_diag, *answers, answer));
	}
}

/* The bytes of a name that fit so many columns, with `mark` set to what follows them. */
static int shorten(const char *name, size_t columns, const char **mark)
{
	const char *end = name;

	*mark = "";
	if (pt_width(name) <= columns)
		return (int)strlen(name);
	*mark = "..";
	for (size_t width = strlen(*mark); width < columns;)
		width += pt_code_width(pt_utf8_next(&end));
	return (int)(end - name);
}

/* The better object comes first. */
static void describe(const struct ask *ask, pt_id ballot, char words[WORDS_SIZE])
{
	static const char *const verbs[PT_NO_ANSWER] = { " beats ", " beats ", " ties with ",
		                                         " or " };
	const struct pt_ledger *ledger = ask_ledger(ask);
	struct pt_event vote = pt_ballot_event(ledger, ballot, PT_EVENT_VOTE);
	struct pt_question q = pt_turn(vote.question, vote.answer == PT_RIGHT);
	const char *const names[] = { ledger->criteria.at[q.criterion], ledger->objects.at[q.left],
		                      ledger->objects.at[q.right] };
	const char *const after[] = { ": ", verbs[vote.answer],
		                      vote.answer == PT_SKIP ? "? Skipped" : "" };
	size_t columns = PT_MAX(ask->screen.columns / 3, NAME_COLUMNS), length = 0;

	for (size_t i = 0; i < PT_COUNT(names); i++) {
		const char *mark;
		int shown = shorten(names[i], ask->screen.keys ? columns : SIZE_MAX, &mark);

		length += (size_t)snprintf(words + length, WORDS_SIZE - length, "%.*s%s%s", shown,
		                           names[i], mark, after[i]);
	}
}

void answers_put(struct ask *ask, struct answer answer, bool chosen, size_t rows)
{
	char line[WORDS_SIZE + 64], words[WORDS_SIZE];
	const char *note = "";
	enum pt_effect effect = pt_effect_of(&ask->session->study, answer.ballot);

	if (effect == PT_EFFECT_MADE_TIE)
		note = " (a tie)";
	else if (effect != PT_EFFECT_COUNTS)
		note = " (unused)";
	describe(ask, answer.ballot, words);
	snprintf(line, sizeof line, "%c%3zu%s %s", chosen ? '>' : ' ', answer.number, note, words);
	screen_put(&ask->screen, chosen ? STYLE_CHOSEN : STYLE_PLAIN, line, rows);
}
