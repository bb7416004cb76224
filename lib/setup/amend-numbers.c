/* Criteria that are known numbers, and their values, to events. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"
#include "setup/amend-parts.h"

static bool is_direction(const char *word, size_t length)
{
	return (length == strlen("high") && strncasecmp(word, "high", length) == 0) ||
	       (length == strlen("low") && strncasecmp(word, "low", length) == 0);
}

int pt_amend_number(struct pt_diag *diag, struct pt_amendment *amendment, char *text)
{
	struct pt_known known = { 0 };
	char *direction = NULL, *end;

	/* A heading may have colons of its own. */
	for (char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':'))
		if (is_direction(colon + 1, strcspn(colon + 1, ":")))
			direction = colon + 1;
	if (!direction)
		return PT_FAIL(
		    diag,
		    "say which end of '%.200s' is better: -n takes COLUMN:high or COLUMN:low, and optionally :MARGIN",
		    text);
	end = direction + strcspn(direction, ":");
	direction[-1] = '\0';
	known.name = pt_trim(text);
	known.low = *direction == 'l' || *direction == 'L';
	known.margin = *end ? pt_trim(end + 1) : NULL;
	if (!*known.name)
		return PT_FAIL(diag, "the column for -n is empty");
	if (PT_PUSH(diag, amendment->numbers, known) < 0)
		return -1;
	return pt_objects_want(diag, &amendment->objects, known.name, true);
}

/* One that was withdrawn is still no detail. */
static bool is_number(const struct pt_criterion *criterion)
{
	return criterion->role == PT_KNOWN ||
	       (criterion->role == PT_RETIRED && criterion->values.n > 0);
}

int pt_amend_expect_values(struct pt_amendment *amendment, const struct pt_ledger *ledger)
{
	struct pt_matcher matcher = pt_criterion_matcher(ledger);
	bool named[PT_CRITERIA_MAX] = { false };
	int status = 0;

	for (size_t i = 0; i < amendment->numbers.n && status == 0; i++) {
		pt_id id = PT_NONE;

		status = pt_match_quietly(&matcher, amendment->numbers.at[i].name, &id);
		if (id < ledger->criteria.n)
			named[id] = true;
	}
	pt_matcher_free(&matcher);
	for (size_t c = 0; c < ledger->criteria.n && status == 0; c++)
		if (is_number(&ledger->measures[c]) && !named[c])
			status = pt_objects_want(ledger->diag, &amendment->objects,
			                         ledger->criteria.at[c], false);
	return status;
}

/* The fewest digits that every double keeps, so a margin comes back as it was given. */
static void print_margin(double margin, struct pt_decimal *decimal)
{
	snprintf(decimal->text, sizeof decimal->text, "%.15g", margin);
	decimal->value = margin;
}

int pt_restore_number(struct pt_store *store, pt_id criterion)
{
	const struct pt_criterion *was = &store->ledger.measures[criterion];
	char unit[PT_UNIT_MAX + 1];
	struct pt_decimal margin;

	print_margin(was->margin, &margin);
	snprintf(unit, sizeof unit, "%s", was->unit ? was->unit : "");
	return pt_store_add(
	    store, (struct pt_event){ PT_EVENT_NUMBER, .name = store->ledger.criteria.at[criterion],
	                              .detail = unit, .value = margin.text, .low = was->low });
}

/* The criterion that a column is for, or PT_NONE for a new one. */
static int find_criterion(const struct pt_ledger *ledger, const char *heading, pt_id *id)
{
	struct pt_matcher matcher = pt_criterion_matcher(ledger);
	int status = pt_match_quietly(&matcher, heading, id);

	if (status == 0 && *id == PT_AMBIGUOUS)
		status = pt_match(&matcher, heading, id);
	pt_matcher_free(&matcher);
	return status;
}

static int observe(const struct pt_ledger *ledger, const struct pt_object_list *list, size_t i,
                   struct pt_number_column *numbers)
{
	const struct pt_listed_column *column = &list->columns.at[i];
	const char *cell = column->cells.at;
	pt_id id;

	numbers->name = column->heading;
	if (find_criterion(ledger, column->heading, &id) < 0)
		return -1;
	for (size_t o = 0; id != PT_NONE && o < ledger->measures[id].values.n; o++) {
		const struct pt_value *value = &ledger->measures[id].values.at[o];

		if (value->text)
			pt_number_column_recall(numbers, value->text, value->number);
	}
	for (size_t row = 0; column->at != PT_NONE && row < list->names.n; row++) {
		pt_number_column_observe(numbers, cell, list->about.at[row].line);
		cell += strlen(cell) + 1;
	}
	pt_warn_of_cut_number(ledger->diag, list, column, numbers->known);
	return 0;
}

