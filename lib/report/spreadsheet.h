/* What a spreadsheet makes of the cells of a CSV file, quoted or not. */
#ifndef PT_SPREADSHEET_H
#define PT_SPREADSHEET_H

#include "base/types.h"

/*
 * Whether it may not give a cell back as it was: a formula, a truth value, or
 * a number, date or time that it would write in its own way.
 */
bool pt_spreadsheet_alters(const char *cell);

/*
 * Whether the text after a semicolon would be run as a formula.  Where
 * semicolons part the cells, the quotes around ours do not hold it together.
 */
bool pt_spreadsheet_runs(const char *rest);

#endif
