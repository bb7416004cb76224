#include "answers.h"
#include "base/utf8.h"

#define SEARCH_SIZE 64

/* In a narrower window an answer may take more rows than one. */
#define ONE_ROW_COLUMNS 72
#define ANSWER_ROWS 3

struct list {
	answer_list answers;
	char search[SEARCH_SIZE]; /* only answers with this text are listed */
	bool typing;              /* keys go into the search */
	size_t chosen, top;
};

static void change(struct ask *ask, pt_id ballot, enum pt_answer answer)
{
	if (ask_check(pt_change(&ask->session->store, ballot, answer)))
		ask_remark_on_saved(ask, "Changed");
	else
		ask_remark(ask, "That answer stays as it was.");
}

/* With lines, the list is printed, and a later line gives a number from it. */
static void change_by_number(struct ask *ask, const struct list *list, struct ask_command command)
{
	screen_begin(&ask->screen);
	for (size_t i = 0; i < list->answers.n; i++)
		if (command.number == 0) {
			answers_put(ask, list->answers.at[i], false, SIZE_MAX);
		} else if (command.number == list->answers.at[i].number) {
			change(ask, list->answers.at[i].ballot, command.answer);
			return;
		}
	if (command.number == 0)
		puts("\nTo give one anew, type a line such as: change 1 right\n");
	else
		pt_notice(&cli_diag, "stdin:%zu: you have no answer %zu; change alone lists them",
		          ask->lines.line, command.number);
}

static void put_heading(struct screen *screen, const struct list *list)
{
	char line[SEARCH_SIZE + 64] = "Which answer do you want to change?";

	if (list->typing)
		snprintf(line, sizeof line, "Find: %s_", list->search);
	else if (*list->search)
		snprintf(line, sizeof line, "Your answers with \"%s\"", list->search);
	screen_put(screen, STYLE_ACCENT, line, 2);
	screen_skip_row(screen);
}

/* Returns how many answers make a page. */
static size_t put_list(struct ask *ask, struct list *list)
{
	struct screen *screen = &ask->screen;
	const char *keys = list->typing ? "Type part of a name or criterion, then [enter]"
	                                : "[up] [down] choose [enter] change [/] find [q] back";
	size_t remark_rows, foot, each, page;

	screen_begin(screen);
	remark_rows = PT_MIN(screen_height(ask->remark.at, screen->columns), screen->rows / 4);
	foot = 1 + screen_height(keys, screen->columns) + PT_MAX(remark_rows, 1);
	each = screen->columns < ONE_ROW_COLUMNS ? ANSWER_ROWS : 1;
	put_heading(screen, list);
	page = PT_MAX((screen->rows - PT_MIN(screen->rows, foot)) / each, 1);
	list->top = PT_MIN(list->top, list->chosen);
	list->top = PT_MAX(list->top + page, list->chosen + 1) - page;
	for (size_t i = list->top; i < list->answers.n && i < list->top + page; i++)
		answers_put(ask, list->answers.at[i], i == list->chosen, each);
	if (list->answers.n == 0)
		screen_put(screen, STYLE_DIM, "There are none.", 1);
	screen_skip_row(screen);
	screen_put(screen, STYLE_PLAIN, keys, foot);
	screen_put(screen, ask->warning ? STYLE_ALERT : STYLE_DIM, ask->remark.at, remark_rows);
	fflush(stdout);
	return page;
}

/* The bytes of a character come one at a time, so the search may end in half of one. */
static void type(struct list *list, int key)
{
	size_t length = strlen(list->search);

	if (key == '\n' || key == KEY_UP || key == KEY_DOWN) {
		list->typing = false;
	} else if (key == KEY_ESCAPE) {
		list->typing = false;
		length = 0;
	} else if (key == KEY_ERASE) {
		while (length > 0) {
			list->search[--length] = '\0';
			if (pt_utf8_valid(list->search))
				break;
		}
	} else if (key >= ' ' && key < KEY_REDRAW && length + 1 < SEARCH_SIZE) {
		list->search[length++] = (char)key;
	}
	list->search[length] = '\0';
}

static void ask_again(struct ask *ask, pt_id ballot)
{
	int verb;

	ask_remark(ask, "");
	verb = ask_question(ask, ask_question_of(ask, ballot), ballot).verb;
	if (verb < PT_NO_ANSWER)
		change(ask, ballot, (enum pt_answer)verb);
}

static void change_by_keys(struct ask *ask, struct list *list)
{
	list->chosen = list->answers.n - 1;
	for (;;) {
		size_t page = put_list(ask, list);
		int key = terminal_key();

		if (key == KEY_EOF || (!list->typing && (key == 'q' || key == KEY_ESCAPE)))
			return;
		if (list->typing) {
			type(list, key);
			list->chosen = SIZE_MAX;
			list->top = 0;
		} else if (key == '/') {
			list->typing = true;
			*list->search = '\0';
		} else if (key == '\n' && list->answers.n > 0) {
			ask_again(ask, list->answers.at[list->chosen].ballot);
		} else {
			ask_move(key, &list->chosen, list->answers.n, page);
		}
		answers_collect(ask, &list->answers, list->search);
		list->chosen = PT_MIN(list->chosen, PT_MAX(list->answers.n, 1) - 1);
	}
}

void ask_change(struct ask *ask, struct ask_command command)
{
	struct list list = { 0 };

	answers_collect(ask, &list.answers, "");
	if (list.answers.n == 0)
		ask_warn(ask, "You have no answer to change.");
	else if (ask->screen.keys)
		change_by_keys(ask, &list);
	else
		change_by_number(ask, &list, command);
	free(list.answers.at);
}

void ask_review(struct ask *ask)
{
	struct ask_command command = { .verb = ASK_CHANGE };

	screen_begin(&ask->screen);
	terminal_discard();
	if (ask->screen.keys) {
		ask_change(ask, command);
		return;
	}
	for (; command.verb != ASK_QUIT; command = ask_read(ask)) {
		if (command.verb == ASK_CHANGE)
			ask_change(ask, command);
		else if (command.verb != ASK_REDRAW)
			ask_remark(ask, "Type a line such as change 1 right, or quit to go on.");
		screen_put(&ask->screen, STYLE_PLAIN, ask->remark.at, SIZE_MAX);
		ask_remark(ask, "");
	}
}
