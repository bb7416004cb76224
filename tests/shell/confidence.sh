#!/bin/sh
# A confidence of 95% means 95%: many small pooled studies, held against the judge's true shares.
# Any model that is as sure as it says passes, but for about one in 300 on each count.
. tests/lib.sh

runs=60

# shadows SEED: four optimal objects, each with a shadow that is clearly worse on both criteria,
# though not by much.  The risk is in keeping a shadow.
shadows() {
	awk -v seed="$1" "$random_awk"'BEGIN {
		reseed(seed)
		print "name\tx\ty"
		for (i = 1; i <= 4; i++) {
			x = 3 * i + 1.5 * random()
			printf "o%d\t%.4f\t%.4f\n", i, x, -x
			printf "s%d\t%.4f\t%.4f\n", i, x - 0.7 - random() / 3, -x - 0.7 - random() / 3
		}
	}'
}

# scattered SEED: independent scores.  The risk is mostly in dropping an optimal object.
scattered() {
	awk -v seed="$1" "$random_awk"'BEGIN {
		reseed(seed)
		print "name\tx\ty"
		for (i = 1; i <= 10; i++) printf "o%d\t%.4f\t%.4f\n", i, random(), random()
	}'
}

# studies SCORES JUDGE [BUDGET]: for each, whether it finished, its confidence, and whether
# it kept the promise.  Their objects have the same names, and a trial writes nothing.
studies() {
	rm -f s
	"$1" 0 | pareto-init -e pool -c x,y -m name=name s
	seed=0
	while [ $((seed += 1)) -le $runs ]; do
		"$1" $seed >scores.tsv
		trial s scores.tsv "$2" $seed 0 0 0 0 ${3:+"$3"}
	done | awk '$1 == "end" { print $4, $5, $6 }'
}

# excess: from lines of a confidence and whether the promise held, says so if it was broken more
# often than those confidences allow, by over three standard deviations.
excess() {
	awk '{ broken += !$2; due += 1 - $1; variance += $1 * (1 - $1) }
	END {
		if (broken > due + 3 * sqrt(variance))
			printf "broken in %d of %d studies, where %.1f were due\n", broken, NR, due
	}'
}

for workload in 'shadows logistic' 'scattered noisy'; do
	# shellcheck disable=SC2086
	studies $workload | awk '$1 { print 0.95, $3 }' >finished
	holds "$workload: nearly all studies finish" "$(count finished)" -ge $((runs * 9 / 10))
	is 'and 95% of those keep the promise' "$(excess <finished)" ''
done

studies shadows logistic 150 | awk '$2 >= 0.5 { print $2, $3 }' >stopped
holds 'on a short budget, many are at least half sure' "$(count stopped)" -ge $((runs / 4))
is 'and keep the promise as often as they say' "$(excess <stopped)" ''
done_testing
