#include "input/sheet.h"

#include <stdio.h>
#include <string.h>

#define PREFIX "sheet-"

/* Whether sorted rows hold a row at least so many times. */
static bool holds(const pt_sheet_rows *rows, uint64_t row, size_t times)
{
	size_t low = 0, high = rows->n;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (rows->at[middle] < row)
			low = middle + 1;
		else
			high = middle;
	}
	return low + times <= rows->n && rows->at[low + times - 1] == row;
}

/* How often a ballot's sheet has held that row, up to and including the ballot. */
static size_t occurrence(const struct pt_ledger *ledger, const struct pt_ballot *ballot)
{
	const struct pt_ballot *all = ledger->ballots.at;
	size_t times = 1;

	for (pt_id id = ballot->previous; id != PT_NONE; id = all[id].previous)
		times += all[id].source == ballot->source && all[id].answer == ballot->answer;
	return times;
}

int pt_sheet_identify(const struct pt_ledger *ledger, pt_sheet_rows *rows, bool *continued,
                      char name[PT_SHEET_NAME_SIZE])
{
	size_t *sizes = pt_alloc(ledger->diag, ledger->sources.n, sizeof *sizes), largest = 0;

	if (!sizes)
		return -1;
	PT_SORT(*rows, pt_by_value);
	for (size_t s = 0; s < ledger->sources.n; s++)
		continued[s] = strncmp(ledger->sources.at[s], PREFIX, strlen(PREFIX)) == 0 &&
		               strlen(ledger->sources.at[s]) < PT_SHEET_NAME_SIZE;
	for (size_t id = 0; id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (continued[b->source] && sizes[b->source]++ < rows->n)
			continued[b->source] = holds(
			    rows, pt_sheet_row(ledger->entries.at[b->entry].question, b->answer),
			    occurrence(ledger, b));
	}
	snprintf(name, PT_SHEET_NAME_SIZE, PREFIX "%zu", ledger->ballots.n + 1);
	for (size_t s = 0; s < ledger->sources.n; s++)
		if (continued[s] && sizes[s] > largest) {
			largest = sizes[s];
			snprintf(name, PT_SHEET_NAME_SIZE, "%s", ledger->sources.at[s]);
		}
	free(sizes);
	return 0;
}
