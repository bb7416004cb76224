/*
 * panel-trial WORKLOAD SEED RUNS [WAY [BUDGET]]: runs panels in memory, and holds each against
 * its full table.  pareto-pooling(7) describes the workloads:
 *	people:N, prompts:N, model:N	made up, on N objects
 *	ratings:FILE	five raters of a table: name, worker, a column for each criterion
 *	samples:FILE	one judge; likewise, with a sample in the second column
 *	votes:FILE	one judge: criterion, left, right, sample, answer
 * The WAY is "rounds", in which the judges take a round each in turn, or "sittings", in which
 * each answers one question after another until there is none.  It prints, for each run:
 *	ranges COUNT WITHIN
 *	end VOTES TURNS FINISHED CONFIDENCE HELD KEPT TRUE BOTH
 * WITHIN counts the true win rates that are in their 90% ranges.  HELD is whether the kept
 * objects keep the promise, and the last three are counts.
 */
#include "../unit/panels.h"

#define FIELDS 8
#define LINE_SIZE 256

struct line {
	char text[LINE_SIZE];
	size_t n;
	uint8_t starts[FIELDS];
};

static struct pt_diag diag;
static PT_VEC(struct line) lines;
static struct pt_names objects, voters, criteria;

static const char *field(const struct line *line, size_t i)
{
	return line->text + line->starts[i];
}

static void read_lines(const char *path)
{
	FILE *file = fopen(path, "r");
	struct line line;

	must(file ? 0 : PT_FAIL(&diag, "cannot read %s", path), &diag);
	while (file && fgets(line.text, sizeof line.text, file)) {
		line.n = 0;
		for (char *at = strtok(line.text, "\t\n"); at && line.n < FIELDS;
		     at = strtok(NULL, "\t\n"))
			line.starts[line.n++] = (uint8_t)(at - line.text);
		must(PT_PUSH(&diag, lines, line), &diag);
	}
	must(file && fclose(file) == 0 && lines.n > 1 ? 0 : PT_FAIL(&diag, "no rows in %s", path),
	     &diag);
}

static pt_id number(struct pt_names *names, const char *name)
{
	pt_id id;

	must(pt_names_add(&diag, names, name, &id), &diag);
	return id;
}

static void from_votes(struct table *table)
{
	for (int pass = 0; pass < 2; pass++) {
		for (size_t i = 1; i < lines.n; i++) {
			const struct line *line = &lines.at[i];
			pt_id c = number(&criteria, field(line, 0)),
			      left = number(&objects, field(line, 1));
			pt_id right = number(&objects, field(line, 2)),
			      sample = number(&voters, field(line, 3));

			if (pass == 1)
				*cell(table, sample, c, left, right) =
				    (uint8_t)pt_lookup(field(line, 4), pt_answer_names, PT_SKIP);
		}
		if (pass == 0)
			new_table(table, objects.n, criteria.n, 1, voters.n);
	}
}

/* With judges, they are drawn from the file's voters; otherwise those are the samples. */
static void from_ratings(struct table *table, size_t judges, uint64_t seed)
{
	size_t r = lines.at[0].n - 2, all;
	uint64_t random = pt_mix(seed, 0);
	double *ratings;

	for (size_t i = 1; i < lines.n; i++) {
		number(&objects, field(&lines.at[i], 0));
		number(&voters, field(&lines.at[i], 1));
	}
	all = voters.n;
	ratings = pt_alloc(&diag, all * r * objects.n, sizeof *ratings);
	must(ratings ? 0 : -1, &diag);
	for (size_t i = 1; i < lines.n; i++) {
		const struct line *line = &lines.at[i];
		size_t o = number(&objects, field(line, 0)), v = number(&voters, field(line, 1));

		for (size_t c = 0; c < r; c++)
			ratings[(v * r + c) * objects.n + o] = strtod(field(line, 2 + c), NULL);
	}
	new_table(table, objects.n, r, judges ? judges : 1, judges ? 0 : all);
	for (size_t v = 0, seated = 0; v < all; v++) {
		if (judges && pt_random_below(&random, all - v) >= judges - seated)
			continue;
		for (size_t c = 0; c < r; c++)
			fill_sheet(table, seated, c, &ratings[(v * r + c) * objects.n], 0, &random);
		seated++;
	}
	free(ratings);
}

static void make_table(struct table *table, const char *workload, const char *argument,
                       uint64_t seed)
{
	size_t n = strtoul(argument, NULL, 10);

	if (strcmp(workload, "people") == 0)
		make_tastes(table, n, 5, 0, 0.5, seed);
	else if (strcmp(workload, "prompts") == 0)
		make_tastes(table, n, 1, 30, 1, seed);
	else if (strcmp(workload, "model") == 0)
		make_model(table, n, seed);
	else if (strcmp(workload, "votes") == 0)
		from_votes(table);
	else
		from_ratings(table, strcmp(workload, "ratings") == 0 ? 5 : 0, seed);
}

static void report_end(const struct trial *trial, size_t turns)
{
	const struct pt_study *study = &trial->study;
	size_t kept = 0, optimal = 0, both = 0;

	for (pt_id x = 0; x < study->objects; x++) {
		kept += pt_is_kept(study, x);
		optimal += is_truly_optimal(trial->table, x);
		both += pt_is_kept(study, x) && is_truly_optimal(trial->table, x);
	}
	printf("ranges %zu %d\n", study->objects * study->criteria, count_within(trial));
	printf("end %zu %zu %d %.4f %d %zu %zu %zu\n", study->ledger->votes, turns,
	       pt_finished(study), study->confidence, keeps_promise(trial), kept, optimal, both);
}

int main(int argc, char *argv[])
{
	char *argument = argc > 3 ? strchr(argv[1], ':') : NULL;
	uint64_t first, runs;

	if (!argument) {
		fputs("usage: panel-trial WORKLOAD SEED RUNS [rounds|sittings [BUDGET]]\n", stderr);
		return 2;
	}
	*argument++ = '\0';
	if (strtoul(argument, NULL, 10) == 0)
		read_lines(argument);
	first = strtoull(argv[2], NULL, 10);
	runs = strtoull(argv[3], NULL, 10);
	for (uint64_t seed = first; seed < first + runs; seed++) {
		struct table table;
		struct trial trial;
		size_t turns = 0;

		make_table(&table, argv[1], argument, seed);
		begin_trial(&trial, &table, &diag, seed);
		if (argc > 5)
			trial.request.budget = strtoul(argv[5], NULL, 10);
		while (take_turns(&trial, argc > 4 && strcmp(argv[4], "sittings") == 0))
			turns++;
		report_end(&trial, turns);
		end_trial(&trial);
		free_table(&table);
	}
	return 0;
}
