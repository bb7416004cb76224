/*
 * Tables whose rows have neither a worker nor an id.  Each is given a name,
 * which is the source of its rows and of those that it later grows by.  A table
 * that holds all the rows of an earlier one has grown.  Any other overlap may be
 * the same votes or new ones, and only the user knows which.
 * Rows whose workers and ids may have gone unread before are compared likewise.
 */
#include <stdio.h>
#include <string.h>

#include "record/pairing.h"
#include "record/rules.h"
#include "record/unread.h"

/* Release 1 gave the same names, so its tables can go on growing. */
#define PREFIX "sheet-"

/* Separate batches often have this many rows in common by chance. */
#define CHANCE 2

struct earlier {
	pt_id source;
	pt_ids ballots;
	bool held;
};

struct comparison {
	struct pt_rows *rows;
	const struct pt_ledger *ledger;
	PT_VEC(struct earlier) earlier;
	struct pt_pairing table;
	enum pt_taker *takers; /* by source */
};

/*
 * The large have first call on the rows, and of two copies the
 * later; the small keep their order.
 */
static int by_precedence(const void *a, const void *b)
{
	const struct earlier *x = a, *y = b;

	if (x->ballots.n <= CHANCE && y->ballots.n <= CHANCE)
		return PT_COMPARE(x->source, y->source);
	if (x->ballots.n != y->ballots.n)
		return PT_COMPARE(y->ballots.n, x->ballots.n);
	return PT_COMPARE(y->source, x->source);
}

static int gather_earlier(struct comparison *c)
{
	const struct pt_ledger *ledger = c->ledger;
	size_t kept = 0;

	if (ledger->sources.n == 0)
		return 0;
	for (pt_id source = 0; source < ledger->sources.n; source++)
		if (PT_PUSH(ledger->diag, c->earlier, (struct earlier){ .source = source }) < 0)
			return -1;
	for (pt_id id = 0; id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];
		const char *name = ledger->sources.at[b->source];

		if (b->worker != PT_UNNAMED || strncmp(name, PREFIX, strlen(PREFIX)) != 0 ||
		    strlen(name) >= PT_TABLE_NAME_SIZE)
			continue;
		if (PT_PUSH(ledger->diag, c->earlier.at[b->source].ballots, id) < 0)
			return -1;
	}
	for (size_t i = 0; i < c->earlier.n; i++)
		if (c->earlier.at[i].ballots.n > 0)
			c->earlier.at[kept++] = c->earlier.at[i];
	c->earlier.n = kept;
	PT_SORT(c->earlier, by_precedence);
	return 0;
}

static void go_on_with(struct comparison *c, const struct earlier *earlier)
{
	if (!*c->rows->table_name)
		snprintf(c->rows->table_name, PT_TABLE_NAME_SIZE, "%s",
		         c->ledger->sources.at[earlier->source]);
}

/* Whether the latest pairs, with all of an earlier table, need no word from the user. */
static bool is_convincing(const struct comparison *c, const struct earlier *earlier, size_t pairs)
{
	enum pt_taker taker = c->takers[earlier->source];

	/* No table can have grown into two. */
	if (taker != PT_NO_TAKER && pt_pairs_are_labelled(&c->table, pairs))
		return taker == PT_THIS_TABLE;
	/* A row or two could be anywhere by chance. */
	return pairs > CHANCE || pt_pairs_come_first(&c->table, pairs);
}

/* Pairs the earlier tables that this one holds, or is the beginning of. */
static void find_held(struct comparison *c)
{
	for (size_t i = 0; i < c->earlier.n; i++) {
		struct earlier *earlier = &c->earlier.at[i];
		size_t size = PT_MIN(earlier->ballots.n, c->table.rows.n);
		size_t paired = pt_pair_ballots(&c->table, earlier->ballots.at, size);

		earlier->held = size > 0 && paired == size;
		if (earlier->held && c->rows->overlap == PT_OVERLAP_UNSAID)
			earlier->held = is_convincing(c, earlier, size);
		if (earlier->held)
			go_on_with(c, earlier);
		else
			pt_unpair(&c->table, paired);
	}
}

