/* How each worker has answered. */
#ifndef PT_WORKERS_H
#define PT_WORKERS_H

#include "evidence/study.h"

struct pt_worker_figures {
	size_t votes, skips; /* that stand, on checks too */
	size_t sided,
	    left; /* votes that are not ties, and those for the object shown on the left */
	size_t compared, agreed; /* pairs of a vote and another worker's on the same question */
};

/* An array by worker, for the caller to free; or NULL. */
struct pt_worker_figures *pt_worker_figures(const struct pt_study *study);

#endif
