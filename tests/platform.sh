#!/bin/sh
# A stand-in for a crowd platform, run as platform-send BATCH or platform-fetch FOLDER.
# Eight workers answer as pareto-sim does, from the file crowd.tsv and the study
# in honest.study; a ninth clicks at random.  Each fetch returns about three
# quarters of what is due, shuffled, with some rows that were returned before.
here=$PWD
cd "${top:?}" && . tests/common.sh && cd "$here" || exit

touch due returned
seed=$(($(cat due returned | wc -l) + $(cat fetches 2>/dev/null || echo 0)))
if [ "${0##*/}" = platform-send ]; then
	tail -n +2 "$1" | awk -F , '{ for (i = 0; i < $7; i++) print $1 }' >ids
	pareto-sim -j replay honest.study crowd.tsv <"$1" 2>/dev/null | tee answers | pareto-record honest.study
	paste ids answers | awk -F '\t' -v OFS=, -v seed="$seed" "$random_awk"'
	BEGIN { reseed(seed); split("left right tie", word, " ") }
	{
		if ($1 != id) worker = int(random() * 9)
		id = $1
		worker = (worker + 1) % 9
		print "A" seed "-" NR, worker ? "w" worker : "clicker", "Submitted", $1, $2, $3, $4, "",
		    worker ? $5 : word[1 + int(random() * 3)]
	}' >>due
	exit
fi
echo $(($(cat fetches 2>/dev/null || echo 0) + 1)) >fetches
sample "$seed" 1000000 <due >shuffled
count=$((($(wc -l <due) * 3 + 3) / 4))
head -n "$count" shuffled >now
tail -n +$((count + 1)) shuffled >due
{
	echo AssignmentId,WorkerId,AssignmentStatus,Input.id,Input.criterion,Input.left,Input.right,Input.answer,Answer.answer
	sample "$seed" 20 <returned | cat - now | sample "$seed" 1000000
} >"$1/results$seed.csv"
cat now >>returned
