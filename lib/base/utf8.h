/* UTF-8, whatever the locale. */
#ifndef PT_UTF8_H
#define PT_UTF8_H

#include "base/types.h"

#define PT_UTF8_MAX 4

/* The character that stands in for one that cannot be read or written. */
#define PT_REPLACEMENT 0xfffdU

/* The length of the character at s, or 0 if the bytes there are not UTF-8. */
size_t pt_utf8_decode(const char *s, uint32_t *code);
size_t pt_utf8_encode(uint32_t code, char bytes[PT_UTF8_MAX]);
bool pt_utf8_valid(const char *s);

/* Steps over one character.  A stray byte reads as PT_REPLACEMENT. */
uint32_t pt_utf8_next(const char **s);

/* Where the last character before `end` starts.  There must be one. */
const char *pt_utf8_last(const char *start, const char *end);

bool pt_is_control(uint32_t code);
bool pt_is_space(uint32_t code);
bool pt_is_accent(uint32_t code);

/* Whether XML 1.0, and so SVG, allows a character.  No escape can write the others. */
bool pt_is_xml(uint32_t code);

/* Cuts white space from both ends, in place. */
char *pt_trim(char *s);

/* The terminal columns that a character or a string takes. */
size_t pt_code_width(uint32_t code);
size_t pt_width(const char *s);

/* How many bytes of s make a line of at most `columns`, ending after a space if one fits. */
size_t pt_wrap(const char *s, size_t columns);

#endif
