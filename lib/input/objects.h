/* The reader of objects: a list, or a table with details, known numbers or scores. */
#ifndef PT_OBJECTS_H
#define PT_OBJECTS_H

#include "base/names.h"
#include "log/event.h"
#include "table/lines.h"

struct pt_listed {
	char *detail;
	size_t line;
};

/* A column of numbers, as text. */
struct pt_listed_column {
	char *heading;
	bool needed;    /* a table must have it */
	pt_id at;       /* PT_NONE if the table has not */
	pt_text cells;  /* one for each object, each ending in a NUL */
	pt_text joined; /* likewise: 1,200 if the cell is 1 and a comma parts it from 200, or "" */
	bool before_detail;
};

/* A column that nothing asked for. */
struct pt_spare_column {
	char *heading; /* "" without a header */
	pt_id at;
	bool detail;           /* it is taken as that, for want of another */
	size_t numbers, words; /* cells */
};

/* All zero is empty. */
struct pt_object_list {
	const char *file;
	bool of_samples; /* and not of objects; set it before anything is added */
	struct pt_names names;
	PT_VEC(struct pt_listed) about;
	PT_VEC(struct pt_listed_column) columns;
	PT_VEC(struct pt_spare_column) spare; /* noted only if columns are wanted */
	char delimiter;
	/*
	 * Set for a table of scores: objects to look for.  It needs a header with a wanted
	 * column, the names may be in any other, and the rest are added to `columns`.
	 */
	const struct pt_names *scored;
};

int pt_objects_add(struct pt_diag *diag, struct pt_object_list *list, const char *name,
                   const char *detail, size_t line);

/* Before reading: asks for the cells under a heading too. */
int pt_objects_want(struct pt_diag *diag, struct pt_object_list *list, const char *heading,
                    bool needed);

/* map is NULL or name=COLUMN,detail=COLUMN.  Stops at the first fault. */
int pt_objects_read(struct pt_diag *diag, struct pt_object_list *list, const struct pt_input *input,
                    const char *map);
void pt_objects_free(struct pt_object_list *list);

/* Whether numbers are most of what a column has. */
bool pt_spare_has_numbers(const struct pt_spare_column *column);

/* Whether it was read from a table with a wanted column, or a spare one of numbers. */
bool pt_objects_have_values(const struct pt_object_list *list);

#endif
