#!/bin/sh
# pareto-record: knowing rows again.
. tests/lib.sh

# table FILE ROW...: with neither ids nor workers.
table() {
	file=$1
	shift
	printf '%s\n' left,right,answer "$@" >"$file"
}

# feeds NAME STATUS VOTES MESSAGE [OPTION...]: records the file t.
feeds() {
	title=$1 status=$2 votes=$3 text=$4
	shift 4
	pareto-record -c story "$@" s t 2>err
	got="$? $(figure s votes)"
	grep -q -F -e "$text" err || [ -z "$text" ] || got="$got $(cat err)"
	is "$title" "$got" "$status $votes"
}

new_movies -k 9
table t a,b,left a,c,left a,d,left a,e,left a,f,left
feeds 'a table' 0 5 ''
feeds 'again' 1 5 '5 rows already recorded; if the rows that an earlier table had are new votes'
table t a,b,left a,c,left a,d,left a,e,left a,f,left b,c,tie
feeds 'grown' 0 6 '1 new vote, 5 rows already recorded'
table t a,b,left a,c,left a,e,left a,f,left b,c,tie
feeds 'with a row deleted' 2 6 't:2: this overlaps an earlier table in 5 of its 5 rows'
table t a,e,left a,f,left b,c,tie b,d,tie b,e,tie b,f,tie c,d,tie c,e,tie
feeds 'a window that has moved on' 2 6 'add the rest with -G old'
feeds 'is refused under -K too' 2 6 'nothing was recorded' -K
feeds 'until that is settled' 0 11 '3 rows already recorded' -G old
feeds 'for good' 1 11 '' -G old
table t a,b,left a,c,left a,d,left a,e,left a,f,left b,c,tie b,d,tie b,e,tie b,f,tie c,d,tie c,e,tie c,f,tie
feeds 'the windows make one table' 0 12 ''
table t d,e,left a,c,left d,f,left
feeds 'a batch with a row in common counts, with a warning' 0 15 't:3: an earlier table has this row too'
table t a,c,left a,d,left a,f,left e,f,left
feeds 'one with more is refused' 2 15 'if they are new, give -G new'
feeds 'and then counts whole' 0 19 '' -G new
feeds 'as often as that is said' 0 23 '' -G new
feeds 'and no oftener' 1 23 ''

new_movies -k 9
table t a,b,left
feeds 'a batch of one row' 0 1 ''
table t c,d,left a,b,left e,f,left
feeds 'is not swallowed from the middle of another' 2 1 'overlaps'
feeds 'unless that is said to have grown' 0 3 '' -G grown
table t c,d,left a,b,left e,f,left
pareto-record -c story s <t
is 'on standard input such rows always count' "$(figure s votes)" 6

cp "$top/tests/data/format-1.study" s
printf '%s\n' left,right,answer 'Alien,Café Noir,left' 'Jaws,Café Noir,tie' 'Jaws,Alien,tie' >t
feeds 'a table from release 1 can grow' 0 14 '2 rows already recorded' -c music

new_movies -k 9
printf '%s\n' who,left,right,answer ann,a,b,left bob,a,b,left ann,a,c,tie >t
feeds 'a table whose workers went unread' 0 3 ''
echo eve,a,b,left >>t
feeds 'does not double once they are read' 0 4 '3 rows already recorded' -m worker=who
feeds 'nor after that' 1 4 '4 rows already recorded' -m worker=who

new_movies -k 9
printf '%s\n' judge,prompt,left,right,answer j,poem,a,b,left j,recipe,a,b,left j,letter,a,b,left >t
feeds "a worker's equal rows are repeats" 0 1 '1 new vote, 2 repeated votes'
has 'with the way to count them' err 'withdraw them with -d and ignore the workers with -m worker='
pareto-record -d -c story s t 2>err
feeds 'which works' 0 3 '' -m worker=

new_movies -k 9
for id in A1 A2 A1; do
	printf '%s\n' AssignmentId,Input.id,Input.left,Input.right,Answer.answer "$id,q1,a,b,left" >t
	pareto-record -c story s t 2>err
done
is 'an assignment id outranks our own' "$(figure s votes)" 2
sed "s/${tab}A[12]\$/${tab}q1/" s >old && cat old >s
printf '%s\n' A2,q1,a,b,left A3,q1,a,b,left >>t
feeds 'but rows that release 1 knew by ours are known still' 0 3 '2 rows already recorded'

new_movies
printf '%s\n' left,right,answer,worker a,b,left,ann a,c,skip,ann a,d,left,eve >t
piped() {
	# shellcheck disable=SC2002
	cat t | pareto-record -c story s
}
piped
pareto-record -z all -w eve s 2>err
cp s before
exits 'an export with workers may be piped again' 1 '2 rows already recorded, 1 row withdrawn earlier' piped
same 'to no effect' s before
pareto-record -z all -w ann s 2>err
piped 2>err
is 'and never brings a vote back' "$(figure s votes)" 0

new_movies -k 3
vote 'story|e|f|left|ann' 'story|e|f|left|bob'
printf '%s\n' id,left,right,answer q1,a,b,left >old.csv
printf '%s\n' id,left,right,answer q0,a,d,left q1,a,b,left >refused.csv
printf '%s\n' id,left,right,answer q2,a,c,left >new.csv
pareto-record -c story s old.csv
exits 'a file that is refused halfway' 2 'nothing was recorded' pareto-record -c story -w ANN s refused.csv new.csv
is 'leaves the worker of the next alone' "$(pareto-status -l votes s | tail -n 2 | joined)" 'story|a|b|left story|a|c|left|ann'

new_movies -k 3
printf '%s\n' AssignmentId,left,right,answer A1,a,b,left 'A2,a,c,image did not load' A3,a,d,tie >t
feeds 'a bad row keeps a file out' 2 0 '-K records the good rows'
feeds 'but not with -K' 2 2 "t:3: unknown answer 'image did not load'" -K
is 'and it is no skip' "$(list votes)" 'story|a|b|left story|a|d|tie'
feeds 'it is reported again' 2 2 't:3: unknown answer' -K
exits 'but not with -q' 1 '' pareto-record -c story -Kq s t
echo A4,a,e,broken >>t
feeds 'which reports a new one' 1 2 "t:5: unknown answer 'broken'" -Kq
is 'alone' "$(count err) $(grep -c image err)" '1 0'
{ echo AssignmentId,left,right,answer && echo A0,b,c,broken && sed 1d t; } >newer && mv newer t
exits 'and not another like it, wherever that stands' 1 '' pareto-record -c story -Kq s t
for n in 1 2 3 4 5 6 7 8; do echo "B$n,b,d,broken"; done >>t
feeds 'unless little else comes' 2 2 '8 such rows' -Kq
sed 's/image did not load/right/' t >mended && mv mended t
feeds 'a row that is mended counts' 0 3 '' -Kq
printf '%s\n' left,right,answer x,y,left >t
feeds 'and fails only if no row is good' 2 3 "unknown object 'x'" -Kq
done_testing
