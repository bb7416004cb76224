/* Reading the state file without a lock, while writers append to it and mend it. */
#include <string.h>
#include <sys/stat.h>

#include "log/store-parts.h"

/* Room for the longest record several times over; it doubles until a batch fits. */
#define FIRST_READ 131072

/* Small enough for the stack of a thread. */
#define SECOND_READ 16384

/* Writing on would put votes where nobody will look for them. */
static int changed(const struct pt_store *store)
{
	return PT_FAIL(store->ledger.diag, "%s: the file was replaced or cut short while in use",
	               store->path);
}

/* Fills the input from the offset; a pipe's unused bytes are in it already. */
static int fill(struct pt_store *store)
{
	pt_text *input = &store->input;
	ssize_t got;

	if (store->regular)
		input->n = 0;
	got = pt_disk_read(store->fd, input->at + input->n, input->cap - input->n,
	                   store->regular ? store->offset : PT_DISK_HERE);
	if (got < 0)
		return pt_store_failure(store, "");
	input->n += (size_t)got;
	return 0;
}

static size_t common_length(const char *a, const char *b, size_t most)
{
	size_t length = 0;

	if (memcmp(a, b, most) == 0)
		return most;
	while (a[length] == b[length])
		length++;
	return length;
}

/*
 * Drops from the input what may not last.  A writer locks just the bytes that it
 * has yet to sync, and could take back.  Any that were taken back or mended
 * before the lock is looked at will differ in a second reading.
 */
static int confirm(struct pt_store *store)
{
	pt_text *input = &store->input;
	char again[SECOND_READ];
	size_t agreed = 0, same;
	off_t unsynced = 0;
	ssize_t got;

	store->busy = pt_disk_is_locked(store->fd, &unsynced);
	if (unsynced > 0 && unsynced < store->offset + (off_t)input->n)
		input->n = (size_t)PT_MAX(unsynced - store->offset, 0);
	do {
		got = pt_disk_read(store->fd, again, sizeof again, store->offset + (off_t)agreed);
		if (got < 0)
			return pt_store_failure(store, "");
		same = common_length(again, input->at + agreed,
		                     PT_MIN((size_t)got, input->n - agreed));
		agreed += same;
	} while (same == sizeof again);
	store->busy |= agreed < input->n || same < (size_t)got;
	input->n = agreed;
	return 0;
}

/* Replays the input, but not the lines that were taken before their last newline came. */
static int take(struct pt_store *store, size_t *used)
{
	const pt_text *input = &store->input;
	size_t taken = store->unended.n;

	*used = 0;
	if (taken > 0) {
		if (input->n < taken || memcmp(input->at, store->unended.at, taken) != 0)
			return changed(store);
		if (input->n == taken || input->at[taken] == '\0')
			return 0;
		if (input->at[taken] != '\n')
			return changed(store);
		store->unended.n = 0;
		taken++;
	}
	if (pt_replay(&store->replay, input->at + taken, input->n - taken, used) < 0)
		return -1;
	*used += taken;
	return 0;
}

int pt_store_read(struct pt_store *store)
{
	pt_text *input = &store->input;
	size_t want = FIRST_READ, used;
	bool full;

	store->busy = false;
	do {
		if (PT_RESERVE(store->ledger.diag, *input, want) < 0 || fill(store) < 0)
			return -1;
		if (store->regular && !store->locked && confirm(store) < 0)
			return -1;
		if (take(store, &used) < 0)
			return -1;
		full = input->n == input->cap;
		if (used == 0)
			want = 2 * input->cap;
		store->offset += (off_t)used;
		input->n -= used;
		memmove(input->at, input->at + used, input->n);
	} while (full);
	store->tail = input->n;
	return 0;
}

int pt_store_refresh(struct pt_store *store)
{
	size_t before = store->replay.lines;
	struct stat held, named;

	if (!store->regular)
		return 0;
	if (fstat(store->fd, &held) < 0 || fstatat(store->directory, store->path, &named, 0) < 0)
		return pt_store_failure(store, "");
	if (held.st_dev != named.st_dev || held.st_ino != named.st_ino ||
	    held.st_size < store->offset + (off_t)store->unended.n)
		return changed(store);
	store->tail = 0;
	if (held.st_size > store->offset && pt_store_read(store) < 0)
		return -1;
	/* A writer that has not seen the whole file must not decide where it ends. */
	if (store->locked && store->offset + (off_t)store->tail != held.st_size)
		return changed(store);
	return store->replay.lines > before;
}
