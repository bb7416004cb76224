/* The public interface. */
#include <string.h>
#include <unistd.h>

#include "check.h"
#include "pareto.h"

static bool failed_with(int status, const pareto *study, const char *cause)
{
	return status == PARETO_ERROR && strstr(pareto_error(study), cause);
}

int main(void)
{
	const char *const criteria[] = { "size", NULL }, *const objects[] = { "a", "b", NULL };
	const char *temporary = getenv("TMPDIR"), *criterion, *left, *right, *first;
	pareto *study, *other;
	char path[1024];
	int status;

	snprintf(path, sizeof path, "%s/pareto-library.%ld", temporary ? temporary : "/tmp",
	         (long)getpid());
	status = pareto_open(&other, path);
	check(failed_with(status, other, path), "opening a missing file names it");
	pareto_close(other);
	check(pareto_create(&study, path, criteria, objects) == 0 &&
	          pareto_set(study, "votes", "3") == 0,
	      "a study is created and set up");
	first = pareto_object(study, 0);
	status = pareto_create(&other, path, criteria, objects);
	check(status == PARETO_ERROR &&
	          pareto_record(other, "size", "a", "b", "left", NULL) == PARETO_ERROR,
	      "an existing study is neither overwritten nor written to");
	pareto_close(other);

	check(failed_with(pareto_set(study, "threshold", "0.5"), study, "above 0.5"),
	      "a bad setting is refused");
	check(failed_with(pareto_record(study, "size", "a", "c", "left", NULL), study,
	                  "unknown object 'c'") &&
	          failed_with(pareto_record(study, "size", "a", "a", "left", NULL), study,
	                      "itself") &&
	          failed_with(pareto_record(study, "size", "a", "b", "up", NULL), study,
	                      "unknown answer") &&
	          failed_with(pareto_record(study, "size", "a", "b", "left", "x\ny"), study,
	                      "control"),
	      "so are bad votes");
	check(pareto_next(study, "ann", &criterion, &left, &right) == PARETO_ASK &&
	          strcmp(criterion, "size") == 0 && strcmp(left, right) != 0 &&
	          strcmp(first, "a") == 0,
	      "the handle and its names outlast those failures");
	check(pareto_record(study, "size", "a", "b", "right", "ann") == 0 &&
	          pareto_record(study, "size", "b", "a", "left", "ann") == 1,
	      "a worker counts once");
	check(pareto_next(study, "ann", &criterion, &left, &right) == PARETO_WAIT &&
	          pareto_verdict(study, "b") == PARETO_UNDECIDED,
	      "and then waits for others");
	check(pareto_open(&other, path) == 0 &&
	          pareto_record(other, "size", "b", "a", "left", "bob") == 0 &&
	          pareto_next(study, NULL, &criterion, &left, &right) == PARETO_FINISHED,
	      "a handle sees another's votes");
	check(pareto_verdict(study, "a") == PARETO_DOMINATED &&
	          pareto_verdict(study, "b") == PARETO_OPTIMAL && !pareto_object(study, 2),
	      "the verdicts follow them");
	pareto_close(other);
	pareto_close(study);
	unlink(path);
	return done_testing();
}
