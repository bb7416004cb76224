#include "output/dispatch.h"

#include <errno.h>
#include <string.h>

int pt_note_lines(struct pt_dispatch *dispatch, enum pt_event_kind kind)
{
	const struct pt_round *round = dispatch->round;
	struct pt_store *store = dispatch->store;
	struct pt_event event = {
		.kind = kind,
		.time = round->request.now,
		.until = dispatch->duration ? store->now + dispatch->duration : PT_NEVER,
		.worker = round->request.worker ? round->request.worker : "",
	};

	for (size_t i = 0; i < round->asks.n; i++)
		for (uint32_t vote = 0; vote < round->asks.at[i].votes; vote++) {
			event.question = pt_shown(&round->asks.at[i], vote);
			if (dispatch->duration ? pt_store_add(store, event) < 0
			                       : pt_ledger_apply(&store->ledger, &event) < 0)
				return -1;
		}
	return 0;
}

static int plan(struct pt_dispatch *dispatch)
{
	struct pt_store *store = dispatch->store;

	if (!dispatch->duration) {
		dispatch->request.now = pt_now();
		return pt_round_plan(dispatch->round, &dispatch->request);
	}
	/* The long part of the work needs no lock. */
	if (pt_study_update(dispatch->round->study) < 0 || pt_store_begin(store) < 0)
		return -1;
	dispatch->request.now = store->now;
	if (pt_round_plan(dispatch->round, &dispatch->request) < 0 ||
	    pt_note_lines(dispatch, PT_EVENT_RESERVE) < 0)
		return -1;
	return pt_store_commit(store, PT_ALL_OR_NONE);
}

int pt_dispatch(struct pt_dispatch *dispatch)
{
	struct pt_store *store = dispatch->store;
	int error;

	if (plan(dispatch) < 0)
		return -1;
	if (dispatch->round->lines == 0)
		return 0;
	if (!dispatch->begun)
		pt_put_heading(dispatch->out, dispatch->format);
	dispatch->begun = true;
	pt_put_round(dispatch->out, dispatch->round, dispatch->format);
	if (fflush(dispatch->out) == 0 && !ferror(dispatch->out))
		return 0;
	error = errno;
	/* A reader that left may have taken some lines, which then stay out until they expire. */
	dispatch->unread = error == EPIPE;
	if (dispatch->duration && !dispatch->unread &&
	    (pt_store_begin(store) < 0 || pt_note_lines(dispatch, PT_EVENT_RELEASE) < 0 ||
	     pt_store_commit(store, PT_ALL_OR_NONE) < 0))
		return -1;
	return PT_FAIL(store->ledger.diag, "cannot write the questions: %s", strerror(error));
}
