/* What to tell of a header that is understood in part, or not at all. */
#include <string.h>

#include "input/layout.h"

static bool speaks_of_workers(const char *heading)
{
	static const char *const parts[] = { "worker",   "judge",    "rater",       "annotator",
		                             "voter",    "user",     "participant", "subject",
		                             "observer", "reviewer", "respondent",  "session",
		                             "assessor", "listener", "person",      "email" };

	/* Our own column, echoed back, says whom a question was meant for. */
	if (strcmp(pt_stem(heading), "worker") == 0 || strstr(heading, "judgement"))
		return false;
	for (size_t i = 0; i < PT_COUNT(parts); i++)
		if (strstr(heading, parts[i]))
			return true;
	return false;
}

static bool is_read(const struct pt_layout *layout, pt_id column)
{
	for (size_t f = 0; f <= PT_FIELD_ASSIGNMENT; f++)
		if (layout->columns.at[f] == column)
			return true;
	return false;
}

int pt_layout_warn(struct pt_layout *layout, const struct pt_table *table)
{
	const char *file = table->lines.input.name;
	bool has_status =
	    pt_has_field(layout, PT_FIELD_STATUS) || layout->columns.mapped[PT_FIELD_STATUS];
	bool has_worker = layout->worker_is_given || pt_has_field(layout, PT_FIELD_WORKER) ||
	                  layout->columns.mapped[PT_FIELD_WORKER];
	bool guessed = layout->worker_is_guessed;

	for (pt_id c = 0; c < table->cells.n; c++) {
		const char *heading = pt_cell(table, c);

		if (is_read(layout, c))
			continue;
		if (pt_simplify(layout->diag, &layout->simple, heading) < 0)
			return -1;
		if (guessed && pt_fits_field(&layout->columns.fields[PT_FIELD_OTHER_WORKER],
		                             layout->simple.at)) {
			pt_notice(
			    layout->diag,
			    "%s:%zu: taking the workers from the column '%.200s', and not from '%.200s'; choose with -m worker=COLUMN",
			    file, table->line, pt_cell(table, layout->columns.at[PT_FIELD_WORKER]),
			    heading);
			guessed = false;
		}
		if (!has_worker && speaks_of_workers(layout->simple.at)) {
			pt_notice(
			    layout->diag,
			    "%s:%zu: the column '%.200s' is not read; if it names the workers, give -m worker='%.200s', and if not, -m worker=",
			    file, table->line, heading, heading);
			has_worker = true;
		}
		if (!has_status && strcmp(layout->simple.at, "valid") == 0)
			pt_notice(
			    layout->diag,
			    "%s:%zu: the column '%.200s' is not read; to reject the rows where it is false, give -m status=valid, and if not, -m status=",
			    file, table->line, heading);
	}
	return 0;
}

int pt_layout_refuse(const struct pt_table *table)
{
	return PT_FAIL(
	    table->lines.diag,
	    "%s:%zu: this header is not understood; its columns are %s; name them with -m left=COLUMN,right=COLUMN,answer=COLUMN, or -m winner=COLUMN,loser=COLUMN",
	    table->lines.input.name, table->widest.line, table->widest.headings);
}
