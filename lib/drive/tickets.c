#include "drive/tickets.h"

#include <string.h>

static const struct pt_ledger *ledger_of(const struct pt_desk *desk)
{
	return &desk->session->store.ledger;
}

static pt_id worker_of(const struct pt_desk *desk)
{
	return pt_names_find(&ledger_of(desk)->workers, desk->request.worker);
}

size_t pt_desk_votes(const struct pt_desk *desk)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	pt_id worker = worker_of(desk);
	size_t votes = 0;

	for (size_t i = 0; i < ledger->ballots.n; i++) {
		const struct pt_ballot *b = &ledger->ballots.at[i];

		votes += b->worker == worker && b->standing == PT_STANDS && b->answer != PT_SKIP;
	}
	return votes;
}

bool pt_desk_discards(const struct pt_desk *desk)
{
	const struct pt_tally *tally = &desk->session->study.tally;
	pt_id worker = worker_of(desk);

	return worker < tally->workers.n && tally->workers.at[worker].discarded;
}

static bool has_ticket(const struct pt_ledger *ledger, const struct pt_ballot *ballot)
{
	const struct pt_reservation *all = ledger->reservations.at;
	pt_id id = ledger->entries.at[ballot->entry].last_reservation;

	while (id != PT_NONE && all[id].ticket != ballot->source)
		id = all[id].previous;
	return id != PT_NONE && ballot->source != PT_UNNAMED;
}

pt_id pt_desk_latest(const struct pt_desk *desk)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	pt_id worker = worker_of(desk);

	for (pt_id id = (pt_id)ledger->ballots.n; id > 0; id--) {
		const struct pt_ballot *b = &ledger->ballots.at[id - 1];

		if (b->worker == worker && b->standing == PT_STANDS && has_ticket(ledger, b))
			return id - 1;
	}
	return PT_NONE;
}

/* False once an amendment has taken the question's criterion or one of its objects away. */
static bool is_askable(const struct pt_ledger *ledger, pt_id id)
{
	const struct pt_entry *entry = &ledger->entries.at[id];
	struct pt_question q = entry->question;

	if (!pt_is_asked(ledger, q.criterion))
		return false;
	return entry->check_from != PT_NONE ||
	       (!ledger->about.at[q.left].outside && !ledger->about.at[q.right].outside);
}

/* The reservation that the worker holds now, or PT_NONE. */
static pt_id find_held(const struct pt_desk *desk)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	pt_id worker = worker_of(desk);

	for (size_t i = ledger->oldest_reservation; i < ledger->reservations.n; i++) {
		const struct pt_reservation *r = &ledger->reservations.at[i];

		if (r->worker == worker && r->ticket != PT_UNNAMED &&
		    pt_is_out(r, desk->session->store.now) && is_askable(ledger, r->entry))
			return (pt_id)i;
	}
	return PT_NONE;
}

static bool budget_has_room(const struct pt_desk *desk)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	size_t out = pt_ledger_backlog(ledger, desk->session->store.now).votes;

	return ledger->votes + out < desk->request.budget;
}

static int note(struct pt_desk *desk, enum pt_event_kind kind, struct pt_question question)
{
	struct pt_store *store = &desk->session->store;
	struct pt_event event = {
		.kind = kind,
		.question = question,
		.until = store->now + desk->request.duration,
		.worker = desk->request.worker,
		.source = kind == PT_EVENT_RESERVE ? desk->request.ticket : "",
	};

	return pt_store_add(store, event);
}

static int choose(struct pt_desk *desk, pt_id *reservation)
{
	struct pt_session *session = desk->session;

	*reservation = PT_NONE;
	if (pt_study_update(&session->study) < 0)
		return -1;
	if (pt_desk_votes(desk) >= desk->quota)
		return 0;
	if (!pt_finished(&session->study) && !pt_desk_discards(desk))
		*reservation = find_held(desk);
	if (*reservation != PT_NONE)
		return 0;
	desk->request.now = session->store.now;
	if (pt_round_plan(&session->round, &desk->request) < 0)
		return -1;
	if (session->round.lines == 0)
		return 0;
	*reservation = (pt_id)ledger_of(desk)->reservations.n;
	return note(desk, PT_EVENT_RESERVE, session->round.asks.at[0].question);
}

