#include "log/store.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "log/format.h"

#define FIRST_READ 131072

static int system_failure(const struct pt_store *store, const char *doing)
{
	return PT_FAIL(store->ledger.diag, "%s: %s%s", store->replay.name, doing, strerror(errno));
}

/* Fills the input buffer from the offset; a pipe's unused bytes are in it already. */
static int fill(struct pt_store *store)
{
	pt_text *input = &store->input;

	if (store->regular)
		input->n = 0;
	while (input->n < input->cap) {
		char *space = input->at + input->n;
		size_t room = input->cap - input->n;
		ssize_t got = store->regular ? pread(store->fd, space, room, store->offset)
		                             : read(store->fd, space, room);

		if (got < 0 && errno == EINTR)
			continue;
		if (got < 0)
			return system_failure(store, "");
		input->n += (size_t)got;
		if (got == 0 || store->regular)
			break;
	}
	return 0;
}

static int read_on(struct pt_store *store)
{
	pt_text *input = &store->input;
	size_t want = FIRST_READ, used;
	bool full;

	do {
		if (PT_RESERVE(store->ledger.diag, *input, want) < 0 || fill(store) < 0 ||
		    pt_replay(&store->replay, input->at, input->n, &used) < 0)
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
	off_t before = store->offset;
	struct stat held, named;

	if (!store->regular)
		return 0;
	if (fstat(store->fd, &held) < 0 || stat(store->path, &named) < 0)
		return system_failure(store, "");
	/* Writing on would put votes where nobody will look for them. */
	if (held.st_dev != named.st_dev || held.st_ino != named.st_ino || held.st_size < before)
		return PT_FAIL(store->ledger.diag,
		               "%s: the file was replaced or cut short while in use", store->path);
	store->tail = 0;
	if (held.st_size > before && read_on(store) < 0)
		return -1;
	return store->offset > before;
}

static int control_lock(const struct pt_store *store, int command, short type, struct flock *lock)
{
	int status;

	*lock = (struct flock){ .l_type = type, .l_whence = SEEK_SET };
	do
		status = fcntl(store->fd, command, lock);
	while (status < 0 && errno == EINTR);
	return status;
}

/* A tail is torn if no writer is at work, and none has just finished it. */
static int report_tail(struct pt_store *store)
{
	struct flock lock;
	int status;

	if (store->regular && control_lock(store, F_GETLK, F_RDLCK, &lock) == 0 &&
	    lock.l_type != F_UNLCK)
		return 0;
	status = pt_store_refresh(store);
	if (status == 0 && store->tail > 0)
		pt_notice(store->ledger.diag,
		          "%s:%zu: ignoring a torn write at the end; the next writer will mend it",
		          store->replay.name, store->replay.lines + 1);
	return status < 0 ? -1 : 0;
}

int pt_store_open(struct pt_store *store, struct pt_diag *diag, const char *path,
                  enum pt_access access)
{
	bool standard = strcmp(path, "-") == 0;
	struct stat info;

	*store = (struct pt_store){ .path = path, .access = access, .fd = -1 };
	store->replay = (struct pt_replay){ &store->ledger, standard ? "stdin" : path, 0 };
	if (pt_ledger_init(&store->ledger, diag) < 0)
		return -1;
	if (standard && access != PT_READ)
		return PT_FAIL(diag, "the state file is to be written, so it cannot be -");
	if (access == PT_CREATE)
		return 0;
	store->fd =
	    standard ? dup(STDIN_FILENO)
	             : open(path, (access == PT_READ ? O_RDONLY : O_RDWR | O_APPEND) | O_CLOEXEC);
	if (store->fd < 0 || fstat(store->fd, &info) < 0)
		return system_failure(store, "");
	store->regular = !standard && S_ISREG(info.st_mode);
	if (access == PT_WRITE && !store->regular)
		return PT_FAIL(diag, "%s: not a regular file", path);
	if (read_on(store) < 0)
		return -1;
	if (store->ledger.criteria.n == 0 || store->ledger.objects.n == 0)
		return PT_FAIL(diag, "%s:%zu: the file ends before a study has been set up",
		               store->replay.name, store->replay.lines + 1);
	return store->tail > 0 && access == PT_READ ? report_tail(store) : 0;
}

void pt_store_close(struct pt_store *store)
{
	if (store->fd >= 0)
		close(store->fd);
	pt_ledger_free(&store->ledger);
	free(store->input.at);
	free(store->output.at);
}

int pt_store_begin(struct pt_store *store)
{
	struct flock lock;

	store->output.n = store->added = store->kept = 0;
	if (store->access == PT_WRITE && control_lock(store, F_SETLKW, F_WRLCK, &lock) < 0)
		return system_failure(store, "cannot lock: ");
	store->now = pt_now();
	if (pt_store_refresh(store) < 0)
		return -1;
	if (store->access == PT_WRITE && store->tail > 0) {
		if (ftruncate(store->fd, store->offset) < 0)
			return system_failure(store, "cannot remove a torn write: ");
		pt_notice(store->ledger.diag,
		          "%s:%zu: removed a torn write of %zu byte%s from the end", store->path,
		          store->replay.lines + 1, store->tail, pt_plural(store->tail));
	}
	return 0;
}

int pt_store_add(struct pt_store *store, struct pt_event event)
{
	event.time = store->now;
	if (pt_ledger_apply(&store->ledger, &event) < 0)
		return -1;
	store->added++;
	return pt_format_event(&store->ledger, &event, &store->output);
}

/* Puts the file's first line, and the start of a batch, before the events as they need. */
static int frame(struct pt_store *store, bool batch)
{
	pt_text *output = &store->output;
	char head[64] = "";
	size_t length;

	if (store->access == PT_CREATE)
		snprintf(head, sizeof head, PT_FORMAT_MAGIC "%d\n", PT_FORMAT_VERSION);
	length = strlen(head);
	if (batch)
		snprintf(head + length, sizeof head - length, PT_BATCH_START "%zu\n", store->added);
	length = strlen(head);
	if (pt_text_put(store->ledger.diag, output, batch ? PT_BATCH_END "\n" : "") < 0 ||
	    PT_RESERVE(store->ledger.diag, *output, output->n + length) < 0)
		return -1;
	memmove(output->at + length, output->at, output->n);
	memcpy(output->at, head, length);
	output->n += length;
	return 0;
}

/* After a failed write: whole lines stay, since a reader may have seen them. */
static void take_back(struct pt_store *store, size_t written, bool batch)
{
	size_t whole = 0;

	for (size_t i = 0; i < written && !batch; i++)
		if (store->output.at[i] == '\n') {
			whole = i + 1;
			store->kept++;
		}
	/* If this fails too, what is left is a torn tail like any other. */
	if (ftruncate(store->fd, store->offset + (off_t)whole) == 0)
		fsync(store->fd);
}

static int append(struct pt_store *store, bool batch)
{
	const pt_text *output = &store->output;
	struct flock lock;

	for (size_t written = 0; written < output->n;) {
		ssize_t n = write(store->fd, output->at + written, output->n - written);

		if (n < 0 && errno != EINTR) {
			system_failure(store, "cannot write: ");
			take_back(store, written, batch);
			return -1;
		}
		written += (size_t)PT_MAX(n, 0);
	}
	store->offset += (off_t)output->n;
	store->replay.lines += store->added + (batch ? 2 : 0);
	store->kept = store->added;
	control_lock(store, F_SETLK, F_UNLCK, &lock);
	/* Also with nothing to add: "already recorded" must mean on disk too. */
	return fsync(store->fd) < 0 ? system_failure(store, "cannot sync: ") : 0;
}

/* Makes the new name durable, where the file system lets a directory be synced. */
static int sync_directory(const struct pt_store *store)
{
	char *copy = pt_copy(store->ledger.diag, store->path);
	int fd, status = 0;

	if (!copy)
		return -1;
	fd = open(dirname(copy), O_RDONLY | O_CLOEXEC);
	free(copy);
	if (fd < 0)
		return 0;
	if (fsync(fd) < 0 && errno != EINVAL)
		status = system_failure(store, "cannot sync its directory: ");
	close(fd);
	return status;
}

static int create(struct pt_store *store, bool batch)
{
	store->fd = open(store->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	if (store->fd < 0)
		return system_failure(store, "");
	if (append(store, batch) == 0 && sync_directory(store) == 0)
		return 0;
	unlink(store->path);
	return -1;
}

int pt_store_commit(struct pt_store *store, enum pt_grouping grouping)
{
	bool batch = grouping == PT_ALL_OR_NONE && store->added > 1;

	if (store->access == PT_READ)
		return 0;
	if (frame(store, batch) < 0)
		return -1;
	return store->access == PT_CREATE ? create(store, batch) : append(store, batch);
}

int pt_store_abandon(struct pt_store *store)
{
	struct pt_diag *diag = store->ledger.diag;

	pt_store_close(store);
	return pt_store_open(store, diag, store->path, store->access);
}
