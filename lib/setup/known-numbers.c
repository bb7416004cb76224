#include "setup/known-numbers.h"

#include <stdio.h>
#include <string.h>

#include "input/match.h"
#include "table/number-column.h"

/* Room for a list of names in a message that has two. */
#define LIST_SIZE (PT_MESSAGE_MAX / 4)

/* Finds the study's numbers, withdrawn or not, that the list has no column for. */
static size_t find_missing(const struct pt_ledger *ledger, const struct pt_object_list *list,
                           char *missing[PT_CRITERIA_MAX])
{
	size_t count = 0;

	for (size_t i = 0; i < list->columns.n && count < PT_CRITERIA_MAX; i++) {
		pt_id id = pt_names_find(&ledger->criteria, list->columns.at[i].heading);

		if (list->columns.at[i].at == PT_NONE && id != PT_NONE)
			missing[count++] = ledger->criteria.at[id];
	}
	return count;
}

const char *pt_missing_number(const struct pt_ledger *ledger, const struct pt_object_list *list)
{
	char *missing[PT_CRITERIA_MAX];
	size_t count = find_missing(ledger, list, missing);

	for (size_t i = 0; i < count; i++)
		if (ledger->measures[pt_names_find(&ledger->criteria, missing[i])].role == PT_KNOWN)
			return missing[i];
	return NULL;
}

static int refuse_detail(struct pt_diag *diag, const char *file, const char *heading,
                         const char *numbers)
{
	if (!*heading)
		return PT_FAIL(
		    diag,
		    "%s: the numbers beside the names would become details; add a header, with 'name' and then 'detail' or one of the study's numbers: %s",
		    file, numbers);
	return PT_FAIL(
	    diag,
	    "%s: the numbers under '%.200s' would become details; if that is meant, give -m detail=COLUMN, or else head them as one of the study's numbers: %s",
	    file, heading, numbers);
}

int pt_check_spare_columns(const struct pt_ledger *ledger, const struct pt_amendment *amendment)
{
	const struct pt_object_list *list = &amendment->objects;
	char *missing[PT_CRITERIA_MAX], *unread[PT_CRITERIA_MAX];
	char numbers[LIST_SIZE], headings[LIST_SIZE];
	size_t count = 0;

	pt_list_names(missing, find_missing(ledger, list, missing), numbers, sizeof numbers);
	for (size_t i = 0; i < list->spare.n; i++) {
		const struct pt_spare_column *column = &list->spare.at[i];

		if (!pt_spare_has_numbers(column))
			continue;
		if (column->detail)
			return refuse_detail(ledger->diag, list->file, column->heading, numbers);
		if (count < PT_COUNT(unread))
			unread[count++] = column->heading;
	}
	if (count == 0 || amendment->enrolment != PT_ENROL || !pt_missing_number(ledger, list))
		return 0;
	pt_list_names(unread, count, headings, sizeof headings);
	pt_notice(
	    ledger->diag,
	    "%s: the numbers under %s are not read, and no column is headed as the study's %s",
	    list->file, headings, numbers);
	return 0;
}

/* With a comma for thousands, if it can be; 0 for what is no number. */
static double rough_value(const char *text)
{
	struct pt_numeral numeral;
	struct pt_decimal decimal;

	if (!pt_numeral_parse(text, &numeral) ||
	    !pt_numeral_value(&numeral, numeral.point ? '.' : ',', &decimal))
		return 0;
	return decimal.value;
}

static const char *next_cell(const char *cell)
{
	return cell + strlen(cell) + 1;
}

/* Adds the values that cannot have been cut. */
static void add_whole_values(struct pt_extent *extent, const struct pt_listed_column *column,
                             size_t rows)
{
	const char *cell = column->cells.at, *joined = column->joined.at;

	for (size_t row = 0; row < rows; row++) {
		if (!*joined)
			pt_extent_add(extent, rough_value(cell));
		cell = next_cell(cell);
		joined = next_cell(joined);
	}
}

/* Warns if a value seems cut short at a comma.  `known` is that of the study's values. */
static void warn_of_cut_number(const struct pt_diag *diag, const struct pt_object_list *list,
                               const struct pt_listed_column *column, struct pt_extent known)
{
	const char *cell = column->cells.at, *joined = column->joined.at;

	add_whole_values(&known, column, list->names.n);
	for (size_t row = 0; row < list->names.n; row++) {
		double whole = rough_value(joined);
		/* With no value to go by, a detail like 200 is odd enough. */
		bool odd_detail = known.greatest == 0 && column->before_detail;

		if (whole != 0 &&
		    (odd_detail || pt_extent_prefers(&known, whole, rough_value(cell)))) {
			pt_notice(
			    diag,
			    "%s:%zu: taking '%.200s' for %.200s; if it is '%.200s', put quotes around it and any like it",
			    list->file, list->about.at[row].line, cell, column->heading, joined);
			return;
		}
		cell = next_cell(cell);
		joined = next_cell(joined);
	}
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
		cell = next_cell(cell);
	}
	warn_of_cut_number(ledger->diag, list, column, numbers->known);
	return 0;
}

/* Adds the criterion, or changes it.  `known` is NULL if the user did not name it. */
static int define(struct pt_store *store, const struct pt_number_option *known,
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
		cell = next_cell(cell);
	}
	return 0;
}

/* `given` marks the criteria that the amendment has named so far. */
static int add_column(struct pt_store *store, const struct pt_amendment *amendment, size_t i,
                      struct pt_number_column *numbers, const pt_id objects[], bool given[],
                      struct pt_changes *changes)
{
	const struct pt_listed_column *column = &amendment->objects.columns.at[i];
	const struct pt_number_option *known =
	    i < amendment->numbers.n ? &amendment->numbers.at[i] : NULL;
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
