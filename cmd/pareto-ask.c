/* pareto-ask: put the questions to a person. */
#include <pwd.h>
#include <string.h>
#include <strings.h>

#include "base/utf8.h"
#include "cli.h"
#include "input/table.h"
#include "output/questions.h"
#include "output/report.h"
#include "output/screen.h"
#include "terminal.h"

const struct cli_program cli_program = {
	"pareto-ask",
	"a:s:v:w:",
	"pareto-ask [-w WORKER] [-v VIEWER] [-a STRATEGY] [-s SEED] STATE\n"
	"\n"
	"Answer a study's questions by hand.  Each answer is saved at once.\n"
	"\n"
	"  -w WORKER    answer under this name (the login name)\n"
	"  -v VIEWER    run this command with the two names for each question\n"
	"  -a STRATEGY  rated (the default), frq, randomp, randomq or brute\n"
	"  -s SEED      for the strategy, and for which object is on the left (1)\n"
	"\n"
	"Keys: l or left arrow, r or right arrow, t for a tie, s to skip, u to undo,\n"
	"q to quit.  Without a terminal, those letters or words are read as lines.\n",
};

#define VIEWER_WORDS 32

/* The first four are the answers. */
enum command { UNDO = PT_NO_ANSWER, QUIT, REDRAW, NONSENSE };

static struct pt_session *session;
static struct pt_table lines;
static struct pt_screen screen = { .columns = 80, .rows = SIZE_MAX, .remark = "" };
static char *viewer[VIEWER_WORDS + 3];
static size_t viewer_words;

/* A message must not be left behind on the other screen. */
static int check(int status)
{
	if (status < 0)
		terminal_leave();
	return cli_check(status);
}

static const char *login_name(void)
{
	const char *name = getenv("LOGNAME");
	const struct passwd *user;

	if (!name || !*name)
		name = getenv("USER");
	if (name && *name)
		return name;
	user = getpwuid(getuid());
	if (!user)
		cli_usage("there is no login name; give one with -w");
	return user->pw_name;
}

static void set_viewer(char *command)
{
	viewer_words = 0;
	for (char *word = strtok(command, " \t"); word; word = strtok(NULL, " \t")) {
		if (viewer_words == VIEWER_WORDS)
			cli_usage("the viewer command has more than %d words", VIEWER_WORDS);
		viewer[viewer_words++] = word;
	}
	viewer[viewer_words + 2] = NULL;
}

static void view(struct pt_question question)
{
	int error;

	viewer[viewer_words] = session->store.ledger.objects.at[question.left];
	viewer[viewer_words + 1] = session->store.ledger.objects.at[question.right];
	error = viewer_start(viewer);
	if (error)
		check(
		    PT_FAIL(&cli_diag, "cannot run the viewer %s: %s", viewer[0], strerror(error)));
}

static int key_command(int key)
{
	static const char *const keys[] = { "lL1>", "rR2<", "tT=~", "sS?", "uU", "qQ", "\f" };

	if (key == KEY_END || key == KEY_REDRAW)
		return key == KEY_END ? QUIT : REDRAW;
	if (key >= KEY_LEFT && key <= KEY_DOWN)
		return PT_LEFT + key - KEY_LEFT;
	/* At a keyboard these look like arrows, which would point the other way. */
	if (screen.keys && (key == '<' || key == '>'))
		return NONSENSE;
	for (size_t i = 0; i < PT_COUNT(keys) && key > 0 && key < KEY_REDRAW; i++)
		if (strchr(keys[i], key))
			return (int)i;
	return NONSENSE;
}

static int line_command(void)
{
	static const char *const words[] = { "left", "right", "tie", "skip", "undo", "quit" };
	char typed[256];
	const char *line;

	if (isatty(STDIN_FILENO)) {
		int end = terminal_line(typed, sizeof typed);

		if (end != '\n')
			return key_command(end);
		line = pt_trim(typed);
		lines.line++;
	} else if (check(pt_table_row(&lines)) == PT_END) {
		return QUIT;
	} else {
		line = pt_cell(&lines, 0);
	}
	if (!*line && lines.cells.n == 0)
		return NONSENSE;
	for (size_t i = 0; i < PT_COUNT(words) && lines.cells.n <= 1; i++)
		if (strcasecmp(line, words[i]) == 0 || (!line[1] && key_command(*line) == (int)i))
			return (int)i;
	pt_notice(&cli_diag, "stdin:%zu: '%.200s' is not left, right, tie, skip, undo or quit",
	          lines.line, line);
	return NONSENSE;
}

