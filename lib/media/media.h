/* The file or link that an object's name or detail stands for. */
#ifndef PT_MEDIA_H
#define PT_MEDIA_H

#include <sys/stat.h>

#include "log/ledger.h"

/* Where objects' files are looked for, and the files that are never taken for one. */
struct pt_folder {
	int fd;                /* the state file's folder; -1 if it cannot be opened */
	struct stat hidden[2]; /* the state file, and one more */
	size_t hidden_count;
};

/* `also_hidden` is a path, or NULL.  The folder stays open until the program ends. */
int pt_folder_open(struct pt_diag *diag, struct pt_folder *folder, const char *state_path,
                   const char *also_hidden);

/* An object shows the later kind, if its name and its detail are of two. */
enum pt_medium_kind {
	PT_WORDS,      /* neither a file nor a link */
	PT_PAGE_LINK,  /* to something that cannot be shown */
	PT_BLIND_LINK, /* without an ending, so perhaps to a picture */
	PT_TEXT_FILE,
	PT_SOUND,
	PT_VIDEO,
	PT_PICTURE
};

struct pt_medium {
	enum pt_medium_kind kind;
	const char *source; /* the ledger's name or detail */
	const char *type;   /* as for Content-Type */
	int fd;             /* of a file, open for reading; otherwise -1 */
	struct stat status; /* of a file */
};

/* Closing any descriptor of a file drops its locks, so do not call this during a write. */
struct pt_medium pt_medium_open(const struct pt_folder *folder, const struct pt_ledger *ledger,
                                pt_id object);
void pt_medium_close(struct pt_medium *medium);

/* Whether the text is one http or https address. */
bool pt_is_link(const char *text);

#endif
