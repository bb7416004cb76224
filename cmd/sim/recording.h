/* Recorded votes, to be given again. */
#ifndef PT_RECORDING_H
#define PT_RECORDING_H

#include "log/ledger.h"
#include "table/lines.h"

struct pt_recorded {
	uint64_t key;
	pt_id place;           /* among the votes on that question */
	enum pt_answer answer; /* to the question as filed */
};

/* Sorted by key and place.  All zero is empty; free(recording.at) releases it. */
struct pt_recording {
	struct pt_recorded *at;
	size_t n, cap;
};

/* Votes on objects or criteria that the study lacks are passed over. */
int pt_recording_read(struct pt_recording *recording, const struct pt_ledger *ledger,
                      const struct pt_input *input);

/* Vote number `turn`, from 0, on a question; PT_NO_ANSWER if there is none. */
enum pt_answer pt_recorded(const struct pt_recording *recording, struct pt_question question,
                           size_t turn);

size_t pt_recorded_count(const struct pt_recording *recording, struct pt_question question);

#endif
