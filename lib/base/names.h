/* Distinct strings, numbered in the order of their arrival. */
#ifndef PT_NAMES_H
#define PT_NAMES_H

#include "base/index.h"

/* All zero is empty. */
struct pt_names {
	char **at;
	size_t n, cap;
	struct pt_index index;
};

/* The number of exactly this name, or PT_NONE. */
pt_id pt_names_find(const struct pt_names *names, const char *name);

/* Finds the name, or adds a copy of it. */
int pt_names_add(struct pt_diag *diag, struct pt_names *names, const char *name, pt_id *id);

/* Gives a number a name that no other has. */
int pt_names_replace(struct pt_diag *diag, struct pt_names *names, pt_id id, const char *name);

void pt_names_free(struct pt_names *names);

/* Fails, calling the text `what`, unless it is UTF-8 of at most max bytes without controls. */
int pt_check_text(struct pt_diag *diag, const char *what, const char *text, size_t max);

#endif
