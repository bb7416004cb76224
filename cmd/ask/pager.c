#include "ask.h"
#include "base/utf8.h"
#include "study/standings.h"

struct paragraph {
	enum style style;
	const char *text; /* "" for an empty row */
};

/* Rows of their own at the foot: an empty one, and the keys. */
#define FOOT_ROWS 2

static const struct paragraph help_for_keys[] = {
	{ STYLE_BOLD, "Answers" },
	{ STYLE_PLAIN, "l  the left one is better; also 1, or the left arrow" },
	{ STYLE_PLAIN, "r  the right one is better; also 2, or the right arrow" },
	{ STYLE_PLAIN, "t  a tie: equal, or not to be compared; also =, or the down arrow" },
	{ STYLE_PLAIN, "s  skip: you cannot say; it comes back at the end; also ?" },
	{ STYLE_PLAIN, "" },
	{ STYLE_BOLD, "Other keys" },
	{ STYLE_PLAIN, "u  undo your last answer, and be asked again" },
	{ STYLE_PLAIN, "c  change any earlier answer, and keep those since" },
	{ STYLE_PLAIN, "d  details: the names and descriptions whole, and any known numbers" },
	{ STYLE_PLAIN, "q  quit; each answer is saved at once, so you can go on later" },
	{ STYLE_PLAIN, "" },
	{ STYLE_PLAIN, "Judge only by the criterion in the question. The progress is an estimate, "
	               "and an answer that surprises can set it back." },
};

static const struct paragraph help_for_lines[] = {
	{ STYLE_PLAIN, "Type one of these on a line, or its first letter:" },
	{ STYLE_PLAIN, "  left, right      that one is better" },
	{ STYLE_PLAIN, "  tie              they are equal, or not to be compared" },
	{ STYLE_PLAIN, "  skip             you cannot say" },
	{ STYLE_PLAIN, "  undo             withdraw your last answer, and be asked again" },
	{ STYLE_PLAIN, "  change           list your answers, with numbers" },
	{ STYLE_PLAIN, "  change 3 right   give one of them anew, and keep those since" },
	{ STYLE_PLAIN, "  details          the two objects, with any known numbers" },
	{ STYLE_PLAIN, "  quit             each answer is saved at once" },
};

bool ask_move(int key, size_t *position, size_t count, size_t page)
{
	size_t last = count - PT_MIN(count, 1);

	if (key == KEY_UP || key == 'k')
		*position -= PT_MIN(*position, 1);
	else if (key == KEY_DOWN || key == 'j')
		*position += 1;
	else if (key == KEY_PAGE_UP || key == 'b')
		*position -= PT_MIN(*position, page);
	else if (key == KEY_PAGE_DOWN || key == ' ')
		*position += page;
	else if (key == KEY_HOME || key == 'g')
		*position = 0;
	else if (key == KEY_END || key == 'G')
		*position = last;
	else if (key != KEY_REDRAW)
		return false;
	*position = PT_MIN(*position, last);
	return true;
}

/* Prints at most `rows` rows from row `top` on, and returns how many there are in all. */
static size_t put_rows(struct screen *screen, const struct paragraph paragraphs[], size_t count,
                       size_t top, size_t rows)
{
	char part[PT_DETAIL_MAX + 1];
	size_t row = 0;

	for (size_t i = 0; i < count; i++) {
		const char *text = paragraphs[i].text;

		do {
			size_t length = pt_wrap(text, screen->columns);
			bool shown = row >= top && row - top < rows;

			snprintf(part, sizeof part, "%.*s", (int)length, text);
			if (shown && length > 0)
				screen_put(screen, paragraphs[i].style, part, 1);
			else if (shown)
				screen_skip_row(screen);
			text += length;
			row++;
		} while (*text);
	}
	return row;
}

/* Draws a window's worth, and returns how many rows could be the top one. */
static size_t put_window(struct screen *screen, const struct paragraph paragraphs[], size_t count,
                         size_t top, size_t *page)
{
	const char *keys = "[q] back";
	size_t total, tops;

	screen_begin(screen);
	*page = PT_MAX(screen->rows, FOOT_ROWS + 1) - FOOT_ROWS;
	total = put_rows(screen, paragraphs, count, top, *page);
	tops = total - PT_MIN(total, *page) + 1;
	if (top + 1 < tops)
		keys = "[space] more [q] back";
	else if (top > 0)
		keys = "End. [b] up [q] back";
	screen_skip_row(screen);
	screen_put(screen, STYLE_ACCENT, keys, 1);
	fflush(stdout);
	return tops;
}

/* Any key that does not scroll leaves, and is no answer. */
static void show(struct screen *screen, const struct paragraph paragraphs[], size_t count)
{
	size_t top = 0, tops, page;

	if (!screen->keys) {
		screen_skip_row(screen);
		put_rows(screen, paragraphs, count, 0, SIZE_MAX);
		screen_skip_row(screen);
		return;
	}
	do
		tops = put_window(screen, paragraphs, count, top, &page);
	while (ask_move(terminal_key(), &top, tops, page));
}

void ask_show_help(struct ask *ask)
{
	if (ask->screen.keys)
		show(&ask->screen, help_for_keys, PT_COUNT(help_for_keys));
	else
		show(&ask->screen, help_for_lines, PT_COUNT(help_for_lines));
}

static void list_numbers(const struct pt_ledger *ledger, pt_id object, pt_text *text)
{
	ask_check(pt_text_put(&cli_diag, text, ""));
	for (pt_id c = 0; c < ledger->criteria.n && !ledger->about.at[object].outside; c++)
		if (pt_value_of(ledger, object, c))
			ask_check(pt_text_format(&cli_diag, text, "%s%s: %s", text->n ? "; " : "",
			                         ledger->criteria.at[c],
			                         pt_value_of(ledger, object, c)));
}

void ask_show_details(struct ask *ask, struct pt_question question)
{
	static const char *const headings[] = { "Left", "Right" };
	const struct pt_ledger *ledger = ask_ledger(ask);
	const pt_id objects[] = { question.left, question.right };
	struct paragraph paragraphs[2 * 5]; /* a gap, heading, name, numbers and detail for each */
	pt_text numbers[2] = { 0 };
	size_t n = 0;

	for (size_t i = 0; i < 2; i++) {
		const char *detail = pt_detail(ledger, objects[i]);

		list_numbers(ledger, objects[i], &numbers[i]);
		if (i > 0)
			paragraphs[n++] = (struct paragraph){ STYLE_PLAIN, "" };
		paragraphs[n++] = (struct paragraph){ STYLE_DIM, headings[i] };
		paragraphs[n++] = (struct paragraph){ STYLE_BOLD, ledger->objects.at[objects[i]] };
		if (numbers[i].n > 0)
			paragraphs[n++] = (struct paragraph){ STYLE_PLAIN, numbers[i].at };
		if (*detail)
			paragraphs[n++] = (struct paragraph){ STYLE_PLAIN, detail };
	}
	show(&ask->screen, paragraphs, n);
	free(numbers[0].at);
	free(numbers[1].at);
}
