/*
 * The log of events in memory, indexed by question.  It checks that events
 * make sense and remembers them; it draws no conclusions and does no I/O.
 * Numbers given to objects, criteria, entries and ballots never change.
 */
#ifndef PT_LEDGER_H
#define PT_LEDGER_H

#include <math.h>
#include <string.h>

#include "base/names.h"
#include "log/chains.h"
#include "log/event.h"
#include "log/settings.h"

/* The worker, or the source, that is the empty string. */
#define PT_UNNAMED 0

/* What the source of a skip starts with if it stands for a reply that was no answer. */
#define PT_FAILED_SOURCE "(no answer)"

struct pt_object {
	char *detail; /* NULL if it has none */
	bool outside;
};

/* Whether judges are asked about a criterion, its values are known, or it was withdrawn. */
enum pt_role { PT_ASKED, PT_KNOWN, PT_RETIRED };

struct pt_value {
	double number;
	char *text; /* as it was written; NULL if there is no value */
};

/* All but the role is for known numbers. */
struct pt_criterion {
	enum pt_role role;
	bool low;                       /* less is better */
	double margin;                  /* within which values tie */
	char *unit;                     /* NULL if it has none */
	PT_VEC(struct pt_value) values; /* by object */
};

/* A question that some event has named. */
struct pt_entry {
	struct pt_question question; /* as filed */
	uint32_t ballots;            /* of any standing */
	pt_id last_ballot, last_reservation;
	pt_id last_open;  /* the latest reservation that is not released */
	pt_id check_from; /* ballots from this one on answer a check; PT_NONE if it is none */
	enum pt_answer expected; /* of a check */
};

enum pt_standing { PT_STANDS, PT_WITHDRAWN, PT_REPEATED };

/* A vote or a skip. */
struct pt_ballot {
	pt_id entry, worker, source;
	pt_id previous; /* on the same entry */
	pt_id chained[PT_CHAIN_KINDS];
	enum pt_answer answer; /* to the question as filed */
	enum pt_standing standing;
	bool turned; /* it was shown the other way round */
};

/* One vote that was handed out.  One that lasts until PT_NEVER is held in memory only. */
struct pt_reservation {
	pt_id entry, worker;
	pt_id ticket;   /* a source, which its answer will have; or PT_UNNAMED */
	pt_id previous; /* on the same entry */
	pt_id previous_open;
	bool turned, released;
	pt_time since, until;
};

struct pt_ledger {
	struct pt_diag *diag;
	struct pt_settings settings;
	struct pt_names criteria, objects, workers, sources;
	PT_VEC(struct pt_object) about;                /* by object */
	struct pt_criterion measures[PT_CRITERIA_MAX]; /* by criterion */
	struct pt_names former;                        /* names of objects that were renamed */
	pt_ids renamed;                                /* by former name: the object */
	PT_VEC(bool) barred; /* by worker, up to the last that was ever barred */
	PT_VEC(struct pt_entry) entries;
	struct pt_index entry_index;
	PT_VEC(struct pt_ballot) ballots;
	struct pt_chains chains;
	PT_VEC(struct pt_reservation) reservations;
	size_t oldest_reservation; /* all before it are released */
	size_t recalled;           /* reservations that a release record ended */
	pt_ids checks;             /* entries that are, or once were, checks */
	size_t votes;              /* that stand, skips apart */
	size_t revision;           /* goes up when an event changes what earlier ballots mean */
	size_t withdrawals;        /* how many of those events withdrew a ballot */
};

int pt_ledger_init(struct pt_ledger *ledger, struct pt_diag *diag);
void pt_ledger_free(struct pt_ledger *ledger);
int pt_ledger_apply(struct pt_ledger *ledger, const struct pt_event *event);

/* The entry for a question in either order, or PT_NONE. */
pt_id pt_ledger_find(const struct pt_ledger *ledger, struct pt_question question);

/* The latest ballot on an entry, which may be PT_NONE; `previous` leads to the others. */
static inline pt_id pt_last_ballot(const struct pt_ledger *ledger, pt_id entry)
{
	return entry == PT_NONE ? PT_NONE : ledger->entries.at[entry].last_ballot;
}

/* Runs a statement with the pt_id `id` set to each ballot on an entry, the latest first. */
#define PT_EACH_BALLOT(id, ledger, entry)                           \
	for ((id) = pt_last_ballot(ledger, entry); (id) != PT_NONE; \
	     (id) = (ledger)->ballots.at[id].previous)

/* How many ballots of any standing an entry has. */
static inline size_t pt_ledger_ballots(const struct pt_ledger *ledger, pt_id entry)
{
	return entry == PT_NONE ? 0 : ledger->entries.at[entry].ballots;
}

/* How many votes on an entry are handed out at the time `now`. */
size_t pt_ledger_out(const struct pt_ledger *ledger, pt_id entry, pt_time now);

/* All the votes that are handed out at some time. */
struct pt_backlog {
	size_t votes;
	pt_time since, until; /* the earliest of each */
};

struct pt_backlog pt_ledger_backlog(const struct pt_ledger *ledger, pt_time now);

/* An event of the given kind that describes a ballot as it was cast. */
struct pt_event pt_ballot_event(const struct pt_ledger *ledger, pt_id ballot,
                                enum pt_event_kind kind);

static inline bool pt_is_out(const struct pt_reservation *reservation, pt_time now)
{
	return !reservation->released && now < reservation->until;
}

/* The entry may be PT_NONE. */
static inline bool pt_is_check(const struct pt_ledger *ledger, pt_id entry)
{
	return entry != PT_NONE && ledger->entries.at[entry].check_from != PT_NONE;
}

static inline bool pt_answers_check(const struct pt_ledger *ledger, pt_id ballot)
{
	return ballot >= ledger->entries.at[ledger->ballots.at[ballot].entry].check_from;
}

static inline bool pt_is_failure(const struct pt_ledger *ledger, pt_id ballot)
{
	const struct pt_ballot *b = &ledger->ballots.at[ballot];

	return b->answer == PT_SKIP && strncmp(ledger->sources.at[b->source], PT_FAILED_SOURCE,
	                                       strlen(PT_FAILED_SOURCE)) == 0;
}

static inline const char *pt_detail(const struct pt_ledger *ledger, pt_id object)
{
	return ledger->about.at[object].detail ? ledger->about.at[object].detail : "";
}

static inline bool pt_is_asked(const struct pt_ledger *ledger, pt_id criterion)
{
	return ledger->measures[criterion].role == PT_ASKED;
}

static inline size_t pt_count_criteria(const struct pt_ledger *ledger, enum pt_role role)
{
	size_t count = 0;

	for (size_t c = 0; c < ledger->criteria.n; c++)
		count += ledger->measures[c].role == role;
	return count;
}

static inline bool pt_is_barred(const struct pt_ledger *ledger, pt_id worker)
{
	return worker < ledger->barred.n && ledger->barred.at[worker];
}

/*
 * On a criterion that is not asked: 1 if x is better than y, -1 if it is worse,
 * and 0 if they tie, as all do on one that was withdrawn.  Both must take part.
 */
static inline int pt_compare_values(const struct pt_criterion *criterion, pt_id x, pt_id y)
{
	const double rounding = 4e-16; /* so that a difference of just the margin is a tie */
	double a, b;

	if (criterion->role != PT_KNOWN)
		return 0;
	a = criterion->values.at[x].number;
	b = criterion->values.at[y].number;
	if (fabs(a - b) <= criterion->margin + rounding * (fabs(a) + fabs(b)))
		return 0;
	return (a < b) == criterion->low ? 1 : -1;
}

#endif
