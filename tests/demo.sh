#!/bin/sh
# The paper's example, showing each command as it is run.
. tests/common.sh
enter_scratch
cp "$top/tests/data/movies.answers.tsv" answers.tsv

show() {
	printf '\n# %s\n$ %s\n' "$1" "$2"
	eval "$2" || exit
}

show 'Six movies, to be compared on three criteria.' \
	"printf '%s\\n' a b c d e f | pareto-init -c story,music,acting movies.study"
show 'A question is a criterion and two objects.' \
	'pareto-next movies.study'
show "A judge adds its answer. This one replays the paper's crowd." \
	'pareto-next movies.study | pareto-sim -j replay movies.study answers.tsv'
show 'Close the loop, and run to the end.' \
	'pareto-next -f movies.study |
    pareto-sim -j replay movies.study answers.tsv |
    pareto-record movies.study'
show 'The result.' 'pareto-status movies.study'
show 'Why not a?' 'pareto-status -x a movies.study'
