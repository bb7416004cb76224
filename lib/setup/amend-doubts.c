/* Signs that a table of values is not read as it was meant. */
#include <string.h>

#include "setup/amend-parts.h"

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

void pt_warn_of_cut_number(const struct pt_diag *diag, const struct pt_object_list *list,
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
