/* Which kind of evidence suits a study's judges. */
#ifndef PT_ADVICE_H
#define PT_ADVICE_H

#include "study/study.h"

#define PT_OPTIONS_SIZE sizeof "-e panel -k 4294967295"

/* Whether there are votes, and all are from a few named workers. */
bool pt_has_few_names(const struct pt_study *study);

/*
 * The options of pareto-init for the evidence that uses all these judges' votes, and says how
 * sure.
 */
const char *pt_suited_evidence(const struct pt_study *study, char options[PT_OPTIONS_SIZE]);

/* Adds a note that ends in the command for that. */
int pt_advise(const struct pt_study *study, pt_notes *notes, const char *text);

#endif
