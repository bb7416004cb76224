/* What the files that amend a study share. */
#ifndef PT_AMEND_PARTS_H
#define PT_AMEND_PARTS_H

#include "input/match.h"
#include "record/amend.h"

/*
 * Finds a name among the `old` ones of the study, up to the form of its accents.
 * Two names that look alike could not be told apart, so it must not be a new one.
 */
int pt_find_old(struct pt_matcher *matcher, size_t old, const char *name, pt_id *id);

/* Adds the known numbers and their values.  `objects` are those of the amendment's list. */
int pt_add_numbers(struct pt_store *store, const struct pt_amendment *amendment,
                   const pt_id objects[]);

/* Brings back a known number that was withdrawn. */
int pt_restore_number(struct pt_store *store, pt_id criterion);

int pt_rename_objects(struct pt_store *store, const struct pt_object_list *list);

#endif
