#include "output/screen.h"

#include "base/utf8.h"

#define BOLD "\033[1m"
#define DIM "\033[2m"
#define ACCENT "\033[1;36m"
#define PLAIN "\033[0m"

/* A narrower window has the two objects one above the other. */
#define SIDE_BY_SIDE 56
#define GUTTER 4

/* The rows that all but the names and details may take. */
#define FRAME_ROWS 12

/* Prints one line's worth of text and steps over it; returns the columns used. */
static size_t put_part(FILE *out, const struct pt_screen *screen, const char *style,
                       const char **text, size_t columns, bool last)
{
	size_t length = pt_wrap(*text, columns), width = 0;
	bool cut = last && (*text)[length] && columns > 3;

	if (cut)
		length = pt_wrap(*text, columns - 3);
	if (length > 0)
		fprintf(out, "%s%.*s%s%s", screen->styled ? style : "", (int)length, *text,
		        cut ? "..." : "", screen->styled ? PLAIN : "");
	for (const char *end = *text + length; *text < end;)
		width += pt_code_width(pt_utf8_next(text));
	return width + (cut ? 3 : 0);
}

/* Wraps one text, or two beside each other, over at most so many rows. */
static void put_block(FILE *out, const struct pt_screen *screen, const char *style,
                      const char *left, const char *right, size_t rows)
{
	size_t columns = right ? (screen->columns - GUTTER) / 2 : screen->columns;

	while (rows-- > 0 && (*left || (right && *right))) {
		size_t used = put_part(out, screen, style, &left, columns, rows == 0);

		if (right && *right) {
			fprintf(out, "%*s", (int)(columns + GUTTER - used), "");
			put_part(out, screen, style, &right, columns, rows == 0);
		}
		putc('\n', out);
	}
}

static void put_objects(FILE *out, const struct pt_screen *screen, const struct pt_ledger *ledger,
                        struct pt_question q)
{
	const char *const styles[] = { DIM, BOLD, "" };
	const char *const texts[][2] = {
		{ "Left", "Right" },
		{ ledger->objects.at[q.left], ledger->objects.at[q.right] },
		{ pt_detail(ledger, q.left), pt_detail(ledger, q.right) },
	};
	bool beside = screen->keys && screen->columns >= SIDE_BY_SIDE;
	size_t spare = screen->rows - PT_MIN(screen->rows, FRAME_ROWS);
	size_t rows = beside ? spare : (spare - PT_MIN(spare, 3)) / 2;

	for (int side = 0; side < (beside ? 1 : 2); side++) {
		for (size_t part = 0; part < PT_COUNT(texts); part++)
			put_block(out, screen, styles[part], texts[part][side],
			          beside ? texts[part][1] : NULL,
			          PT_MAX(part == 1 ? rows / 3 : rows - rows / 3, 1));
		putc('\n', out);
	}
}

void pt_put_screen(FILE *out, const struct pt_screen *screen, const struct pt_study *study,
                   struct pt_question question)
{
	const struct pt_ledger *ledger = study->ledger;
	char line[PT_NAME_MAX + 128];

	snprintf(line, sizeof line, "%zu of %zu decided, %zu vote%s so far. You are %s.",
	         pt_taking_part(study) - study->count[PT_UNDECIDED], pt_taking_part(study),
	         ledger->votes, pt_plural(ledger->votes), screen->worker);
	put_block(out, screen, DIM, line, NULL, 2);
	putc('\n', out);
	snprintf(line, sizeof line, "Which is better on %s?",
	         ledger->criteria.at[question.criterion]);
	put_block(out, screen, ACCENT, line, NULL, PT_MAX(screen->rows / 8, 2));
	putc('\n', out);
	put_objects(out, screen, ledger, question);
	put_block(out, screen, "",
	          screen->keys ? "[l]eft [r]ight [t]ie [s]kip [u]ndo [q]uit"
	                       : "Answer left, right, tie, skip, undo or quit.",
	          NULL, 3);
	put_block(out, screen, DIM, screen->remark, NULL, 1);
}
