/* The section of the result page with scatter plots of pairs of criteria. */
#ifndef PT_PLOT_H
#define PT_PLOT_H

#include "html/objects.h"

int pt_page_plots(const struct pt_page *page);

#endif
