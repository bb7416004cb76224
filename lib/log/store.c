/* Opening and closing a store, and the steps of a write. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "log/format.h"
#include "log/store-parts.h"

int pt_store_failure(const struct pt_store *store, const char *doing)
{
	return PT_FAIL(store->ledger.diag, "%s: %s%s", store->replay.name, doing, strerror(errno));
}

static int open_file(struct pt_store *store, bool standard)
{
	int flags = store->access == PT_READ ? O_RDONLY : O_RDWR | O_APPEND;
	struct stat info;

	if (standard)
		store->fd = pt_disk_duplicate(STDIN_FILENO);
	else
		store->fd = pt_disk_open(store->directory, store->path, flags, 0);
	if (store->fd < 0 || fstat(store->fd, &info) < 0)
		return pt_store_failure(store, "");
	store->regular = !standard && S_ISREG(info.st_mode);
	if (store->access == PT_WRITE && !store->regular)
		return PT_FAIL(store->ledger.diag, "%s: not a regular file", store->path);
	return 0;
}

static int load(struct pt_store *store, struct pt_diag *diag)
{
	bool standard = strcmp(store->path, "-") == 0;
	struct pt_replay *replay = &store->replay;

	*replay = (struct pt_replay){ &store->ledger, .name = standard ? "stdin" : store->path };
	if (pt_ledger_init(&store->ledger, diag) < 0)
		return -1;
	if (store->access == PT_WRITE_OR_READ) {
		bool writable = faccessat(store->directory, store->path, W_OK, 0) == 0;

		store->access = writable ? PT_WRITE : PT_READ;
	}
	if (standard && store->access != PT_READ)
		return PT_FAIL(diag, "the state file is to be written, so it cannot be -");
	if (store->access == PT_CREATE)
		return 0;
	if (open_file(store, standard) < 0 || pt_store_read(store) < 0 ||
	    pt_store_take_unended(store) < 0)
		return -1;
	if (store->ledger.criteria.n == 0 || store->ledger.objects.n == 0)
		return PT_FAIL(diag,
		               "%s:%zu: the file ends before a study has been set up; "
		               "if pareto-init was killed while making it, remove it",
		               replay->name, replay->lines + 1);
	if (store->access == PT_READ && !store->busy && store->tail > store->unended.n)
		pt_notice(diag,
		          "%s:%zu: ignoring a torn write at the end; the next writer will mend it",
		          replay->name, replay->lines + 1);
	return 0;
}

int pt_store_open(struct pt_store *store, struct pt_diag *diag, const char *path,
                  enum pt_access access)
{
	*store = (struct pt_store){ .access = access, .directory = AT_FDCWD, .fd = -1 };
	store->ledger.diag = diag;
	if (*path != '/') {
		int here = pt_disk_open(AT_FDCWD, ".", O_RDONLY, 0);

		/* A directory that may be entered but not listed cannot be held. */
		if (here >= 0)
			store->directory = here;
		else if (errno != EACCES)
			return PT_FAIL(diag, "%s: %s", path, strerror(errno));
	}
	store->path = pt_copy(diag, path);
	return store->path ? load(store, diag) : -1;
}

static void unload(struct pt_store *store)
{
	if (store->fd >= 0)
		close(store->fd);
	pt_ledger_free(&store->ledger);
	free(store->unended.at);
	free(store->input.at);
	free(store->output.at);
}

void pt_store_close(struct pt_store *store)
{
	unload(store);
	if (store->directory != AT_FDCWD)
		close(store->directory);
	free(store->path);
}

int pt_store_reopen(struct pt_store *store, enum pt_access access)
{
	struct pt_store old = *store;
	int status;

	/* Opening failed before the path was kept, and the diag has said why. */
	if (!old.path)
		return -1;
	unload(&old);
	*store = (struct pt_store){
		.path = old.path, .access = access, .directory = old.directory, .fd = -1
	};
	status = load(store, old.ledger.diag);
	store->ledger.revision += old.ledger.revision;
	return status;
}

int pt_store_abandon(struct pt_store *store)
{
	return pt_store_reopen(store, store->access);
}

int pt_store_begin(struct pt_store *store)
{
	store->output.n = store->added = store->kept = 0;
	store->version = 0;
	if (store->access == PT_WRITE) {
		if (pt_disk_lock(store->fd) < 0)
			return pt_store_failure(store, "cannot lock: ");
		store->locked = true;
	}
	store->now = pt_now();
	if (pt_store_refresh(store) < 0)
		return -1;
	return store->locked ? pt_store_mend(store) : 0;
}

int pt_store_add(struct pt_store *store, struct pt_event event)
{
	event.time = store->now;
	if (pt_ledger_apply(&store->ledger, &event) < 0)
		return -1;
	store->added++;
	store->version = PT_MAX(store->version, pt_event_version(&event));
	return pt_format_event(&store->ledger, &event, &store->output);
}

int pt_store_commit(struct pt_store *store, enum pt_grouping grouping)
{
	int status;

	if (store->access == PT_READ)
		return 0;
	if (store->access == PT_CREATE)
		return pt_store_create(store);
	status = pt_store_append(store, grouping);
	pt_store_unlock(store);
	return status;
}

void pt_store_unlock(struct pt_store *store)
{
	if (store->locked)
		pt_disk_unlock(store->fd, 0);
	store->locked = false;
}
