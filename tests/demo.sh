#!/bin/sh
# The paper's example and a panel, showing each command as it is run.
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

printf '%s\t%s\t%s\n' name taste looks fig 2.4 0.9 kiwi 0.3 2.6 lime 0.2 1.1 \
	pear 1.9 2 plum 1 0.1 >fruit.tsv
show 'A few people, or a model, are a panel. Its result says how sure it is.' \
	"printf '%s\\n' fig kiwi lime pear plum |
    pareto-init -e panel -k 3 -c taste,looks fruit.study"
# shellcheck disable=SC2016
show 'Three simulated judges take turns. Each gets one answer in ten wrong.' \
	'until pareto-status -q fruit.study; do
    for judge in ann bob eve; do
        pareto-next -n all -w $judge fruit.study |
            pareto-sim -p 10% fruit.study fruit.tsv |
            pareto-record -w $judge fruit.study || break
    done
done'
show 'The result, and the confidence.' 'pareto-status fruit.study'
