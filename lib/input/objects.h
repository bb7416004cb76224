/* Reading a list or a table of objects. */
#ifndef PT_OBJECTS_H
#define PT_OBJECTS_H

#include "base/names.h"
#include "input/lines.h"

struct pt_listed {
	char *detail;
	size_t line;
};

/* All zero is empty. */
struct pt_object_list {
	const char *file;
	struct pt_names names;
	PT_VEC(struct pt_listed) about;
};

int pt_objects_add(struct pt_diag *diag, struct pt_object_list *list, const char *name,
                   const char *detail, size_t line);

/* map is NULL or name=COLUMN,detail=COLUMN.  Stops at the first fault. */
int pt_objects_read(struct pt_diag *diag, struct pt_object_list *list,
                    const struct pt_source *source, const char *map);
void pt_objects_free(struct pt_object_list *list);

#endif
