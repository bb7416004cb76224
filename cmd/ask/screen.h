/* Laying out text for a person: in a window that is redrawn, or as plain lines. */
#ifndef ASK_SCREEN_H
#define ASK_SCREEN_H

#include <stdbool.h>
#include <stddef.h>

enum style { STYLE_PLAIN, STYLE_DIM, STYLE_BOLD, STYLE_ACCENT, STYLE_ALERT, STYLE_CHOSEN };

struct screen {
	bool keys;   /* it is a window, where single keys answer, and not lines */
	bool styled; /* with bold and colour */
	size_t columns;
	size_t rows; /* that are still free; all but endless for lines */
};

/* Starts a page.  In a window that clears it, and finds its size. */
void screen_begin(struct screen *screen);

/* Steps over one row of a text, which a newline ends too, and gives the bytes to print. */
size_t screen_row(const char **text, size_t columns);

/* How many rows a text takes when it is wrapped. */
size_t screen_height(const char *text, size_t columns);

/* Wraps a text over at most so many rows, and no further than the window; "..." marks a cut. */
void screen_put(struct screen *screen, enum style style, const char *text, size_t rows);
void screen_skip_row(struct screen *screen);

/* Likewise for two texts beside each other, each as wide as screen_half says. */
void screen_put_pair(struct screen *screen, enum style style, const char *left, const char *right,
                     size_t rows);
size_t screen_half(const struct screen *screen);

#endif
