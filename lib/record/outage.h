/*
 * A judge that fails.  A reply that is no answer is a failure, and is logged as
 * a skip with a source of its own.  Too many in a row from one worker say more
 * about the judge than about the questions: that is an outage, and they are
 * withdrawn.
 */
#ifndef PT_OUTAGE_H
#define PT_OUTAGE_H

#include "record/rows.h"

/* Logs a failure.  The store must be locked, as for the next. */
int pt_record_failure(struct pt_rows *rows, const struct pt_row *row);

/* Withdraws the run of failures with which rows->failing ends. */
int pt_declare_outage(struct pt_rows *rows);

/*
 * Whether a worker's latest failures make an outage if they leave nothing to ask, as in a small
 * study.  Not if their questions had all failed before, while the judge was answering others.
 */
bool pt_may_be_outage(const struct pt_ledger *ledger, pt_id worker);

#endif
