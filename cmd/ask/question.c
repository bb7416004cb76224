#include <string.h>

#include "ask.h"

static void start_viewer(struct ask *ask, struct pt_question question)
{
	char **names = ask->viewer + ask->viewer_words;
	int error;

	names[0] = ask_ledger(ask)->objects.at[question.left];
	names[1] = ask_ledger(ask)->objects.at[question.right];
	names[2] = NULL;
	fflush(stdout);
	error = viewer_start(ask->viewer);
	if (error)
		ask_check(PT_FAIL(&cli_diag, "cannot run the viewer %s: %s", ask->viewer[0],
		                  strerror(error)));
}

/* Whether a command ends the question.  An old one is only answered anew, or left as it is. */
static bool ends_question(int verb, bool old)
{
	if (verb == ASK_UNDO || verb == ASK_CHANGE)
		return !old;
	if (verb == ASK_BACK)
		return old;
	return verb <= ASK_QUIT;
}

struct ask_command ask_question(struct ask *ask, struct pt_question question, pt_id old_ballot)
{
	struct ask_command command;

	ask_put_page(ask, question, old_ballot);
	if (ask->viewer_words > 0)
		start_viewer(ask, question);
	for (command = ask_read(ask); !ends_question(command.verb, old_ballot != PT_NONE);
	     command = ask_read(ask)) {
		if (command.verb == ASK_HELP)
			ask_show_help(ask);
		else if (command.verb == ASK_DETAILS)
			ask_show_details(ask, question);
		else if (command.verb != ASK_REDRAW && !ask->screen.keys)
			continue;
		else if (command.verb != ASK_REDRAW)
			ask_remark(ask, "That key does nothing here; h is for help.");
		ask_put_page(ask, question, old_ballot);
	}
	viewer_stop(!isatty(STDIN_FILENO));
	if (!ask->screen.keys)
		putchar('\n');
	ask_remark(ask, "");
	return command;
}
