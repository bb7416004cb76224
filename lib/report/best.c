#include "report/best.h"

#include <string.h>

#include "base/utf8.h"
#include "report/prose.h"

#define ROWS 30
#define NUMBERS_SHOWN 4
#define GAP 2

/* A cell that is wider than this pushes the rest of its own row aside, and no other. */
#define WIDEST 28

/* A detail with less room than this goes on a line of its own. */
#define LEAST_DETAIL 16

/* The name, the chance, the known numbers, and what it is best at. */
#define COLUMNS (3 + NUMBERS_SHOWN)

struct table {
	const struct pt_summary *summary;
	size_t rows, columns;
	uint32_t top[PT_CRITERIA_MAX]; /* the best rank that any of the best has */
	bool estimates;                /* some of their ranks are */
	pt_text cells[1 + ROWS][COLUMNS];
};

static uint32_t top_rank(const struct pt_summary *summary, pt_id criterion)
{
	uint32_t top = UINT32_MAX;

	for (size_t i = 0; i < summary->best.n; i++) {
		struct pt_rank rank =
		    pt_rank_of(&summary->standings, summary->best.at[i], criterion);

		if (rank.grounded)
			top = PT_MIN(top, rank.rank);
	}
	return top;
}

/* The criteria on which it leads the others here; failing that, its best place. */
static int put_best_at(struct table *table, pt_id o, pt_text *cell)
{
	const struct pt_ledger *ledger = table->summary->study->ledger;
	struct pt_rank best = { .rank = UINT32_MAX };
	const char *best_on = "";

	for (pt_id c = 0; c < table->summary->study->criteria; c++) {
		struct pt_rank rank = pt_rank_of(&table->summary->standings, o, c);
		const char *mark = rank.estimate ? "~" : "";

		if (rank.rank == 0 || !rank.grounded)
			continue;
		table->estimates |= rank.estimate;
		if (rank.rank == table->top[c] &&
		    pt_text_format(ledger->diag, cell, "%s%s%s", cell->n ? ", " : "", mark,
		                   ledger->criteria.at[c]) < 0)
			return -1;
		if (rank.rank < best.rank) {
			best = rank;
			best_on = ledger->criteria.at[c];
		}
	}
	if (cell->n > 0 || !*best_on)
		return pt_text_put(ledger->diag, cell, "");
	return pt_text_format(ledger->diag, cell, "(%s: no. %s%u)", best_on,
	                      best.estimate ? "~" : "", (unsigned)best.rank);
}

/* Row 0 is the heading. */
static int fill_row(struct table *table, size_t row)
{
	const struct pt_study *study = table->summary->study;
	const struct pt_ledger *ledger = study->ledger;
	pt_id o = table->summary->best.at[row > 0 ? row - 1 : 0];
	pt_text *cell = table->cells[row];
	char chance[8] = "chance";
	size_t numbers = 0;

	if (row > 0)
		snprintf(chance, sizeof chance, "%5d%%",
		         pt_chance_percent(study->contenders[o].chance));
	if (pt_text_put(study->diag, cell++, row > 0 ? ledger->objects.at[o] : "") < 0 ||
	    (table->summary->chances && pt_text_put(study->diag, cell++, chance) < 0))
		return -1;
	for (pt_id c = 0; c < study->criteria && numbers < NUMBERS_SHOWN; c++) {
		const char *value = pt_value_of(ledger, o, c);

		if (value &&
		    pt_text_put(study->diag, cell++, row > 0 ? value : ledger->criteria.at[c]) < 0)
			return -1;
		numbers += value != NULL;
	}
	table->columns = (size_t)(cell - table->cells[row]) + 1;
	return row > 0 ? put_best_at(table, o, cell) : pt_text_put(study->diag, cell, "best at");
}

static void put_detail(FILE *out, const char *detail, size_t used, size_t padding)
{
	size_t room, length;

	if (used + padding + LEAST_DETAIL > PT_COLUMNS) {
		putc('\n', out);
		used = 0;
		padding = 3 * (size_t)GAP;
	}
	room = PT_COLUMNS - used - padding;
	length = pt_wrap(detail, pt_width(detail) > room ? room - strlen("...") : room);
	fprintf(out, "%*s%.*s%s", (int)padding, "", (int)length, detail,
	        detail[length] ? "..." : "");
}

static void put_rows(FILE *out, const struct table *table)
{
	size_t widths[COLUMNS] = { 0 };

	for (size_t row = 0; row <= table->rows; row++)
		for (size_t c = 0; c < table->columns; c++)
			if (pt_width(table->cells[row][c].at) <= WIDEST)
				widths[c] = PT_MAX(widths[c], pt_width(table->cells[row][c].at));
	for (size_t row = 0; row <= table->rows; row++) {
		const char *detail = row > 0 ? pt_detail(table->summary->study->ledger,
		                                         table->summary->best.at[row - 1])
		                             : "";
		size_t used = 0, padding = GAP;

		for (size_t c = 0; c < table->columns; c++) {
			size_t width = pt_width(table->cells[row][c].at);

			fprintf(out, "%*s%s", (int)padding, "", table->cells[row][c].at);
			used += padding + width;
			padding = GAP + widths[c] - PT_MIN(width, widths[c]);
		}
		if (*detail)
			put_detail(out, detail, used, padding);
		putc('\n', out);
	}
}

int pt_put_best(FILE *out, const struct pt_summary *summary)
{
	struct table table = { .summary = summary, .rows = PT_MIN(summary->best.n, ROWS) };
	int status = 0;

	if (table.rows == 0)
		return 0;
	for (pt_id c = 0; c < summary->study->criteria; c++)
		table.top[c] = top_rank(summary, c);
	for (size_t row = 0; row <= table.rows && status == 0; row++)
		status = fill_row(&table, row);
	if (status == 0) {
		if (summary->so_far)
			fputs("\nThe best so far, which would be kept if the study stopped now:\n",
			      out);
		else
			fprintf(out, "\nOptimal (%s):\n", summary->study->evidence->wording->best);
		put_rows(out, &table);
		pt_put_more(out, summary->best.n, ROWS, summary->so_far ? "kept" : "optimal");
		if (table.estimates)
			fputs("  (~ marks an estimate)\n", out);
	}
	for (size_t row = 0; row <= ROWS; row++)
		for (size_t c = 0; c < COLUMNS; c++)
			free(table.cells[row][c].at);
	return status;
}
