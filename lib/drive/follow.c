/*
 * Following a study.  The lines that are out are reservations: on file with a
 * duration, and otherwise in this process's ledger only.  POSIX has no way to
 * wait for a file to grow, so the pauses between looks lengthen with the wait.
 */
#include <poll.h>
#include <time.h>

#include "drive/dispatch.h"

#define SHORTEST_PAUSE 50000L /* nanoseconds */
#define LONGEST_PAUSE 100000000L
#define HINT_AFTER 10000 /* milliseconds */

/* A judge that only repeats itself is given up on after this many answers per line. */
#define PATIENCE 10

struct follower {
	struct pt_dispatch *dispatch;
	pt_ids mine;    /* reservations that were out when last seen */
	size_t most;    /* that there have been at once */
	size_t ballots; /* seen */
	size_t repeats; /* since the last that counted */
	pt_time heard;  /* when the last ballot came */
	bool hinted;
};

static void drop_answered(struct follower *follower)
{
	const struct pt_ledger *ledger = &follower->dispatch->session->store.ledger;
	pt_time now = pt_now();
	size_t kept = 0;

	for (size_t i = 0; i < follower->mine.n; i++)
		if (pt_is_out(&ledger->reservations.at[follower->mine.at[i]], now))
			follower->mine.at[kept++] = follower->mine.at[i];
	follower->dispatch->request.waiting = follower->mine.n = kept;
	for (; follower->ballots < ledger->ballots.n; follower->ballots++) {
		follower->heard = now;
		if (ledger->ballots.at[follower->ballots].standing == PT_REPEATED)
			follower->repeats++;
		else if (!pt_answers_check(ledger, (pt_id)follower->ballots))
			follower->repeats = 0;
	}
}

static int hand_out(struct follower *follower)
{
	struct pt_dispatch *dispatch = follower->dispatch;
	const struct pt_ledger *ledger = &dispatch->session->store.ledger;

	if (pt_dispatch(dispatch) < 0 ||
	    (!dispatch->request.duration && pt_session_hold(dispatch->session) < 0))
		return -1;
	for (size_t i = dispatch->session->round.lines; i > 0; i--)
		if (PT_PUSH(ledger->diag, follower->mine, (pt_id)(ledger->reservations.n - i)) < 0)
			return -1;
	return 0;
}

static void hint(struct follower *follower)
{
	const struct pt_diag *diag = follower->dispatch->session->store.ledger.diag;

	follower->hinted = true;
	if (follower->mine.n == 0)
		pt_notice(diag, "waiting for answers to questions that are reserved elsewhere");
	else
		pt_notice(diag,
		          "no answer for %d s; unless the judge is slow, it may be buffering its "
		          "input or output: it must flush each line (see pareto(7))",
		          HINT_AFTER / 1000);
}

/* Returns when the file has grown or a reservation has expired. */
static int await_change(struct follower *follower)
{
	struct pt_dispatch *dispatch = follower->dispatch;
	pt_time expiry = pt_ledger_backlog(&dispatch->session->store.ledger,
	                                   dispatch->session->round.request.now)
	                     .until;
	struct pollfd reader = { fileno(dispatch->out), 0, 0 };

	for (struct timespec pause = { 0, SHORTEST_PAUSE };;) {
		int grown = pt_store_refresh(&dispatch->session->store);
		pt_time now = pt_now();

		if (grown != 0 || now >= expiry)
			return grown;
		if (!follower->hinted && now - follower->heard >= HINT_AFTER)
			hint(follower);
		dispatch->unread = poll(&reader, 1, 0) > 0 && reader.revents & (POLLERR | POLLHUP);
		if (dispatch->unread)
			return PT_FAIL(dispatch->session->store.ledger.diag,
			               "nobody reads the questions");
		nanosleep(&pause, NULL);
		pause.tv_nsec = PT_MIN(pause.tv_nsec + pause.tv_nsec / 8, LONGEST_PAUSE);
	}
}

/* 1 to go on. */
static int step(struct follower *follower)
{
	struct pt_round *round = &follower->dispatch->session->round;

	drop_answered(follower);
	if (follower->repeats > PATIENCE * PT_MAX(follower->most, 1)) {
		round->idle = PT_IDLE_OTHERS;
		return 0;
	}
	if (hand_out(follower) < 0)
		return -1;
	follower->most = PT_MAX(follower->most, follower->mine.n);
	if (round->lines == 0 &&
	    (round->out == 0 || round->idle == PT_IDLE_DISCARDED || round->over))
		return 0;
	return await_change(follower) < 0 ? -1 : 1;
}

int pt_follow(struct pt_dispatch *dispatch)
{
	struct follower follower = { .dispatch = dispatch,
		                     .ballots = dispatch->session->store.ledger.ballots.n,
		                     .heard = pt_now() };
	int status;

	do
		status = step(&follower);
	while (status > 0);
	free(follower.mine.at);
	return status;
}
