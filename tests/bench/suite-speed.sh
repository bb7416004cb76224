# shellcheck shell=sh disable=SC2034,SC2154
# Time and memory, beside the authors' program.

# cold LABEL COMMAND...
cold() {
	label=$1
	shift
	measure cost "$@" >output 2>&1
	awk -v label="$label" -v name="$1" '{ printf "  cold %s, %s: %.3f s, %.0f MB\n", name, label, $1, $2 }' cost
}

# peer CRITERIA OBJECTS STATED-SECONDS: it reads its data from the folder that it is in.
peer() {
	ours=$(cut -d ' ' -f 6 runs)
	if [ -n "$PEER" ]; then
		(cd "${PEER%/*}" && measure "$scratch/cost" "$PEER" "$1" "$2" 3 1) >output || exit
		source="measured, $(tail -n 1 output | cut -d , -f 4) questions, $(cut -d ' ' -f 2 cost) MB"
		set -- "$1" "$2" "$(cut -d ' ' -f 1 cost)"
	else
		source='a stated baseline, not measured here'
	fi
	awk -v peer="$3" -v ours="$ours" -v source="$source" \
		'BEGIN { printf "  peer: %.1f s (%s), %.1f times ours\n", peer, source, peer / ours }'
}

# The peer takes the first rows of the table, so these do too.
sample() {
	head -n "$2"
}

heading 'Speed: the whole pipeline, following' ''
row independent:noisy:1000:4 1 follow 64 rated
small=$(cut -d ' ' -f 6 runs)
row independent:noisy:10000:4 1 follow 64 rated
awk -v small="$small" '{ printf "  from 1,000 to 10,000 objects, time grows %.1f-fold\n", $6 / small }' runs
cold finished pareto-next study
cold finished pareto-status study
peer 4 10000 25
row independent:noisy:3000:10 1 follow 64 rated
peer 10 3000 230
settings='-k 5'
row "$photos" 1 follow 64 rated
cold finished pareto-next study
cold finished pareto-status study

awk 'BEGIN { for (i = 1; i <= 50000; i++) print "o" i }' >all
cold '50,000 by 32' pareto-init -c "$(head -n 32 all | paste -s -d , -)" largest all
cold '50,000 by 32' pareto-next largest
cold '50,000 by 32' pareto-status largest
