/*
 * libpareto: find the Pareto-optimal objects by asking pairwise questions.
 *
 * A handle stands for one state file, which other handles and the pareto
 * programs may use at the same time from other processes.
 *
 *	pareto_create or pareto_open
 *	while pareto_next gives PARETO_ASK
 *		pareto_record
 *	pareto_verdict for each object
 *	pareto_close
 *
 * A call that fails returns PARETO_ERROR and leaves the cause in pareto_error;
 * the handle stays usable.  The library prints nothing, never exits and has no
 * global state.  See pareto(3).
 */
#ifndef PARETO_H
#define PARETO_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PARETO_VERSION "1.2.0"

typedef struct pareto pareto;

enum { PARETO_ERROR = -1 };

/* From pareto_next and pareto_batch.  They are the exit statuses of pareto-next. */
enum { PARETO_ASK = 0, PARETO_FINISHED = 1, PARETO_WAIT = 3 };

/* From pareto_verdict. */
enum { PARETO_UNDECIDED, PARETO_OPTIMAL, PARETO_DOMINATED, PARETO_OUTSIDE };

/* These set *study even when they fail, unless memory is short.  Lists end with NULL. */
int pareto_create(pareto **study, const char *path, const char *const criteria[],
                  const char *const objects[]);
int pareto_open(pareto **study, const char *path);
void pareto_close(pareto *study);
const char *pareto_error(const pareto *study);

/* Changes a setting by its name in pareto(5), such as "votes" to "5". */
int pareto_set(pareto *study, const char *setting, const char *value);

/* The next question for a worker, or for anyone if that is NULL. */
int pareto_next(pareto *study, const char *worker, const char **criterion, const char **left,
                const char **right);

/* Plans up to so many lines, (size_t)-1 for a full round, and reserves them unless seconds is 0. */
int pareto_batch(pareto *study, const char *worker, size_t lines, unsigned long seconds);

/* The lines of the last batch, numbered from 0; 1 past the last. */
int pareto_line(const pareto *study, size_t number, const char **criterion, const char **left,
                const char **right);

/* 0 once the vote is on disk; 1 if that worker has voted on the question already. */
int pareto_record(pareto *study, const char *criterion, const char *left, const char *right,
                  const char *answer, const char *worker);

/* These undo a vote, whose answer may be NULL, or a reservation; 1 if there is no one such. */
int pareto_withdraw(pareto *study, const char *criterion, const char *left, const char *right,
                    const char *answer, const char *worker);
int pareto_release(pareto *study, const char *criterion, const char *left, const char *right,
                   const char *worker);

/*
 * In a study with samples, each question is on one, and these take the place of the last three.
 * pareto_sample gives that of a line of the last batch, or with 0 that of pareto_next; or NULL.
 */
int pareto_add_sample(pareto *study, const char *sample, const char *detail);
const char *pareto_sample(const pareto *study, size_t number);
int pareto_record_on(pareto *study, const char *criterion, const char *left, const char *right,
                     const char *sample, const char *answer, const char *worker);
int pareto_withdraw_on(pareto *study, const char *criterion, const char *left, const char *right,
                       const char *sample, const char *answer, const char *worker);
int pareto_release_on(pareto *study, const char *criterion, const char *left, const char *right,
                      const char *sample, const char *worker);

/* Objects are numbered from 0; past the last is NULL.  Names last as long as the handle. */
const char *pareto_object(const pareto *study, size_t number);
int pareto_verdict(pareto *study, const char *object);

/* For a pool or a panel.  The first returns 1 if the object is in the best set so far, or 0. */
int pareto_chance(pareto *study, const char *object, double *chance);
int pareto_confidence(pareto *study, double *confidence);

#ifdef __cplusplus
}
#endif

#endif
