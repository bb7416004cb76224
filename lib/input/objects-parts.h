/* What the files that read objects share. */
#ifndef PT_OBJECTS_PARTS_H
#define PT_OBJECTS_PARTS_H

#include "input/objects.h"
#include "table/columns.h"

enum pt_object_field { PT_FIELD_NAME, PT_FIELD_DETAIL, PT_OBJECT_FIELDS };

struct pt_object_reader {
	struct pt_diag *diag;
	struct pt_object_list *list;
	struct pt_table table;
	struct pt_columns columns;
	bool csv, tabular; /* by the file's name */
	size_t width;      /* of the header; 0 without one */
};

/* Decides between a table and a plain list, and finds the columns. */
int pt_objects_begin(struct pt_object_reader *reader, const char *map);

/* Notes a column that nothing asked for.  It must be known by then which has the detail. */
int pt_objects_note_spare(struct pt_object_reader *reader, pt_id at, const char *heading);

/* Keeps the row's cells of the wanted columns, and counts those of the spare ones. */
int pt_objects_take_numbers(struct pt_object_reader *reader);

#endif
