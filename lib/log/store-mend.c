/*
 * The tail of a state file, after its last whole line or batch.  What may have
 * been acknowledged is kept, and the rest is moved to a file of its own.
 */
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "log/store-parts.h"

/* Disks lose whole sectors, and none has smaller ones. */
#define SECTOR 512

/* Ample for a person to know a line by. */
#define QUOTE_MAX 400

/* The end mark shows that no record of the batch is cut short. */
static bool is_unended_batch(const char *bytes, size_t length)
{
	static const char mark[] = "\n" PT_BATCH_END;

	return length > strlen(PT_BATCH_START) + strlen(mark) &&
	       memcmp(bytes, PT_BATCH_START, strlen(PT_BATCH_START)) == 0 &&
	       memcmp(bytes + length - strlen(mark), mark, strlen(mark)) == 0;
}

/* A line has no end mark, so this looks for proof that more was to come. */
static bool may_be_unended_line(const struct pt_store *store, size_t length)
{
	const char *bytes = store->input.at;
	bool zeros_follow = store->tail > length + 1;

	if (store->busy || memchr(bytes, '\n', length) || bytes[length - 1] == '\t')
		return false;
	return !zeros_follow || (store->offset + (off_t)length) % SECTOR != 0;
}

static void report_unended_line(const struct pt_store *store)
{
	char quote[QUOTE_MAX] = "";

	memcpy(quote, store->unended.at, PT_MIN(store->unended.n, sizeof quote - 1));
	for (char *tab = strchr(quote, '\t'); tab; tab = strchr(tab, '\t'))
		*tab = ' ';
	pt_notice(store->ledger.diag,
	          "%s:%zu: the last line lacks its newline, and counts as '%s'; "
	          "if that is cut short, see REPAIR in pareto(5)",
	          store->replay.name, store->replay.lines, quote);
}

int pt_store_take_unended(struct pt_store *store)
{
	struct pt_diag *diag = store->ledger.diag;
	pt_text *text = &store->unended;
	size_t length, used;
	bool batch;
	int status;

	if (store->tail == 0 || text->n > 0 || store->replay.lines == 0)
		return 0;
	length = strnlen(store->input.at, store->tail);
	batch = is_unended_batch(store->input.at, length);
	if (length == 0 || (!batch && !may_be_unended_line(store, length)))
		return 0;
	if (pt_text_add(diag, text, store->input.at, length) < 0 ||
	    pt_text_put(diag, text, "\n") < 0)
		return -1;
	status = pt_replay(&store->replay, text->at, text->n, &used);
	if (status < 0 && (batch || strcmp(diag->message, PT_OUT_OF_MEMORY) == 0))
		return -1;
	/* A line that makes no sense was torn. */
	text->n = used > 0 ? length : 0;
	if (used > 0 && !batch)
		report_unended_line(store);
	return 0;
}

/* The copy is no more open to others than the study is. */
static int copy_aside(const struct pt_store *store, const char *bytes, size_t length, pt_text *name)
{
	struct stat info;
	int fd;

	if (fstat(store->fd, &info) < 0)
		return pt_store_failure(store, "");
	fd = pt_store_write_beside(store, "cut", info.st_mode & 0666, bytes, length, name);
	if (fd < 0)
		return -1;
	close(fd);
	if (pt_disk_sync_name(store->directory, name->at) < 0)
		return pt_store_failure(store, "cannot sync its directory: ");
	return 0;
}

static int cut(const struct pt_store *store, pt_text *copy)
{
	struct pt_diag *diag = store->ledger.diag;
	size_t keep = store->unended.n, length = store->tail - keep;

	if (copy_aside(store, store->input.at + keep, length, copy) < 0)
		return PT_FAIL(diag,
		               "%s, in copying its torn end to a new file beside it; "
		               "until that can be done, nothing is cut or written",
		               diag->message);
	if (pt_disk_truncate(store->fd, store->offset + (off_t)keep) < 0)
		return pt_store_failure(store, "cannot remove a torn write: ");
	pt_notice(diag, "%s:%zu: removed a torn write of %zu byte%s from the end; a copy is in %s",
	          store->path, store->replay.lines + 1, length, pt_plural(length), copy->at);
	return 0;
}

int pt_store_mend(struct pt_store *store)
{
	if (store->tail == 0)
		return 0;
	if (pt_store_take_unended(store) < 0)
		return -1;
	if (store->tail > store->unended.n) {
		pt_text copy = { 0 };
		int status = cut(store, &copy);

		free(copy.at);
		if (status < 0)
			return -1;
	}
	if (store->unended.n > 0) {
		if (pt_disk_append(store->fd, "\n", 1) < 1)
			return pt_store_failure(store, "cannot write: ");
		store->offset += (off_t)store->unended.n + 1;
	}
	store->tail = store->unended.n = 0;
	/* Or a second crash could mix the old tail with new records. */
	return pt_disk_sync(store->fd) < 0 ? pt_store_failure(store, "cannot sync: ") : 0;
}
