/* The section of the result page on why each dominated object fell. */
#ifndef PT_FALLEN_H
#define PT_FALLEN_H

#include "html/objects.h"

/* The best of them in full, and the rest by who beat them. */
int pt_page_fallen(struct pt_page *page);

#endif
