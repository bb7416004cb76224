/* Finding the objects and the criteria that a table of votes is about. */
#ifndef PT_VOTED_H
#define PT_VOTED_H

#include "input/objects.h"
#include "log/ledger.h"

/*
 * Adds those that neither the ledger nor the lists have yet; `criteria` may be
 * NULL.  map is as for answers.  Stops at the first fault.
 */
int pt_voted_read(struct pt_object_list *objects, struct pt_names *criteria,
                  const struct pt_ledger *ledger, const struct pt_input *input, const char *map);

#endif
