/* Telling in one line what a list of objects did to a study. */
#ifndef PT_CHANGES_H
#define PT_CHANGES_H

#include "log/store.h"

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
void pt_note_change(struct pt_changes *changes, enum pt_change change, const char *object,
                    const char *criterion);
void pt_report_changes(const struct pt_store *store, const struct pt_changes *changes);

#endif
