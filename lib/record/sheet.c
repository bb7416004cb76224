#include "record/sheet.h"

#include <stdio.h>
#include <string.h>

#define PREFIX "sheet-"

/* How a sheet's first ballots, no more than the table has rows, compare with the table. */
struct likeness {
	bool is_sheet;
	size_t ballots, same_question, same_answer;
};

static size_t count_below(const pt_sheet_rows *rows, uint64_t row)
{
	size_t low = 0, high = rows->n;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (rows->at[middle] < row)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/* The rows that have a question with an answer from first to last. */
static size_t count_rows(const pt_sheet_rows *rows, struct pt_question q, enum pt_answer first,
                         enum pt_answer last)
{
	return count_below(rows, pt_sheet_row(q, last) + 1) -
	       count_below(rows, pt_sheet_row(q, first));
}

/* A row that a sheet has had so many times before must be in the table once more than that. */
static void compare(struct likeness *likeness, const struct pt_ledger *ledger,
                    const pt_sheet_rows *rows, pt_id id)
{
	const struct pt_ballot *all = ledger->ballots.at, *b = &all[id];
	struct pt_event e = pt_ballot_event(ledger, id, PT_EVENT_VOTE);
	size_t questions = 0, answers = 0;

	for (pt_id p = b->previous; p != PT_NONE; p = all[p].previous)
		if (all[p].source == b->source && all[p].turned == b->turned) {
			questions++;
			answers += all[p].answer == b->answer;
		}
	likeness->ballots++;
	likeness->same_question += count_rows(rows, e.question, PT_LEFT, PT_NO_ANSWER) > questions;
	likeness->same_answer += count_rows(rows, e.question, e.answer, e.answer) +
	                             count_rows(rows, e.question, PT_NO_ANSWER, PT_NO_ANSWER) >
	                         answers;
}

static void conclude(struct pt_sheet *sheet, const struct pt_ledger *ledger,
                     const struct likeness *all)
{
	size_t largest = 0, nearest = 0;

	snprintf(sheet->name, sizeof sheet->name, PREFIX "%zu", ledger->ballots.n + 1);
	for (size_t s = 0; s < sheet->sources; s++) {
		const struct likeness *l = &all[s];

		sheet->continued[s] = l->ballots > 0 && l->same_answer == l->ballots;
		if (sheet->continued[s] && l->ballots > largest) {
			largest = l->ballots;
			snprintf(sheet->name, sizeof sheet->name, "%s", ledger->sources.at[s]);
		}
		if (l->same_question == l->ballots && 2 * l->same_answer >= l->ballots)
			nearest = PT_MAX(nearest, l->ballots);
	}
	sheet->edited = nearest > largest;
}

int pt_sheet_identify(struct pt_sheet *sheet, const struct pt_ledger *ledger, pt_sheet_rows *rows)
{
	struct likeness *all = pt_alloc(ledger->diag, ledger->sources.n, sizeof *all);

	sheet->continued = pt_alloc(ledger->diag, ledger->sources.n, sizeof *sheet->continued);
	if (!all || !sheet->continued) {
		free(all);
		return -1;
	}
	sheet->sources = ledger->sources.n;
	PT_SORT(*rows, pt_by_value);
	for (size_t s = 0; s < sheet->sources; s++)
		all[s].is_sheet = strncmp(ledger->sources.at[s], PREFIX, strlen(PREFIX)) == 0 &&
		                  strlen(ledger->sources.at[s]) < PT_SHEET_NAME_SIZE;
	for (pt_id id = 0; id < ledger->ballots.n; id++) {
		struct likeness *likeness = &all[ledger->ballots.at[id].source];

		if (likeness->is_sheet && likeness->ballots < rows->n)
			compare(likeness, ledger, rows, id);
	}
	conclude(sheet, ledger, all);
	free(all);
	return 0;
}
