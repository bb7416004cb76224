/* Adding a write to the end of the state file, or leaving the file as it was. */
#include <stdio.h>
#include <string.h>

#include "log/format.h"
#include "log/store-parts.h"

/* A write that is killed, or is half flushed when power fails, stops at a multiple of this. */
#define PAGE 4096

_Static_assert(PT_FORMAT_VERSION <= 9, "the version is raised by changing one digit");

int pt_put_batch(struct pt_diag *diag, pt_text *text, const char *lines, size_t length,
                 size_t records)
{
	char start[sizeof PT_BATCH_START "18446744073709551615\n"];

	snprintf(start, sizeof start, PT_BATCH_START "%zu\n", records);
	if (pt_text_put(diag, text, start) < 0 || pt_text_add(diag, text, lines, length) < 0)
		return -1;
	return pt_text_put(diag, text, PT_BATCH_END "\n");
}

/*
 * A vote that is torn in its worker's name looks like another's vote that lost
 * its newline.  So a line that a crash could tear is made a batch of one.
 */
static int frame(const struct pt_store *store, enum pt_grouping grouping, pt_text *text)
{
	struct pt_diag *diag = store->ledger.diag;
	const pt_text *output = &store->output;
	size_t length;

	if (grouping == PT_ALL_OR_NONE && store->added > 1)
		return pt_put_batch(diag, text, output->at, output->n, store->added);
	for (size_t i = 0; i < output->n; i += length) {
		const char *line = output->at + i;
		off_t room = PAGE - (store->offset + (off_t)text->n) % PAGE;
		int status;

		length = strcspn(line, "\n") + 1;
		if ((off_t)length > room)
			status = pt_put_batch(diag, text, line, length, 1);
		else
			status = pt_text_add(diag, text, line, length);
		if (status < 0)
			return -1;
	}
	return 0;
}

/* An older release must be able to tell why it cannot read the records that follow. */
static int raise_version(struct pt_store *store)
{
	struct pt_replay *replay = &store->replay;

	if (store->version <= replay->version)
		return 0;
	if (pt_disk_patch(store->fd, (char)('0' + store->version), (off_t)replay->version_at) < 0 ||
	    pt_disk_sync(store->fd) < 0)
		return pt_store_failure(store, "cannot raise its format version: ");
	replay->version = store->version;
	return 0;
}

/* How many records a reader would take from the first bytes of a framed text. */
static size_t whole_records(const pt_text *text, size_t written)
{
	size_t whole = 0, seen = 0, length;
	bool in_batch = false;

	for (size_t i = 0; i < written; i += length + 1) {
		const char *line = text->at + i;

		length = strcspn(line, "\n");
		if (i + length > written)
			break;
		if (strncmp(line, PT_BATCH_START, strlen(PT_BATCH_START)) == 0)
			in_batch = true;
		else if (strncmp(line, PT_BATCH_END "\n", length + 1) == 0)
			in_batch = false;
		else
			seen++;
		if (!in_batch)
			whole = seen;
	}
	return whole;
}

/* Nobody was told of these bytes, and readers keep off them until they are unlocked. */
static int take_back(struct pt_store *store, const pt_text *text, size_t written)
{
	struct pt_diag *diag = store->ledger.diag;

	if (text->n == 0 || written == 0)
		return -1;
	if (pt_disk_truncate(store->fd, store->offset) == 0) {
		pt_disk_sync(store->fd);
		return -1;
	}
	store->kept = whole_records(text, written);
	if (store->kept > 0)
		pt_blame(diag,
		         "%s; the write cannot be taken back, so it stands for the first %zu of "
		         "its %zu record%s",
		         diag->message, store->kept, store->added, pt_plural(store->added));
	if (text->at[written - 1] != '\n' && text->at[written] != '\n')
		pt_blame(diag,
		         "%s; the file's last line is left cut short: see REPAIR in pareto(5)",
		         diag->message);
	return -1;
}

static int write_and_sync(struct pt_store *store, const pt_text *text)
{
	size_t written;

	/* Other writers still wait, and readers learn from the lock where this write starts. */
	pt_disk_unlock(store->fd, store->offset);
	written = pt_disk_append(store->fd, text->at, text->n);
	if (written < text->n) {
		pt_store_failure(store, "cannot write: ");
		return take_back(store, text, written);
	}
	/* Also with nothing to add: "already recorded" must mean on disk too. */
	if (pt_disk_sync(store->fd) < 0) {
		pt_store_failure(store, "cannot sync: ");
		return take_back(store, text, written);
	}
	store->offset += (off_t)text->n;
	store->kept = store->added;
	for (size_t i = 0; i < text->n; i += strcspn(text->at + i, "\n") + 1)
		store->replay.lines++;
	return 0;
}

int pt_store_append(struct pt_store *store, enum pt_grouping grouping)
{
	pt_text text = { 0 };
	int status = -1;

	if (frame(store, grouping, &text) == 0 && raise_version(store) == 0)
		status = write_and_sync(store, &text);
	free(text.at);
	return status;
}
