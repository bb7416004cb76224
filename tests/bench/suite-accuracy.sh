# shellcheck shell=sh disable=SC2034,SC2154
# How well the true optimal set is recovered when single votes are wrong.

workload=independent:exact:100:3
samples=20

find_truth() {
	start "$workload" "$1"
	finish rounds all rated "$1" >runs
	pareto-status -l optimal study >"truth$1"
}

# Prints the objects rightly found, all found, all true, and the votes.
recover() {
	start "$workload" "$1"
	finish follow 1 rated "$1" >runs
	pareto-status -l optimal study >found
	echo "$(grep -c -x -F -f "truth$1" found) $(wc -l <found) $(wc -l <"truth$1") $(cut -d ' ' -f 2 runs)"
}

repeat "$samples" find_truth
printf '\nAccuracy: %s, %d samples pooled\n' "$workload" "$samples"
printf '%5s %-9s %-8s %9s %6s %6s\n' wrong k evidence precision recall votes
for wrong in 5% 10% 20%; do
	for k in 1 3 5 9 '9 -t 0.55'; do
		for evidence in infer direct; do
			settings="-k $k -e $evidence" flaws="-p $wrong"
			repeat "$samples" recover >counts
			awk -v wrong="$wrong" -v k="$k" -v evidence="$evidence" '
			{ for (i = 1; i <= 4; i++) sum[i] += $i }
			END {
				printf "%5s %-9s %-8s %9.2f %6.2f %6.0f\n", wrong, k, evidence,
				    sum[2] ? sum[1] / sum[2] : 0, sum[1] / sum[3], sum[4] / NR
			}' counts
		done
	done
done
