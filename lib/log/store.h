/*
 * A ledger and the file that it comes from.
 *
 * To read, call pt_store_open, and pt_store_refresh whenever the file may have
 * grown.  Readers take no lock and ignore an unfinished tail.
 *
 * To write, call pt_store_begin, which waits for the fcntl lock, catches up and
 * cuts off any torn tail; then pt_store_add for each event, which the ledger
 * shows at once; then pt_store_commit, which appends, unlocks and syncs.  If
 * any of them fails the ledger may be ahead of the file, and the store is fit
 * only for pt_store_close, which also drops the lock.
 *
 * Only an unfinished tail is ever cut off, and a reader gets each line or batch
 * from a single read, so it never acts on bytes that later go away.
 */
#ifndef PT_STORE_H
#define PT_STORE_H

#include <sys/types.h>

#include "base/text.h"
#include "log/replay.h"

enum pt_access {
	PT_READ, /* "-" is standard input; begin and commit only rehearse */
	PT_WRITE,
	PT_CREATE /* the first commit makes the file, which must not exist */
};

enum pt_grouping { PT_ALL_OR_NONE, PT_LINE_BY_LINE };

struct pt_store {
	struct pt_ledger ledger;
	struct pt_replay replay;
	const char *path;
	enum pt_access access;
	int fd;
	bool regular;
	off_t offset; /* of the first byte that the ledger lacks */
	size_t tail;  /* unfinished bytes from there */
	pt_time now;  /* given to the events of this write */
	pt_text input, output;
	size_t added; /* events in this write */
	size_t kept;  /* how many of them a failed commit left in the file */
};

/* The path must outlive the store.  Close it even if this fails. */
int pt_store_open(struct pt_store *store, struct pt_diag *diag, const char *path,
                  enum pt_access access);
void pt_store_close(struct pt_store *store);

/* 1 if there were new events, 0 if not. */
int pt_store_refresh(struct pt_store *store);

int pt_store_begin(struct pt_store *store);
int pt_store_add(struct pt_store *store, struct pt_event event);
int pt_store_commit(struct pt_store *store, enum pt_grouping grouping);

/* In place of a commit: forgets the events, and reads the file afresh. */
int pt_store_abandon(struct pt_store *store);

#endif
