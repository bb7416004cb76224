#include "input/objects.h"

#include <string.h>

int pt_objects_add(struct pt_diag *diag, struct pt_object_list *list, const char *name,
                   const char *detail, size_t line)
{
	struct pt_listed listed = { NULL, line };
	pt_id id = pt_names_find(&list->names, name);

	if (!*name)
		return PT_FAIL(diag, "the object name is empty");
	if (id != PT_NONE)
		return PT_FAIL(diag, "duplicate object '%.200s', first on line %zu", name,
		               list->about.at[id].line);
	if (list->names.n == PT_OBJECTS_MAX)
		return PT_FAIL(diag, "too many objects: the limit is %d", PT_OBJECTS_MAX);
	if (pt_check_text(diag, "object name", name, PT_NAME_MAX) < 0 ||
	    PT_RESERVE(diag, list->about, list->about.n + 1) < 0)
		return -1;
	listed.detail = pt_copy(diag, detail);
	if (!listed.detail)
		return -1;
	list->about.at[list->about.n++] = listed;
	/* A description may run over lines in its cell, but is shown on one. */
	for (char *s = listed.detail; (s = strpbrk(s, "\t\n"));)
		*s = ' ';
	if (pt_check_text(diag, "detail", listed.detail, PT_DETAIL_MAX) < 0)
		return -1;
	return pt_names_add(diag, &list->names, name, &id);
}

int pt_objects_want(struct pt_diag *diag, struct pt_object_list *list, const char *heading,
                    bool needed)
{
	struct pt_listed_column column = { .heading = pt_copy(diag, heading),
		                           .needed = needed,
		                           .at = PT_NONE };

	if (!column.heading || PT_PUSH(diag, list->columns, column) < 0) {
		free(column.heading);
		return -1;
	}
	return 0;
}

bool pt_spare_has_numbers(const struct pt_spare_column *column)
{
	return column->numbers > 0 && column->numbers >= column->words;
}

bool pt_objects_have_values(const struct pt_object_list *list)
{
	for (size_t i = 0; i < list->columns.n; i++)
		if (list->columns.at[i].at != PT_NONE)
			return true;
	for (size_t i = 0; i < list->spare.n; i++)
		if (pt_spare_has_numbers(&list->spare.at[i]))
			return true;
	return false;
}

void pt_objects_free(struct pt_object_list *list)
{
	pt_names_free(&list->names);
	for (size_t i = 0; i < list->about.n; i++)
		free(list->about.at[i].detail);
	free(list->about.at);
	for (size_t i = 0; i < list->columns.n; i++) {
		free(list->columns.at[i].heading);
		free(list->columns.at[i].cells.at);
		free(list->columns.at[i].joined.at);
	}
	free(list->columns.at);
	for (size_t i = 0; i < list->spare.n; i++)
		free(list->spare.at[i].heading);
	free(list->spare.at);
}
