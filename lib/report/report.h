/* Where a study stands: in words for a person, or as JSON for a script. */
#ifndef PT_REPORT_H
#define PT_REPORT_H

#include <stdio.h>

#include "study/study.h"

int pt_put_report(FILE *out, struct pt_study *study);

/* Only the result of a finished study, so that it stays in sight on a screen. */
int pt_put_brief_report(FILE *out, struct pt_study *study);
int pt_put_summary_json(FILE *out, struct pt_study *study);

#endif
