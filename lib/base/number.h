/* Decimal numbers as people and spreadsheets write them, whatever the locale. */
#ifndef PT_NUMBER_H
#define PT_NUMBER_H

#include <stdbool.h>

/* Reads a whole string like -1.5, 1,5 or 2E+3; false if it is anything else. */
bool pt_parse_number(const char *text, double *value);

/* Whether both are numbers that a spreadsheet would not tell apart, like 007 and 7. */
bool pt_same_number(const char *a, const char *b);

#endif
