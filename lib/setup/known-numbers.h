/* Criteria that are known numbers, and their values, to events. */
#ifndef PT_KNOWN_NUMBERS_H
#define PT_KNOWN_NUMBERS_H

#include "setup/amendment.h"
#include "setup/changes.h"

/* Adds the known numbers and their values.  `objects` are those of the amendment's list. */
int pt_add_numbers(struct pt_store *store, const struct pt_amendment *amendment,
                   const pt_id objects[], struct pt_changes *changes);

/* A known number of the study that the list has no column for, or NULL. */
const char *pt_missing_number(const struct pt_ledger *ledger, const struct pt_object_list *list);

/* Fails if numbers would become details unasked, and warns of others that are not read. */
int pt_check_spare_columns(const struct pt_ledger *ledger, const struct pt_amendment *amendment);

/* Brings back a known number that was withdrawn. */
int pt_restore_number(struct pt_store *store, pt_id criterion);

#endif
