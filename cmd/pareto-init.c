/* pareto-init: start a study, or amend one. */
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "base/utf8.h"
#include "cli.h"
#include "record/amend.h"

const struct cli_program cli_program = {
	"pareto-init",
	"C:c:de:g:k:m:oS:t:T:u",
	"pareto-init -c CRITERION[,...] [options] STATE [OBJECTS]\n"
	"       pareto-init -u [-d | -o] [options] STATE [OBJECTS]\n"
	"\n"
	"Start a study of OBJECTS (default standard input): a name on each line,\n"
	"optionally with a tab and a detail, or a table with a header.\n"
	"\n"
	"  -c LIST   criteria, parted by commas; may be repeated\n"
	"  -k VOTES  votes per question (1)\n"
	"  -t SHARE  share of those votes that a side needs to win (0.6)\n"
	"  -e KIND   evidence: infer (the default), direct, or pool\n"
	"  -C SHARE  with -e pool: the confidence at which to stop (95%)\n"
	"  -S SKIPS  skips that set a question aside (3)\n"
	"  -g SHARE  share of the lines handed out that are check questions (0.1)\n"
	"  -T SHARE  share of check questions that a worker may fail (auto)\n"
	"  -m MAP    columns of a table: name=COLUMN,detail=COLUMN\n"
	"  -u        amend an existing study, keeping every vote\n"
	"  -d        with -u: withdraw the objects\n"
	"  -o        with -u: the objects are outside the study, for checks only\n",
};

/* The options for the settings, in the order of enum pt_setting. */
static const char setting_options[] = "kteSgTC";

static struct pt_amendment amendment;

static void add_criteria(char *list)
{
	for (char *comma; list; list = comma) {
		comma = strchr(list, ',');
		if (comma)
			*comma++ = '\0';
		cli_check(pt_amend_criterion(&cli_diag, &amendment, pt_trim(list)));
	}
}

static void set(int option)
{
	size_t setting = (size_t)(strchr(setting_options, option) - setting_options);
	struct pt_settings trial;

	cli_check(pt_settings_set(&cli_diag, &trial, pt_setting_names[setting], optarg));
	amendment.settings[setting] = optarg;
}

/* A change of settings alone must not hang on a terminal, or on a pipe that it merely inherited. */
static bool objects_are_coming(void)
{
	struct pollfd input = { STDIN_FILENO, POLLIN, 0 };

	if (isatty(STDIN_FILENO))
		return false;
	if (poll(&input, 1, 1000) > 0)
		return true;
	pt_notice(&cli_diag,
	          "standard input is idle, so no objects are added; give - to wait for them");
	return false;
}

static void read_objects(const char *path, const char *map)
{
	struct pt_source source;

	cli_check(pt_source_open(&cli_diag, &source, path));
	if (isatty(source.fd))
		pt_notice(&cli_diag, "type the objects, one to a line, and end with Control-D");
	cli_check(pt_objects_read(&cli_diag, &amendment.objects, &source, map));
	pt_source_close(&source);
}

int main(int argc, char *argv[])
{
	bool update = false, other_changes = false;
	const char *map = NULL, *path;
	struct pt_store *store;
	struct stat existing;

	for (int option; (option = cli_option(argc, argv)) != -1;)
		switch (option) {
		case 'u':
			update = true;
			break;
		case 'm':
			map = optarg;
			break;
		case 'd':
		case 'o':
			if (amendment.enrolment != PT_ENROL)
				cli_usage("give just one of -d and -o");
			amendment.enrolment =
			    option == 'd' ? PT_WITHDRAW_OBJECTS : PT_ENROL_OUTSIDE;
			break;
		case 'c':
			add_criteria(optarg);
			other_changes = true;
			break;
		default:
			set(option);
			other_changes = true;
		}
	path = cli_operands(argc, argv, 1, 2);
	if (!update && amendment.enrolment != PT_ENROL)
		cli_usage("-d and -o need -u");
	if (amendment.enrolment != PT_ENROL && amendment.criteria.n > 0)
		cli_usage("-d and -o are for objects, and do not go with -c");
	if (!update && amendment.criteria.n == 0)
		cli_usage("name the criteria with -c");
	if (!update && lstat(path, &existing) == 0)
		cli_check(PT_FAIL(&cli_diag, "%s: the file exists; -u amends a study", path));
	store = &cli_open(path, update ? PT_WRITE : PT_CREATE)->store;
	if (argv[optind + 1])
		read_objects(argv[optind + 1], map);
	else if (!update || !other_changes || amendment.enrolment != PT_ENROL ||
	         objects_are_coming())
		read_objects("-", map);
	cli_check(pt_amend(store, &amendment));
	if (store->ledger.settings.evidence == PT_POOL && amendment.settings[PT_SET_VOTES])
		pt_notice(&cli_diag,
		          "-k has no effect with -e pool, which asks until it is confident");
	if (store->ledger.settings.evidence != PT_POOL && amendment.settings[PT_SET_CONFIDENCE])
		pt_notice(&cli_diag, "-C has no effect without -e pool");
	/* A person should see at once if a header or a whole line was taken for a name. */
	if (!update && isatty(STDERR_FILENO))
		pt_notice(&cli_diag, "%s: %zu object%s, the first '%.60s'", path,
		          store->ledger.objects.n, pt_plural(store->ledger.objects.n),
		          store->ledger.objects.at[0]);
	cli_exit(CLI_YES);
}
