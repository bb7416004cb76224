/* What every part uses. */
#ifndef PT_TYPES_H
#define PT_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A position in one of the library's arrays. */
typedef uint32_t pt_id;
#define PT_NONE UINT32_MAX

#define PT_COUNT(array) (sizeof(array) / sizeof *(array))
#define PT_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PT_MAX(a, b) ((a) > (b) ? (a) : (b))
#define PT_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
