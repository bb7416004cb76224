/* Finding the columns of a header by name. */
#ifndef PT_COLUMNS_H
#define PT_COLUMNS_H

#include "input/table.h"

#define PT_FIELDS_MAX 8

/* The column of a field that two columns fit equally well. */
#define PT_TWO_COLUMNS (PT_NONE - 1)

struct pt_field {
	const char *name;
	/*
	 * Its headings, in small letters and without spaces.  A space parts equals
	 * and a comma starts a lesser rank.
	 */
	const char *headings;
	bool output; /* the judge fills it in, so Input.x is only an echo of what was sent */
};

struct pt_columns {
	const struct pt_field *fields;
	size_t n;
	const char *mapped[PT_FIELDS_MAX]; /* the heading that the user gave; "" for no column */
	pt_id at[PT_FIELDS_MAX];           /* PT_NONE if there is none */
	char *map;
	pt_text heading, wanted;
};

/* map is NULL or FIELD=COLUMN,...  Free the columns even if this fails. */
int pt_columns_init(struct pt_diag *diag, struct pt_columns *columns, const struct pt_field *fields,
                    size_t n, const char *map);
void pt_columns_free(struct pt_columns *columns);

/* Sets columns->at as if the table's row were a header. */
int pt_columns_find(struct pt_columns *columns, const struct pt_table *table);

/* Fails if a field has two columns, or none although it was mapped or is one of the first `needed`.
 */
int pt_columns_check(const struct pt_columns *columns, const struct pt_table *table, size_t needed);

/* Whether the user has named a heading. */
bool pt_columns_mapped(const struct pt_columns *columns);

#endif
