/* Distinct 64-bit keys, numbered in the order of their arrival. */
#ifndef PT_KEYS_H
#define PT_KEYS_H

#include "base/hash.h"
#include "base/index.h"

/* All zero is empty. */
struct pt_keys {
	PT_VEC(uint64_t) all;
	struct pt_index index;
};

/* The number of a key, or PT_NONE. */
static inline pt_id pt_keys_find(const struct pt_keys *keys, uint64_t key)
{
	size_t step = 0;
	pt_id id;

	do
		id = pt_index_next(&keys->index, pt_mix(0, key), &step);
	while (id != PT_NONE && keys->all.at[id] != key);
	return id;
}

/* Gives the number of a key: 1 if it had to be added, 0 if it was there, or -1. */
static inline int pt_keys_add(struct pt_diag *diag, struct pt_keys *keys, uint64_t key, pt_id *id)
{
	*id = pt_keys_find(keys, key);
	if (*id != PT_NONE)
		return 0;
	*id = (pt_id)keys->all.n;
	if (PT_PUSH(diag, keys->all, key) < 0 ||
	    pt_index_add(diag, &keys->index, pt_mix(0, key), *id) < 0)
		return -1;
	return 1;
}

static inline void pt_keys_free(struct pt_keys *keys)
{
	free(keys->all.at);
	free(keys->index.slots);
}

#endif