/* Pairs any other rows.  True if they are half or more of some earlier table. */
static bool find_shared(struct comparison *c)
{
	bool much = false;

	for (size_t i = 0; i < c->earlier.n; i++) {
		const struct earlier *earlier = &c->earlier.at[i];
		size_t paired;

		if (earlier->held)
			continue;
		paired = pt_pair_ballots(&c->table, earlier->ballots.at, earlier->ballots.n);
		much |= 2 * paired >= earlier->ballots.n;
		if (paired > 0 && c->rows->overlap == PT_OVERLAP_OLD)
			go_on_with(c, earlier);
	}
	return much;
}

static size_t line_of(const struct comparison *c, size_t pair)
{
	return c->rows->queue.at[c->table.pairs.at[pair].row->place].reply.line;
}

static void warn(const struct comparison *c, size_t held)
{
	for (size_t i = held; i < c->table.pairs.n; i++)
		pt_notice(c->ledger->diag,
		          "%s:%zu: an earlier table has this row too; it counts as a new vote, so "
		          "withdraw it with -d if it is the same one",
		          c->rows->file, line_of(c, i));
}

static void refuse(const struct comparison *c, size_t held)
{
	size_t line = SIZE_MAX;

	for (size_t i = held; i < c->table.pairs.n; i++)
		line = PT_MIN(line, line_of(c, i));
	pt_notice(c->ledger->diag,
	          "%s:%zu: this overlaps an earlier table in %zu of its %zu rows, but has not just "
	          "grown; if those are the same votes, add the rest with -G old, and withdraw any "
	          "that were changed or deleted with -d; if they are new, give -G %s",
	          c->rows->file, line, c->table.pairs.n - held, c->table.rows.n,
	          held ? "grown" : "new");
	c->rows->keep_going = false;
	pt_row_count(c->rows, PT_END_BAD);
}

/* Leaves the pairs that are the same votes. */
static void compare(struct comparison *c)
{
	size_t held, shared;
	bool much;

	find_held(c);
	held = c->table.pairs.n;
	if (c->rows->overlap == PT_OVERLAP_GROWN)
		return;
	much = find_shared(c);
	if (c->rows->overlap == PT_OVERLAP_OLD)
		return;
	shared = c->table.pairs.n - held;
	if (shared <= CHANCE && 2 * shared <= c->table.rows.n && !much)
		warn(c, held);
	else
		refuse(c, held);
	pt_unpair(&c->table, shared);
	c->rows->presumed = held > 0;
}

/* Leaves a row as it was read when its ballot was made. */
static int share(struct comparison *c, const struct pt_pair *pair)
{
	struct pt_reply *reply = &c->rows->queue.at[pair->row->place].reply;
	pt_id source = c->ledger->ballots.at[pair->ballot].source;

	if (pair->row->labelled && c->takers[source] != PT_THIS_TABLE) {
		c->takers[source] = PT_THIS_TABLE;
		if (c->rows->quiet && c->rows->overlap == PT_OVERLAP_UNSAID)
			pt_notice(
			    c->ledger->diag,
			    "%s:%zu: taking this table for an earlier one that had no workers or ids; if its rows are all new votes, give -G new",
			    c->rows->file, reply->line);
		if (pt_leave_receipt(c->rows, reply, source) < 0)
			return -1;
	}
	reply->worker = reply->source = reply->echoed_id = "";
	reply->own_source = false;
	return pt_mark(c->rows, pair->ballot, PT_SHARED);
}

static int mark_shared(struct comparison *c)
{
	if (gather_earlier(c) < 0)
		return -1;
	if (c->earlier.n == 0)
		return 0;
	c->takers = pt_find_takers(c->rows);
	if (!c->takers || pt_pairing_init(&c->table, c->rows) < 0)
		return -1;
	compare(c);
	for (size_t i = 0; i < c->table.pairs.n; i++)
		if (share(c, &c->table.pairs.at[i]) < 0)
			return -1;
	return 0;
}

int pt_settle_overlap(struct pt_rows *rows)
{
	struct comparison c = { .rows = rows, .ledger = &rows->store->ledger };
	int status = rows->overlap == PT_OVERLAP_NEW ? 0 : mark_shared(&c);

	if (!*rows->table_name)
		snprintf(rows->table_name, PT_TABLE_NAME_SIZE, PREFIX "%zu",
		         c.ledger->ballots.n + 1);
	for (size_t i = 0; i < c.earlier.n; i++)
		free(c.earlier.at[i].ballots.at);
	free(c.earlier.at);
	free(c.takers);
	pt_pairing_free(&c.table);
	return status;
}
