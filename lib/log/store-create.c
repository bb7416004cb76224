/* New files: the state itself, and those that go beside it. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "log/format.h"
#include "log/store-parts.h"

/* File names have up to 255 bytes, which must leave room for a suffix. */
#define SUFFIX_MAX 32
#define STEM_MAX (255 - SUFFIX_MAX)

/* How much of the state's path starts that of a file beside it. */
static size_t stem_length(const char *path)
{
	const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
	size_t length = strnlen(name, STEM_MAX);

	/* Some file systems refuse half a UTF-8 character. */
	while (length > 0 && ((unsigned char)name[length] & 0xc0) == 0x80)
		length--;
	return (size_t)(name - path) + length;
}

static int open_beside(const struct pt_store *store, const char *label, mode_t mode, pt_text *name)
{
	struct pt_diag *diag = store->ledger.diag;

	for (unsigned number = 1;; number++) {
		char suffix[SUFFIX_MAX];
		int fd;

		snprintf(suffix, sizeof suffix, ".%s-%u", label, number);
		name->n = 0;
		if (pt_text_add(diag, name, store->path, stem_length(store->path)) < 0 ||
		    pt_text_put(diag, name, suffix) < 0)
			return -1;
		fd = pt_disk_open(store->directory, name->at, O_WRONLY | O_CREAT | O_EXCL, mode);
		if (fd >= 0)
			return fd;
		if (errno != EEXIST)
			return pt_store_failure(store, "");
	}
}

int pt_store_write_beside(const struct pt_store *store, const char *label, mode_t mode,
                          const char *bytes, size_t length, pt_text *name)
{
	int fd = open_beside(store, label, mode, name);

	if (fd < 0)
		return -1;
	if (pt_disk_lock(fd) < 0)
		pt_store_failure(store, "cannot lock: ");
	else if (pt_disk_append(fd, bytes, length) < length)
		pt_store_failure(store, "cannot write: ");
	else if (pt_disk_sync(fd) < 0)
		pt_store_failure(store, "cannot sync: ");
	else
		return fd;
	unlinkat(store->directory, name->at, 0);
	close(fd);
	return -1;
}

/* The lock keeps votes out of the file for as long as it might be removed again. */
static int publish(struct pt_store *store, const pt_text *text, pt_text *draft)
{
	int fd = pt_store_write_beside(store, "new", 0666, text->at, text->n, draft), status = 0;

	if (fd < 0)
		return -1;
	if (pt_disk_rename(store->directory, draft->at, store->path) < 0) {
		status = pt_store_failure(store, "");
		unlinkat(store->directory, draft->at, 0);
	} else if (pt_disk_sync_name(store->directory, store->path) < 0) {
		status = pt_store_failure(store, "cannot sync its directory: ");
		unlinkat(store->directory, store->path, 0);
	}
	close(fd);
	return status;
}

int pt_store_create(struct pt_store *store)
{
	struct pt_diag *diag = store->ledger.diag;
	pt_text text = { 0 }, draft = { 0 };
	char heading[sizeof PT_FORMAT_MAGIC "9\n"];
	int status = -1;

	snprintf(heading, sizeof heading, PT_FORMAT_MAGIC "%d\n", PT_FORMAT_VERSION);
	if (pt_text_put(diag, &text, heading) == 0 &&
	    pt_put_batch(diag, &text, store->output.at, store->output.n, store->added) == 0)
		status = publish(store, &text, &draft);
	free(text.at);
	free(draft.at);
	return status;
}
