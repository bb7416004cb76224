/* A table of scores: a column of names, and one for each criterion. */
#ifndef PT_SCORES_H
#define PT_SCORES_H

#include "input/match.h"
#include "table/number-column.h"
#include "table/table.h"

struct pt_score_cell {
	size_t text;  /* its place in the texts */
	double value; /* NAN until it is first used */
};

/* All zero is empty. */
struct pt_scores {
	const char *file;
	char decimal_mark; /* may be set before reading; 0 to go by the cells */
	struct pt_names rows, columns;
	struct pt_matcher row_matcher, column_matcher;
	struct pt_number_column *numbers;   /* by column */
	PT_VEC(struct pt_score_cell) cells; /* by row, then column */
	PT_VEC(size_t) lines;               /* by row */
	pt_text texts;
	char headings[PT_HEADINGS_SIZE];
};

/* Rows and columns that the study lacks are kept, since it may grow. */
int pt_scores_read(struct pt_scores *scores, const struct pt_ledger *ledger,
                   const struct pt_input *input);
int pt_score_of(struct pt_scores *scores, const struct pt_ledger *ledger, pt_id criterion,
                pt_id object, double *score);
void pt_scores_free(struct pt_scores *scores);

#endif
