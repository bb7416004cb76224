/*
 * measure FILE COMMAND...: runs a command, and writes to FILE the seconds that
 * it took, the peak memory, in megabytes, of its largest process, and the
 * seconds of processor time that all its processes used.
 */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#define RSS_UNIT 1
#else
#define RSS_UNIT 1024
#endif

static double seconds(void)
{
	struct timespec now = { 0 };

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time)
{
	return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char *argv[])
{
	double start = seconds();
	pid_t child = argc > 2 ? fork() : -1;
	struct rusage usage;
	FILE *report;
	int status;

	if (child == 0) {
		execvp(argv[2], argv + 2);
		perror(argv[2]);
		_exit(127);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0 || getrusage(RUSAGE_CHILDREN, &usage) < 0)
		return 126;
	report = fopen(argv[1], "w");
	if (!report)
		return 126;
	fprintf(report, "%.4f %.1f %.4f\n", seconds() - start,
	        (double)usage.ru_maxrss * RSS_UNIT / 1e6,
	        seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
	return fclose(report) == 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 126;
}
