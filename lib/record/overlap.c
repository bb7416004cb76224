/*
 * Tables whose rows have neither a worker nor an id.  Each is given a name,
 * which is the source of its rows and of those that it later grows by.  A table
 * that holds all the rows of an earlier one has grown.  Any other overlap may be
 * the same votes or new ones, and only the user knows which.
 */
#include <stdio.h>
#include <string.h>

#include "record/pairing.h"
#include "record/rules.h"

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

/*
 * A table may come again with columns that went unread before, by release 1 or for want of -m.
 * If it begins with an earlier table, those rows are taken as they were then.
 */
static int strip_identities(struct comparison *c)
{
	struct pt_pairing named;
	int status = pt_pairing_init(&named, c->rows, true);

	for (size_t i = 0; i < c->earlier.n && status == 0; i++) {
		const pt_ids *ballots = &c->earlier.at[i].ballots;
		size_t paired = pt_pair_ballots(&named, ballots->at, ballots->n);

		if (paired < ballots->n || !pt_pairs_come_first(&named, paired))
			pt_unpair(&named, paired);
	}
	for (size_t i = 0; i < named.pairs.n; i++) {
		struct pt_reply *reply = &c->rows->queue.at[named.pairs.at[i].row->place].reply;

		reply->worker = reply->source = reply->echoed_id = "";
		reply->own_source = false;
	}
	pt_pairing_free(&named);
	return status;
}

static void go_on_with(struct comparison *c, const struct earlier *earlier)
{
	if (!*c->rows->table_name)
		snprintf(c->rows->table_name, PT_TABLE_NAME_SIZE, "%s",
		         c->ledger->sources.at[earlier->source]);
}

/* Pairs the earlier tables that this one holds, or is the beginning of. */
static void find_held(struct comparison *c)
{
	for (size_t i = 0; i < c->earlier.n; i++) {
		struct earlier *earlier = &c->earlier.at[i];
		size_t size = PT_MIN(earlier->ballots.n, c->table.rows.n);
		size_t paired = pt_pair_ballots(&c->table, earlier->ballots.at, size);

		earlier->held = size > 0 && paired == size;
		/* A row or two could be anywhere by chance. */
		if (earlier->held && size <= CHANCE && c->rows->overlap == PT_OVERLAP_UNSAID)
			earlier->held = pt_pairs_come_first(&c->table, size);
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

static int mark_shared(struct comparison *c)
{
	if (gather_earlier(c) < 0)
		return -1;
	if (c->earlier.n == 0)
		return 0;
	if ((!c->rows->one_worker && strip_identities(c) < 0) ||
	    pt_pairing_init(&c->table, c->rows, false) < 0)
		return -1;
	compare(c);
	for (size_t i = 0; i < c->table.pairs.n; i++)
		if (pt_mark(c->rows, c->table.pairs.at[i].ballot, PT_SHARED) < 0)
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
	pt_pairing_free(&c.table);
	return status;
}
