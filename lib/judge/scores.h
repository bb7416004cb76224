/* A table of scores: names in the first column, and a column for each criterion. */
#ifndef PT_SCORES_H
#define PT_SCORES_H

#include "input/lines.h"
#include "input/match.h"
#include "log/ledger.h"

/* All zero is empty. */
struct pt_scores {
	const char *file;
	struct pt_names rows, columns;
	struct pt_matcher row_matcher, column_matcher;
	PT_VEC(double) values; /* by row, then column; NAN where a cell is not a number */
	PT_VEC(size_t) lines;  /* by row */
};

/* Rows and columns that the study lacks are kept, since it may grow. */
int pt_scores_read(struct pt_scores *scores, const struct pt_ledger *ledger,
                   const struct pt_source *source);
int pt_score_of(struct pt_scores *scores, const struct pt_ledger *ledger, pt_id criterion,
                pt_id object, double *score);
void pt_scores_free(struct pt_scores *scores);

#endif
