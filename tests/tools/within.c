/*
 * within SECONDS COMMAND...: runs a command, and kills it with all that it
 * started if it hangs.  The status is then 124.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t child;

static void give_up(int number)
{
	(void)number;
	kill(-child, SIGKILL);
	_exit(124);
}

int main(int argc, char *argv[])
{
	int status;

	child = argc > 2 ? fork() : -1;
	if (child == 0) {
		setpgid(0, 0);
		execvp(argv[2], argv + 2);
		perror(argv[2]);
		_exit(127);
	}
	if (child < 0)
		return 126;
	signal(SIGALRM, give_up);
	signal(SIGINT, give_up);
	signal(SIGTERM, give_up);
	alarm((unsigned)strtoul(argv[1], NULL, 10));
	if (waitpid(child, &status, 0) < 0)
		return 126;
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
