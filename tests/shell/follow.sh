#!/bin/sh
# pareto-next -f.
. tests/lib.sh

# It takes ten seconds, so it runs beside the rest.
lines a b | pareto-init -c x silent
pareto-next -f silent >/dev/null 2>hint &
waiting=$!

for strategy in rated frq randomp randomq; do
	new_random 12 -k 3
	cp s apart
	follow s noisy scores.tsv -a "$strategy"
	while pareto-next -a "$strategy" apart | pareto-sim -j noisy apart scores.tsv | pareto-record apart; do :; done
	is "$strategy: following asks what a process per question asks" "$(list votes)" "$(list votes apart)"
	exits 'to the end' 0 '' pareto-status -q s
done
for width in 16 all; do
	new_random 300
	follow s exact scores.tsv -n "$width"
	is "-n $width ends on the optimal set" "$(list optimal)" "$(skyline)"
done

# loop JUDGE...: prints the statuses of pareto-next and pareto-record.
loop() {
	{ within 120 pareto-next -f s 2>next.err; echo $? >status; } | "$@" | pareto-record s 2>record.err
	recorded=$?
	echo "$(cat status) $recorded"
}
new_movies -S 1
is 'a judge that talks nonsense ends the loop' "$(loop always dunno)" '3 2'
has 'and is reported' record.err "stdin:1: unknown answer 'dunno'"
is 'as skips' "$(grep -c '^skip' s)" 45
new_movies -S 1
is 'also in bytes that are no text' "$(loop always "$(printf '\345\267\246\350\276')")" '3 2'
new_movies -S 1
with_header() {
	lines 'criterion|left|right|answer' && always "$1"
}
is 'or under a header' "$(loop with_header dunno)" '3 2'
new_movies -S 1
is 'so does one that only echoes' "$(loop cat)" '3 2'
new_movies -k 3
is 'and one that is always the same worker' "$(loop always "left${tab}bob") $(figure s votes)" '3 0 1'
has 'whose repeats are reported' record.err 'stdin:2: repeated vote: bob'
new_movies -k 3
as_bob() {
	lines 'criterion|left|right|answer|worker' && always "tie${tab}bob"
}
is 'under a header too' "$(loop as_bob)" '3 0'
new_movies
is 'it ends when its reader goes' "$(loop true)$(cat next.err)" '2 1'

new_random 50
{ pareto-next -f -b 30 -n 8 s 2>err; echo $? >status; } | pareto-sim s scores.tsv | pareto-record s
is 'a budget stops it' "$(cat status) $(figure s votes)" '3 30'

new_random 50
pareto-next -f -n 3 s >asked &
follower=$!
await has_lines asked 3
head -n 1 asked | always left | pareto-record s
await has_lines asked 4
is 'it keeps -n lines unanswered' "$(count asked)" 4
tail -n +3 scores.tsv | cut -f 1 | pareto-init -u -d s
wait "$follower"
is 'and takes up an amendment' "$? $(list optimal)" '0 o1'

rm s
lines a b | pareto-init -c x s
pareto-next -f -r 1s s >asked &
follower=$!
await has_lines asked 2
is 'with -r, a line is asked again when it expires' "$(head -n 2 asked | uniq | count)" 1
vote 'x|a|b|left'
wait "$follower"

new_movies
pareto-next -f s >asked 2>err &
follower=$!
await has_lines asked 1
cp s copy && mv copy s
wait "$follower"
is 'a file that is replaced stops it' "$? $(grep -c replaced err)" '2 1'

await has_lines hint 1
lines 'x|a|b|left' | pareto-record silent
wait "$waiting"
is 'a long wait gets one hint' "$? $(grep -c buffering hint)" '0 1'
done_testing
