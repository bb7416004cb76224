#include "log/chains.h"

#include "base/hash.h"
#include "log/ledger.h"

/* To walk through this many costs little more than to look one up. */
#define FIRST_FEW 16

static uint64_t hash_of(const struct pt_chain *chain)
{
	return pt_mix(pt_mix(chain->kind, chain->entry), chain->owner);
}

static struct pt_chain *find(const struct pt_chains *chains, const struct pt_chain *like)
{
	uint64_t hash = hash_of(like);
	size_t step = 0;
	pt_id id;

	while ((id = pt_index_next(&chains->index, hash, &step)) != PT_NONE) {
		struct pt_chain *chain = &chains->all.at[id];

		if (chain->entry == like->entry && chain->kind == like->kind &&
		    chain->owner == like->owner)
			return chain;
	}
	return NULL;
}

/* Makes `longer.last` the start of its chain. */
static int lengthen(struct pt_ledger *ledger, struct pt_chain longer)
{
	struct pt_chains *chains = &ledger->chains;
	struct pt_chain *chain = find(chains, &longer);
	pt_id *chained = &ledger->ballots.at[longer.last].chained[longer.kind];

	if (chain) {
		*chained = chain->last;
		chain->last = longer.last;
		return 0;
	}
	*chained = ledger->entries.at[longer.entry].last_of_few;
	if (PT_PUSH(ledger->diag, chains->all, longer) < 0)
		return -1;
	return pt_index_add(ledger->diag, &chains->index, hash_of(&longer),
	                    (pt_id)chains->all.n - 1);
}

int pt_chains_add(struct pt_ledger *ledger)
{
	pt_id id = (pt_id)ledger->ballots.n - 1;
	struct pt_ballot *b = &ledger->ballots.at[id];
	struct pt_entry *entry = &ledger->entries.at[b->entry];

	b->chained[PT_OF_WORKER] = b->chained[PT_OF_SOURCE] = b->previous;
	if (entry->ballots <= FIRST_FEW) {
		entry->last_of_few = id;
		return 0;
	}
	if (lengthen(ledger, (struct pt_chain){ b->entry, PT_OF_WORKER, b->worker, id }) < 0)
		return -1;
	return lengthen(ledger, (struct pt_chain){ b->entry, PT_OF_SOURCE, b->source, id });
}

pt_id pt_chain_start(const struct pt_ledger *ledger, pt_id entry, enum pt_chain_kind kind,
                     pt_id owner)
{
	const struct pt_chain *chain = NULL;

	if (entry == PT_NONE)
		return PT_NONE;
	if (ledger->entries.at[entry].ballots > FIRST_FEW)
		chain = find(&ledger->chains, &(struct pt_chain){ entry, kind, owner, PT_NONE });
	return chain ? chain->last : ledger->entries.at[entry].last_of_few;
}

void pt_chains_free(struct pt_chains *chains)
{
	free(chains->all.at);
	free(chains->index.slots);
}
