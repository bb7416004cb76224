#include "study/notes.h"

#include <stdarg.h>

#include "base/text.h"

int pt_note(struct pt_diag *diag, pt_notes *notes, enum pt_note_kind kind, const char *format, ...)
{
	struct pt_note note = { .kind = kind };
	va_list args;

	va_start(args, format);
	pt_vappend(note.text, sizeof note.text, format, args);
	va_end(args);
	return PT_PUSH(diag, *notes, note);
}
