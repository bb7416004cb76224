/* What the files that amend a study share. */
#ifndef PT_AMEND_PARTS_H
#define PT_AMEND_PARTS_H

#include "input/match.h"
#include "setup/amend.h"
#include "table/number-column.h"

/*
 * Finds a name among the `old` ones of the study, up to the form of its accents.
 * Two names that look alike could not be told apart, so it must not be a new one.
 */
int pt_find_old(struct pt_matcher *matcher, size_t old, const char *name, pt_id *id);

enum pt_change {
	PT_VALUE_CHANGED,
	PT_VALUE_ADDED,
	PT_DETAIL_REPLACED,
	PT_DETAIL_ADDED,
	PT_OBJECT_ADDED,
	PT_OBJECT_BROUGHT_BACK,
	PT_OBJECT_LEFT_WITHDRAWN,
	PT_CHANGE_KINDS
};

/* How many changes of one kind are told by name, and in how many bytes. */
#define PT_CHANGES_NAMED 3
#define PT_CHANGE_NAMES_SIZE 512

/* What a list of objects did to a study.  All zero is nothing. */
struct pt_changes {
	size_t old; /* objects that the study had */
	size_t count[PT_CHANGE_KINDS];
	char names[PT_CHANGE_KINDS][PT_CHANGE_NAMES_SIZE];
};

/* `criterion` is NULL unless a value has changed. */
void pt_note_change(struct pt_changes *changes, enum pt_change kind, const char *object,
                    const char *criterion);
void pt_report_changes(const struct pt_store *store, const struct pt_changes *changes);

/* Adds or withdraws the objects of the amendment's list, and adds their values. */
int pt_change_objects(struct pt_store *store, const struct pt_amendment *amendment,
                      struct pt_changes *changes);

/* Adds the known numbers and their values.  `objects` are those of the amendment's list. */
int pt_add_numbers(struct pt_store *store, const struct pt_amendment *amendment,
                   const pt_id objects[], struct pt_changes *changes);

/* A known number of the study that the list has no column for, or NULL. */
const char *pt_missing_number(const struct pt_ledger *ledger, const struct pt_object_list *list);

/* Fails if numbers would become details unasked, and warns of others that are not read. */
int pt_check_spare_columns(const struct pt_ledger *ledger, const struct pt_amendment *amendment);

/* Warns if a column's value seems cut short at a comma.  `known` is that of the study's values. */
void pt_warn_of_cut_number(const struct pt_diag *diag, const struct pt_object_list *list,
                           const struct pt_listed_column *column, struct pt_extent known);

/* Brings back a known number that was withdrawn. */
int pt_restore_number(struct pt_store *store, pt_id criterion);

int pt_rename_objects(struct pt_store *store, const struct pt_object_list *list);

#endif
