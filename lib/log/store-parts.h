/* What the files of the store share.  Its users need only store.h. */
#ifndef PT_STORE_PARTS_H
#define PT_STORE_PARTS_H

#include "log/disk.h"
#include "log/store.h"

/* Fails with the file's name, then `doing`, then the meaning of errno. */
int pt_store_failure(const struct pt_store *store, const char *doing);

/* store-read.c: takes whole lines and batches from the offset on, and notes the tail. */
int pt_store_read(struct pt_store *store);

/* store-mend.c: takes the tail too, if all that it lacks is the last newline. */
int pt_store_take_unended(struct pt_store *store);

/* store-mend.c: under the lock, leaves the file with no tail. */
int pt_store_mend(struct pt_store *store);

/* store-append.c: adds the output to the file, under the lock. */
int pt_store_append(struct pt_store *store, enum pt_grouping grouping);

/* store-append.c: adds so many records to a text, between the marks of a batch. */
int pt_put_batch(struct pt_diag *diag, pt_text *text, const char *lines, size_t length,
                 size_t records);

/* store-create.c: makes the file from the output, whole or not at all. */
int pt_store_create(struct pt_store *store);

/*
 * store-create.c: writes and syncs a new file beside the state, as STATE.LABEL-NUMBER,
 * and leaves its path in `name`.  The result is its descriptor, which holds its lock.
 */
int pt_store_write_beside(const struct pt_store *store, const char *label, mode_t mode,
                          const char *bytes, size_t length, pt_text *name);

#endif