/* Adds the criterion, or changes it.  `known` is NULL if the user did not name it. */
static int define(struct pt_store *store, const struct pt_known *known,
                  const struct pt_number_column *numbers, pt_id *id)
{
	const struct pt_ledger *ledger = &store->ledger;
	struct pt_event event = { PT_EVENT_NUMBER, .name = numbers->name, .detail = numbers->unit };
	struct pt_criterion was = { .role = PT_ASKED };
	struct pt_decimal margin;

	if (*id != PT_NONE) {
		was = ledger->measures[*id];
		event.name = ledger->criteria.at[*id];
	}
	if (*id != PT_NONE && was.role == PT_ASKED)
		pt_notice(ledger->diag,
		          "'%.200s' becomes a known number; its votes no longer count", event.name);
	print_margin(was.margin, &margin);
	if (known && known->margin &&
	    pt_number_column_margin(ledger->diag, numbers, known->margin, &margin) < 0)
		return -1;
	event.value = margin.text;
	event.low = known ? known->low : was.low;
	if (was.role == PT_KNOWN && was.low == event.low && was.margin == margin.value &&
	    pt_same_unit(was.unit ? was.unit : "", numbers->unit))
		return 0;
	if (*id == PT_NONE)
		*id = (pt_id)ledger->criteria.n;
	return pt_store_add(store, event);
}

static int add_value(struct pt_store *store, struct pt_question of, const char *cell,
                     const struct pt_decimal *decimal, struct pt_changes *changes)
{
	const struct pt_ledger *ledger = &store->ledger;
	const struct pt_criterion *criterion = &ledger->measures[of.criterion];
	bool had = of.left < criterion->values.n && criterion->values.at[of.left].text;
	struct pt_event event = { PT_EVENT_VALUE, .question = of, .value = decimal->text };

	if (had && criterion->values.at[of.left].number == decimal->value)
		return 0;
	if (of.left < changes->old)
		pt_note_change(changes, had ? PT_VALUE_CHANGED : PT_VALUE_ADDED,
		               ledger->objects.at[of.left], ledger->criteria.at[of.criterion]);
	event.detail = strcmp(cell, decimal->text) == 0 ? "" : cell;
	return pt_store_add(store, event);
}

static int add_values(struct pt_store *store, const struct pt_object_list *list, const char *cell,
                      struct pt_number_column *numbers, pt_id criterion, const pt_id objects[],
                      struct pt_changes *changes)
{
	struct pt_diag *diag = store->ledger.diag;

	for (size_t row = 0; row < list->names.n; row++) {
		size_t line = list->about.at[row].line;
		struct pt_decimal decimal;

		if (pt_number_column_read(diag, numbers, cell, line, &decimal) < 0)
			return -1;
		if (add_value(store, (struct pt_question){ criterion, objects[row], 0 }, cell,
		              &decimal, changes) < 0)
			return PT_FAIL_AT(diag, list->file, line);
		cell += strlen(cell) + 1;
	}
	return 0;
}

/* `given` marks the criteria that the amendment has named so far. */
static int add_column(struct pt_store *store, const struct pt_amendment *amendment, size_t i,
                      struct pt_number_column *numbers, const pt_id objects[], bool given[],
                      struct pt_changes *changes)
{
	const struct pt_listed_column *column = &amendment->objects.columns.at[i];
	const struct pt_known *known = i < amendment->numbers.n ? &amendment->numbers.at[i] : NULL;
	const struct pt_ledger *ledger = &store->ledger;
	pt_id id;

	if (find_criterion(ledger, column->heading, &id) < 0)
		return -1;
	if (!known && (column->at == PT_NONE || id == PT_NONE))
		return 0;
	if (!known && ledger->measures[id].role != PT_KNOWN) {
		pt_notice(ledger->diag,
		          "'%.200s' is withdrawn, so its column is not read; -c brings it back",
		          column->heading);
		return 0;
	}
	if (known && id != PT_NONE &&
	    (given[id] || pt_names_find(&amendment->criteria, ledger->criteria.at[id]) != PT_NONE))
		return PT_FAIL(ledger->diag,
		               "duplicate criterion '%.200s': name it once, with -c or with -n",
		               column->heading);
	if (define(store, known, numbers, &id) < 0)
		return -1;
	given[id] = true;
	if (column->at == PT_NONE)
		return 0;
	return add_values(store, &amendment->objects, column->cells.at, numbers, id, objects,
	                  changes);
}

int pt_add_numbers(struct pt_store *store, const struct pt_amendment *amendment,
                   const pt_id objects[], struct pt_changes *changes)
{
	const struct pt_object_list *list = &amendment->objects;
	struct pt_number_style style = { list->file, list->delimiter, amendment->decimal_mark,
		                         false };
	struct pt_number_column *columns =
	    pt_alloc(store->ledger.diag, list->columns.n, sizeof *columns);
	bool given[PT_CRITERIA_MAX] = { false };
	int status = columns ? 0 : -1;

	for (size_t i = 0; i < list->columns.n && status == 0; i++)
		status = observe(&store->ledger, list, i, &columns[i]);
	if (status == 0)
		pt_number_column_settle(columns, list->columns.n, style);
	for (size_t i = 0; i < list->columns.n && status == 0; i++)
		status = add_column(store, amendment, i, &columns[i], objects, given, changes);
	free(columns);
	return status;
}
