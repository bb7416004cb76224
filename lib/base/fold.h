/* The spellings that people and programs take for the same name. */
#ifndef PT_FOLD_H
#define PT_FOLD_H

#include "base/text.h"

/* Each level overlooks what the one before it does, and more. */
enum pt_fold {
	PT_FOLD_FORM,   /* whether accents are composed with their letters */
	PT_FOLD_CASE,   /* letter case, runs of spaces, the style of quotes and dashes */
	PT_FOLD_ACCENTS /* accents altogether: good for a suggestion, never for a match */
};

/* Replaces *folded with a string that is equal for spellings that the level equates. */
int pt_fold(struct pt_diag *diag, pt_text *folded, const char *text, enum pt_fold level);

#endif
