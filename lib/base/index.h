/*
 * A hash index over an array that is kept elsewhere.  It maps a hash to the
 * positions filed under it; the caller compares the items themselves.
 */
#ifndef PT_INDEX_H
#define PT_INDEX_H

#include "base/vec.h"

struct pt_slot {
	uint32_t hash;
	pt_id filed; /* the position plus one, so that zero is a free slot */
};

/* All zero is empty; free(index.slots) releases it. */
struct pt_index {
	struct pt_slot *slots;
	size_t n, cap;
};

int pt_index_add(struct pt_diag *diag, struct pt_index *index, uint64_t hash, pt_id id);

/* The next position that may be filed under hash, or PT_NONE.  *step starts at zero. */
static inline pt_id pt_index_next(const struct pt_index *index, uint64_t hash, size_t *step)
{
	while (index->cap) {
		struct pt_slot slot = index->slots[((uint32_t)hash + (*step)++) & (index->cap - 1)];

		if (!slot.filed)
			break;
		if (slot.hash == (uint32_t)hash)
			return slot.filed - 1;
	}
	return PT_NONE;
}

#endif
