/*
 * A column for each possible answer, of which one is ticked.  Mechanical Turk
 * heads its radio buttons Answer.NAME.VALUE, and others write winner_model_a.
 */
#include <string.h>

#include "input/layout.h"

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

/*
 * Where the choice starts in a simplified heading, or NULL.  A
 * button's default value is cut off.
 */
static const char *label_in(char *heading)
{
	static const char *const prefixes[] = { "answer", "output", "result",
		                                "winner", "choice", "chose" };
	char *dot = strrchr(heading, '.');

	if (dot && strcmp(dot, ".on") == 0)
		*dot = '\0';
	for (size_t i = 0; i < PT_COUNT(prefixes); i++)
		if (starts_with(heading, prefixes[i]))
			return PT_MAX(pt_stem(heading), heading + strlen(prefixes[i]));
	return NULL;
}

/* Likewise under the name that the user gave to the group of columns. */
static const char *label_after(const char *heading, const char *group)
{
	const char *inner = heading + strcspn(heading, ".:");

	if (!starts_with(heading, group) && *inner)
		heading = inner + 1;
	if (!starts_with(heading, group))
		return NULL;
	heading += strlen(group);
	return heading + strspn(heading, ".:");
}

/* Leaves the column's heading in layout->simple, and sets *label to its choice or to NULL. */
static int find_label(struct pt_layout *layout, const struct pt_table *table, pt_id column,
                      const char **label)
{
	const char *group = layout->columns.mapped[PT_FIELD_ANSWER];

	if (pt_simplify(layout->diag, &layout->simple, pt_cell(table, column)) < 0)
		return -1;
	*label = label_in(layout->simple.at);
	if (group && pt_simplify(layout->diag, &layout->other, group) < 0)
		return -1;
	if (group)
		*label = *group ? label_after(layout->simple.at, layout->other.at) : NULL;
	if (column == layout->columns.at[PT_FIELD_LEFT] ||
	    column == layout->columns.at[PT_FIELD_RIGHT])
		*label = NULL;
	return 0;
}

static enum pt_answer meaning(const struct pt_layout *layout, const char *label)
{
	enum pt_answer answer = pt_coded_answer(&layout->codes, label);

	if (answer == PT_NO_ANSWER)
		answer = pt_firm_word(label);
	if (answer == PT_NO_ANSWER)
		answer = pt_side_named(layout, label);
	/* Numbered columns could be questions as well as choices. */
	if (answer == PT_NO_ANSWER && strlen(label) > 1)
		answer = pt_loose_word(label);
	return answer;
}

static size_t count_choices(const struct pt_layout *layout, enum pt_answer answer)
{
	size_t count = 0;

	for (size_t i = 0; i < layout->choices.n; i++)
		count += layout->choices.at[i].answer == answer;
	return count;
}

int pt_find_choices(struct pt_layout *layout, const struct pt_table *table)
{
	layout->choices.n = 0;
	for (pt_id c = 0; c < table->cells.n; c++) {
		struct pt_choice choice = { c, PT_NO_ANSWER };
		const char *label;

		if (find_label(layout, table, c, &label) < 0)
			return -1;
		if (label)
			choice.answer = meaning(layout, label);
		if (choice.answer != PT_NO_ANSWER &&
		    PT_PUSH(layout->diag, layout->choices, choice) < 0)
			return -1;
	}
	if (count_choices(layout, PT_LEFT) > 0 && count_choices(layout, PT_RIGHT) > 0)
		layout->form = PT_CHOICE_COLUMNS;
	return 0;
}

/* A button of the same group whose meaning is unknown would make its rows seem unanswered. */
int pt_check_choices(struct pt_layout *layout, const struct pt_table *table)
{
	const char *known = pt_cell(table, layout->choices.at[0].column);
	size_t group = (size_t)(pt_stem(known) - known);
	bool named_group = strcspn(known, ".:") + 1 < group;

	if (count_choices(layout, PT_LEFT) > 1 || count_choices(layout, PT_RIGHT) > 1) {
		pt_blame(
		    layout->diag,
		    "two groups of columns could be the answer; choose one with -m answer=, and the start of its headings");
		return pt_columns_blame(table);
	}
	for (pt_id c = 0; c < table->cells.n && named_group; c++) {
		const char *label;

		if (find_label(layout, table, c, &label) < 0)
			return -1;
		if (label && strncmp(pt_cell(table, c), known, group) == 0 &&
		    meaning(layout, label) == PT_NO_ANSWER) {
			pt_blame(
			    layout->diag,
			    "the choice in the column '%.200s' is unknown; declare it, as with -V skip=%.200s",
			    pt_cell(table, c), label);
			return pt_table_blame(table, PT_FAILED);
		}
	}
	return 0;
}
