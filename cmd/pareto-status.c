/* pareto-status: say where a study stands, and why. */
#include <string.h>

#include "cli.h"
#include "html/result.h"
#include "report/lists.h"
#include "report/reasons.h"
#include "report/report.h"

const struct cli_program cli_program = {
	"pareto-status",
	"F:l:qx:",
	"pareto-status [-l LIST | -q | -x OBJECT | -F json|html] STATE\n"
	"\n"
	"Report what is optimal, what is left, what it has cost and what it rests on.\n"
	"\n"
	"  -l LIST    print one item on each line: the objects that are optimal,\n"
	"             dominated, undecided (likeliest optimal first) or outside;\n"
	"             kept, the result so far; standings, a table with the best first;\n"
	"             values, the same in bare numbers; contradictions, workers,\n"
	"             votes, withdrawn, reserved, aside or checks\n"
	"  -q         print nothing; status 0 if the study is finished, 1 if not\n"
	"  -x OBJECT  explain one object's verdict\n"
	"  -F json    print the verdicts and counts as one JSON object\n"
	"  -F html    print the result as one page, for people who do not use pareto\n",
};

static void put_page(struct pt_study *study, const char *state_path)
{
	struct pt_folder folder = pt_folder_of(state_path, NULL);

	cli_check(pt_put_result(stdout, study, &folder));
}

int main(int argc, char *argv[])
{
	static const char *const formats[] = { "json", "html" };
	static struct pt_study study;
	const char *argument = "";
	int mode = 0;

	for (int option; (option = cli_option(argc, argv)) != -1; mode = option) {
		if (mode)
			cli_usage("give just one of -l, -q, -x and -F");
		if (option == 'F')
			cli_choice(option, formats, PT_COUNT(formats));
		argument = optarg;
	}
	pt_study_init(&study, &cli_open(cli_operands(argc, argv, 1, 1), PT_READ)->ledger);
	cli_check(pt_study_update(&study));
	switch (mode) {
	case 'q':
		cli_exit(pt_finished(&study) ? CLI_YES : CLI_NO);
	case 'l':
		cli_check(pt_put_list(stdout, &study, argument));
		break;
	case 'x':
		cli_check(pt_put_explanation(stdout, &study, cli_object(study.ledger, argument)));
		break;
	case 'F':
		if (strcmp(argument, "html") == 0)
			put_page(&study, argv[optind]);
		else
			cli_check(pt_put_summary_json(stdout, &study));
		break;
	default:
		cli_check(pt_put_report(stdout, &study));
	}
	cli_exit(CLI_YES);
}