int pt_hand_out(struct pt_desk *desk, pt_id *reservation)
{
	struct pt_store *store = &desk->session->store;

	/* The long part of the work needs no lock. */
	if (pt_session_update(desk->session) < 0 || pt_store_begin(store) < 0 ||
	    choose(desk, reservation) < 0)
		return -1;
	return pt_store_commit(store, PT_ALL_OR_NONE);
}

static pt_id find_ticket(const struct pt_desk *desk, const char *ticket)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	pt_id worker = worker_of(desk), source = pt_names_find(&ledger->sources, ticket);

	for (pt_id id = 0; id < ledger->reservations.n && source != PT_UNNAMED; id++)
		if (ledger->reservations.at[id].ticket == source &&
		    ledger->reservations.at[id].worker == worker)
			return id;
	return PT_NONE;
}

struct submission {
	const struct pt_desk *desk;
	pt_id entry;
	enum pt_answer answer;
	bool full;
};

/* A ticket that expired and the one that replaced it can be for the same question. */
static bool has_voted(const struct pt_desk *desk, pt_id entry)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	pt_id worker = worker_of(desk), id;

	PT_EACH_BALLOT (id, ledger, entry) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == worker && b->standing == PT_STANDS && b->answer != PT_SKIP)
			return true;
	}
	return false;
}

/* A vote that is still reserved has its place in the budget.  A late one needs a free place. */
static bool is_allowed(void *context, const struct pt_store *store)
{
	struct submission *submission = context;
	const struct pt_desk *desk = submission->desk;
	pt_id held = find_held(desk);

	if (has_voted(desk, submission->entry))
		return false;
	if (submission->answer == PT_SKIP)
		return true;
	if (held != PT_NONE && store->ledger.reservations.at[held].entry == submission->entry)
		submission->full = store->ledger.votes >= desk->request.budget;
	else
		submission->full = !budget_has_room(desk);
	submission->full |= pt_desk_votes(desk) >= desk->quota;
	return !submission->full;
}

int pt_hand_in(struct pt_desk *desk, const char *ticket, enum pt_answer answer)
{
	struct submission submission = { .desk = desk, .answer = answer };
	struct pt_ticketed ticketed = { .answer = answer,
		                        .worker = desk->request.worker,
		                        .ticket = ticket,
		                        .allowed = is_allowed,
		                        .context = &submission };
	pt_id reservation = find_ticket(desk, ticket);
	int saved;

	if (reservation == PT_NONE)
		return PT_RECEIPT_UNKNOWN;
	submission.entry = ledger_of(desk)->reservations.at[reservation].entry;
	ticketed.question = pt_reserved_question(ledger_of(desk), reservation);
	saved = pt_save_ticketed(&desk->session->store, &ticketed);
	if (saved != 0)
		return saved < 0 ? -1 : PT_RECEIPT_SAVED;
	return submission.full ? PT_RECEIPT_FULL : PT_RECEIPT_USED;
}

static int withdraw(struct pt_desk *desk, pt_id ballot)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	struct pt_event event = pt_ballot_event(ledger, ballot, PT_EVENT_WITHDRAW);
	pt_id held = find_held(desk);

	if (held != PT_NONE && note(desk, PT_EVENT_RELEASE, pt_reserved_question(ledger, held)) < 0)
		return -1;
	if (pt_store_add(&desk->session->store, event) < 0)
		return -1;
	return budget_has_room(desk) ? note(desk, PT_EVENT_RESERVE, event.question) : 0;
}

int pt_take_back(struct pt_desk *desk, const char *ticket)
{
	const struct pt_ledger *ledger = ledger_of(desk);
	struct pt_session *session = desk->session;
	int receipt = PT_RECEIPT_KEPT;
	pt_id ballot;

	if (find_ticket(desk, ticket) == PT_NONE)
		return PT_RECEIPT_UNKNOWN;
	if (pt_session_update(session) < 0 || pt_store_begin(&session->store) < 0 ||
	    pt_study_update(&session->study) < 0)
		return -1;
	/* One who has failed the checks must not get back in by undoing the failure. */
	ballot = pt_desk_discards(desk) ? PT_NONE : pt_desk_latest(desk);
	if (ballot != PT_NONE &&
	    strcmp(ledger->sources.at[ledger->ballots.at[ballot].source], ticket) == 0) {
		if (withdraw(desk, ballot) < 0)
			return -1;
		receipt = PT_RECEIPT_UNDONE;
	}
	return pt_store_commit(&session->store, PT_ALL_OR_NONE) < 0 ? -1 : receipt;
}
