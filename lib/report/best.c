#include "report/best.h"

#include <string.h>

#include "base/utf8.h"
#include "report/prose.h"
#include "study/standings.h"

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
	const struct pt_study *study;
	struct pt_standings standings;
	pt_id objects[ROWS];
	size_t rows, total, columns;
	uint32_t top[PT_CRITERIA_MAX]; /* the best rank that any of the total has */
	bool estimates;                /* some of their ranks are */
	pt_text cells[1 + ROWS][COLUMNS];
};

static void pick_rows(struct table *table)
{
	const struct pt_study *study = table->study;

	memset(table->top, 0xff, sizeof table->top);
	for (size_t i = 0; i < table->standings.order.n; i++) {
		pt_id o = table->standings.order.at[i];

		if (study->evidence->gives_chances ? !pt_is_kept(study, o)
		                                   : pt_verdict(study, o) != PT_OPTIMAL)
			continue;
		if (table->total++ < ROWS)
			table->objects[table->rows++] = o;
		for (pt_id c = 0; c < study->criteria; c++)
			if (pt_is_grounded(&table->standings, o, c))
				table->top[c] =
				    PT_MIN(table->top[c], pt_rank_of(&table->standings, o, c).rank);
	}
}

/* The criteria on which it leads the others here; failing that, its best place. */
static int put_best_at(struct table *table, pt_id o, pt_text *cell)
{
	const struct pt_ledger *ledger = table->study->ledger;
	struct pt_rank best = { UINT32_MAX, false };
	const char *best_on = "";

	for (pt_id c = 0; c < table->study->criteria; c++) {
		struct pt_rank rank = pt_rank_of(&table->standings, o, c);
		const char *mark = rank.estimate ? "~" : "";

		if (rank.rank == 0 || !pt_is_grounded(&table->standings, o, c))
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
	const struct pt_study *study = table->study;
	const struct pt_ledger *ledger = study->ledger;
	pt_id o = table->objects[row > 0 ? row - 1 : 0];
	pt_text *cell = table->cells[row];
	char chance[8] = "chance";
	size_t numbers = 0;

	if (row > 0)
		snprintf(chance, sizeof chance, "%5d%%",
		         pt_chance_percent(study->contenders[o].chance));
	if (pt_text_put(study->diag, cell++, row > 0 ? ledger->objects.at[o] : "") < 0 ||
	    (study->evidence->gives_chances && pt_text_put(study->diag, cell++, chance) < 0))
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
		const char *detail =
		    row > 0 ? pt_detail(table->study->ledger, table->objects[row - 1]) : "";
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

int pt_put_best(FILE *out, const struct pt_study *study)
{
	bool so_far = study->evidence->gives_chances && !pt_finished(study);
	struct table table = { .study = study };
	int status;

	if (!so_far && study->count[PT_OPTIMAL] == 0)
		return 0;
	status = pt_standings_init(&table.standings, study);
	if (status == 0)
		pick_rows(&table);
	for (size_t row = 0; row <= table.rows && status == 0; row++)
		status = fill_row(&table, row);
	if (status == 0) {
		if (so_far)
			fputs("\nThe best so far, which would be kept if the study stopped now:\n",
			      out);
		else
			fprintf(out, "\nOptimal (%s):\n", study->evidence->wording->best);
		put_rows(out, &table);
		pt_put_more(out, table.total, ROWS, so_far ? "kept" : "optimal");
		if (table.estimates)
			fputs("  (~ marks an estimate)\n", out);
	}
	for (size_t row = 0; row <= ROWS; row++)
		for (size_t c = 0; c < COLUMNS; c++)
			free(table.cells[row][c].at);
	pt_standings_free(&table.standings);
	return status;
}
