/* Writing users' text so that it stays text. */
#ifndef PT_QUOTE_H
#define PT_QUOTE_H

#include <stdio.h>

#include "base/names.h"

void pt_put_json(FILE *out, const char *text);

/*
 * A cell of RFC 4180.  What a spreadsheet would take for a formula gets an
 * apostrophe, which the reader takes off again.  `among` is NULL, or the names
 * that this one must not be mistaken for when it comes back.
 */
void pt_put_csv(FILE *out, const char *text, const struct pt_names *among);

/* The inside of a quoted Graphviz label, wrapped. */
void pt_put_label(FILE *out, const char *text);

#endif
