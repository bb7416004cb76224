#include "drive/dispatch.h"

#include <errno.h>
#include <string.h>

int pt_dispatch(struct pt_dispatch *dispatch)
{
	struct pt_session *session = dispatch->session;
	int error;

	if (pt_session_plan(session, dispatch->request) < 0)
		return -1;
	if (session->round.lines == 0)
		return 0;
	if (!dispatch->begun)
		pt_put_heading(dispatch->out, dispatch->format);
	dispatch->begun = true;
	pt_put_round(dispatch->out, &session->round, dispatch->format);
	if (fflush(dispatch->out) == 0 && !ferror(dispatch->out))
		return 0;
	error = errno;
	/* A reader that left may have taken some lines, which then stay out until they expire. */
	dispatch->unread = error == EPIPE;
	if (dispatch->request.duration && !dispatch->unread && pt_session_release(session) < 0)
		return -1;
	return PT_FAIL(session->study.diag, "cannot write the questions: %s", strerror(error));
}
