# shellcheck shell=sh disable=SC2034,SC2154
# How well the true optimal set is recovered when single votes are wrong, and from a real crowd.

# find_truth STRATEGY SEED
find_truth() {
	start "$workload" "$2"
	finish rounds all "$1" "$2" >runs
	pareto-status -l optimal study >"truth$2"
}

same_truth() {
	cp truth0 "truth$1"
}

# recover STRATEGY SEED: prints the objects rightly found, all found, all true, and the votes.
recover() {
	start "$workload" "$2"
	finish follow 1 "$1" "$2" >runs
	pareto-status -l optimal study >found
	echo "$(grep -c -x -F -f "truth$2" found) $(wc -l <found) $(wc -l <"truth$2") $(cut -d ' ' -f 2 runs)"
}

title() {
	printf '\nAccuracy: %s, %d samples pooled\n' "$workload" "$samples"
	printf '%-32s %9s %6s %6s %9s\n' '' precision recall votes 'all right'
}

# score LABEL STRATEGY
score() {
	repeat "$samples" recover "$2" >counts
	awk -v label="$1" '
	{ for (i = 1; i <= 4; i++) sum[i] += $i; exact += $1 == $2 && $1 == $3 }
	END {
		printf "%-32s %9.2f %6.2f %6.0f %8.0f%%\n", label,
		    sum[2] ? sum[1] / sum[2] : 0, sum[1] / sum[3], sum[4] / NR, 100 * exact / NR
	}' counts
}

workload=independent:exact:100:3 samples=20
repeat "$samples" find_truth rated
title
for wrong in 5% 10% 20%; do
	for k in 1 3 5 9 '9 -t 0.55'; do
		for evidence in infer direct; do
			settings="-k $k -e $evidence" flaws="-p $wrong"
			score "$flaws $settings" rated
		done
	done
done

# The crowd's truth is what all its outcomes give, whatever the order.
workload=$photos samples=200 settings='-k 5 -e direct' flaws=
find_truth brute 0
repeat "$samples" same_truth
title
for evidence in infer direct; do
	settings="-k 5 -e $evidence"
	score "$settings, frq" frq
	score "$settings, rated" rated
done
