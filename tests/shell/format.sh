#!/bin/sh
# The versions of the state file.
. tests/lib.sh

version() {
	sed -n "1s/.*$tab//p" s
}

cp "$top/tests/data/format-1.study" s
is 'a file of format 1 opens whole' \
	"$(list optimal)/$(list dominated)/$(list outside) $(figure s votes) $(figure s questions) $(figure s reserved)" \
	'Alien/Café Noir Jaws/Dud Gem 13 4 2'
is 'with its workers' "$(pareto-status -l workers s | cut -f 1,2,8 | joined)" 'ann|6|counted eve|2|discarded bob|3|counted'
exits 'and takes more votes' 0 '' vote 'story|Jaws|Alien|tie|dan'
pareto-next -r 1h s >/dev/null
pareto-init -u -k 5 -T 0.2 s </dev/null
is 'and stays in format 1 for what that can hold' "$(version) $(tail -n 2 s | head -n 1 | cut -f 3,4 | joined)" '1 tolerance|0.2'

for setting in '-T auto' '-e pool'; do
	cp "$top/tests/data/format-1.study" s
	lines=$(count s)
	# shellcheck disable=SC2086
	pareto-init -u $setting s </dev/null
	is "$setting raises it" "$(version) $(figure s votes)" '2 13'
	sed -e '1s/2$/1/' -e "${lines}q" s >rest
	same 'by one byte' rest "$top/tests/data/format-1.study"
done
{ printf '\357\273\277' && cat "$top/tests/data/format-1.study"; } >s
pareto-init -u -T auto s </dev/null
is 'also after a byte-order mark' "$(version) $(figure s votes)" '2 13'

cp "$top/tests/data/format-2.study" s
is 'a file of format 2 opens whole' \
	"$(list outside) $(figure s votes) $(figure s reserved) $(pareto-status -l votes s | head -n 1 | joined)" \
	'Dud Gem 7 1 story|Alien|Jaws|left|ann'
is 'with its workers' "$(pareto-status -l workers s | cut -f 1,2,8 | sort | joined)" 'ann|3|counted bob|3|counted eve|1|discarded'
is 'its prices count, with their margin, and its music does not' \
	"$(list optimal)/$(list dominated)" 'Alien Jaws/Café Noir'
cp s films.study
is 'the awk example reads it' "$(recipe pareto.5 count | sh | sort -k 2 | joined)" '3 ann 4 bob 1 eve'

cp "$top/tests/data/format-3.study" s
is 'a file of format 3 opens whole' "$(version) $(list votes)/$(list checks)/$(list reserved | cut -d '|' -f 1-4)" \
	'3 x|a|b|p1|right x|a|b|p1|left x|a|b|p2|left|ann x|b|a|p2|tie|ann/x|a|c|p1|left/x|b|c|p2'
is 'and its question' "$(pareto-ask -w cy s | grep Which)" 'Which is nicer?'
is 'the samples have every record that the manual has' \
	"$(sed -n 's/^\.It Cm \([a-z]*\) Ar time.*/\1/p' "$top/man/pareto.5" | sort | joined)" \
	"$(cat "$top"/tests/data/format-[23].study | awk -F "$tab" 'NF > 2 { print $1 }' | sort -u | joined)"

new_movies
is 'a new study is in format 2' "$(version)" 2
sed '1s/2$/4/' s >newer
exits 'a newer format is refused by name' 2 'newer:1: format version 4 is newer' pareto-status newer
done_testing