static int ask(struct pt_question question)
{
	int command = REDRAW;

	for (bool first = true; command >= REDRAW; first = false) {
		if (screen.keys && command == REDRAW) {
			terminal_size(&screen.columns, &screen.rows);
			terminal_clear();
		}
		if (command == REDRAW)
			pt_put_screen(stdout, &screen, &session->study, question);
		if (fflush(stdout) != 0)
			return QUIT;
		if (first && viewer_words > 0)
			view(question);
		command = screen.keys ? key_command(terminal_key()) : line_command();
	}
	viewer_stop(!isatty(STDIN_FILENO));
	if (!screen.keys)
		putchar('\n');
	return command;
}

/* Withdraws the worker's last answer, and brings its question back as it was shown. */
static void undo(struct pt_question *question)
{
	pt_id ballot;

	check(pt_undo(&session->store, screen.worker, 1, false, &ballot));
	check(pt_session_update(session));
	screen.remark = ballot == PT_NONE ? "Nothing to undo." : "Your last answer is withdrawn.";
	if (ballot != PT_NONE)
		*question = pt_ballot_event(&session->store.ledger, ballot, PT_EVENT_VOTE).question;
}

/* False if the person quits. */
static bool take_answer(struct pt_question question)
{
	static const char *const remarks[] = { "Saved: left.", "Saved: right.", "Saved: tie.",
		                               "Skipped." };
	int command;

	while ((command = ask(question)) == UNDO)
		undo(&question);
	if (command == QUIT)
		return false;
	screen.remark = check(pt_save_one(&session->store, PT_RECORD, question,
	                                  (enum pt_answer)command, screen.worker))
	                    ? remarks[command]
	                    : "You had answered that one already.";
	return true;
}

int main(int argc, char *argv[])
{
	struct pt_request request = PT_DEFAULT_REQUEST;
	const char *no_color = getenv("NO_COLOR"), *worker = NULL;
	struct pt_source input;
	bool quit = false;

	for (int option; (option = cli_option(argc, argv)) != -1;)
		if (option == 'a')
			request.strategy = cli_strategy();
		else if (option == 's')
			request.seed = cli_number(option, 0, UINT64_MAX);
		else if (option == 'v')
			set_viewer(optarg);
		else
			worker = optarg;
	session = cli_open(cli_operands(argc, argv, 1, 1), PT_WRITE);
	cli_check(pt_spell_worker(&session->store.ledger, worker ? worker : login_name(),
	                          &screen.worker));
	request.worker = screen.worker;
	request.in_person = true;
	cli_check(pt_source_open(&cli_diag, &input, "-"));
	pt_table_init(&lines, &cli_diag, &input);
	terminal_guard();
	screen.keys = terminal_enter();
	screen.styled = screen.keys && !(no_color && *no_color);
	for (bool first = true; !quit; first = false) {
		check(pt_session_plan(session, request));
		if (session->round.lines == 0)
			break;
		if (first)
			terminal_discard();
		quit = !take_answer(session->round.asks.at[0].question);
	}
	terminal_leave();
	if (quit) {
		printf(
		    "Stopped with %zu of %zu undecided. Your answers are saved; run this again to go on.\n",
		    session->study.count[PT_UNDECIDED], pt_taking_part(&session->study));
		cli_exit(CLI_YES);
	}
	cli_check(pt_put_report(stdout, &session->study));
	if (session->round.idle != PT_IDLE_FINISHED)
		printf("\nNothing more for you to answer now: %s.\n",
		       pt_idle_text(session->round.idle));
	cli_exit(session->round.idle == PT_IDLE_FINISHED ? CLI_YES : CLI_WAIT);
}
