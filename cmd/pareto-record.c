/* pareto-record: write answers, and corrections to them, into a study. */
#include <limits.h>

#include "cli.h"
#include "drive/import.h"
#include "output/questions.h"

const struct cli_program cli_program = {
	"pareto-record",
	"c:dgm:NRw:z:",
	"pareto-record [-dgNR] [-c CRITERION] [-m MAP] [-w WORKER]\n"
	"                     STATE [FILE...]\n"
	"       pareto-record -z COUNT|all [-N] [-w WORKER] STATE\n"
	"\n"
	"Record answers: lines of criterion, left, right, answer and optionally worker,\n"
	"or tables with a header.  A FILE is recorded whole or not at all.\n"
	"\n"
	"  -w WORKER     for rows that name no worker\n"
	"  -c CRITERION  for rows that name no criterion\n"
	"  -m MAP        FIELD=COLUMN,... for criterion, left, right, answer, worker,\n"
	"                status and id\n"
	"  -N            dry run: say what would be done, and write nothing\n"
	"  -d            withdraw the votes in the input\n"
	"  -z COUNT      withdraw the last votes, or with -w that worker's last or all\n"
	"  -R            release the reservations of the questions in the input\n"
	"  -g            the input is check questions with their right answers;\n"
	"                with -d, remove them\n"
	"\n"
	"Status: 0 something new is on disk, 1 nothing was new, 2 error.\n",
};

static void rescue(struct pt_answers *reader, const struct pt_reply *reply)
{
	const char *word =
	    reply->rejected ? NULL : pt_answers_word(reader, reply->question, reply->answer);

	if (word)
		pt_put_answer(stdout, reader->ledger, reply->question, word, reply->worker);
}

static int undo(struct pt_store *store, const char *worker, size_t count)
{
	pt_id earliest;

	if (worker)
		cli_find(&store->ledger.workers, "worker", worker);
	cli_check(pt_undo(store, worker, count, true, &earliest));
	return earliest == PT_NONE ? CLI_NO : CLI_YES;
}

int main(int argc, char *argv[])
{
	struct pt_import import = { .rescue = rescue };
	bool withdraw = false, checks = false, release = false, dry = false;
	struct pt_store *store;
	const char *path;
	size_t last = 0;

	for (int option; (option = cli_option(argc, argv)) != -1;) {
		withdraw |= option == 'd';
		checks |= option == 'g';
		release |= option == 'R';
		dry |= option == 'N';
		if (option == 'c')
			import.options.criterion = optarg;
		else if (option == 'm')
			import.options.map = optarg;
		else if (option == 'w')
			import.options.worker = optarg;
		else if (option == 'z')
			last = cli_count_or_all(option);
	}
	path = cli_operands(argc, argv, 1, last ? 1 : INT_MAX);
	if ((withdraw || checks) + release + (last > 0) > 1)
		cli_usage("-R and -z go neither with each other nor with -d or -g");
	if (last == SIZE_MAX && !import.options.worker)
		cli_usage("-z all needs -w");
	import.action = checks     ? withdraw ? PT_DROP_CHECKS : PT_ADD_CHECKS
	                : withdraw ? PT_WITHDRAW
	                : release  ? PT_RELEASE
	                           : PT_RECORD;
	import.options.questions = release || import.action == PT_DROP_CHECKS;
	import.verbose = dry || (optind + 1 < argc && isatty(STDERR_FILENO));
	store = &cli_open(path, dry ? PT_READ : PT_WRITE)->store;
	cli_check(pt_spell_worker(&store->ledger, import.options.worker, &import.options.worker));
	if (last)
		cli_exit(undo(store, import.options.worker, last));
	if (optind + 1 == argc)
		cli_check(pt_import(store, &import, "-"));
	for (int i = optind + 1; i < argc; i++)
		cli_check(pt_import(store, &import, argv[i]));
	cli_exit(import.faults ? CLI_ERROR : import.news ? CLI_YES : CLI_NO);
}
