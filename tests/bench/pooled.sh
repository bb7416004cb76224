# shellcheck shell=sh disable=SC2034,SC2154
# The workloads of pareto-pooling(7).

pooled_workloads='photos noisy wrong faces sound summaries left clickers'

# start_pooled WORKLOAD SEED: a new study in the file "study"; sets $file, $judge and $habits.
# Those are the shares of wrong and of blindly left votes, the workers, and the share who click.
start_pooled() {
	settings='-e pool'
	habits='0 0 0 0'
	case $1 in
	photos)
		start photos:logistic:100:3 "$2"
		file=$data/photos.scores.tsv
		;;
	faces | sound | summaries)
		file=$data/$1.votes.tsv judge=resample
		rm -f study
		pareto-init -v -e pool study "$file" || exit 2
		;;
	wrong) start independent:exact:100:3 "$2" ;;
	random | blind) start independent:exact:10:2 "$2" ;;
	*:*) start "$1" "$2" ;;
	*) start independent:noisy:100:3 "$2" ;;
	esac
	case $1 in
	wrong) habits='0.1 0 0 0' ;;
	left) habits='0 0.3333 0 0' ;;
	clickers) habits='0 0 500 0.2' ;;
	few) habits='0 0 20 0.2' ;;
	random) habits='0.6667 0 0 0' ;;
	blind) habits='0 1 0 0' ;;
	esac
}

# pooled_trial WORKLOAD BUDGET RUN; the budget may be empty.
pooled_trial() {
	run=$(($3 + ${FIRST_SEED:-1} - 1))
	start_pooled "$1" "$run"
	# shellcheck disable=SC2086
	trial study "$file" "$judge" "$run" $habits $2 || exit 2
}
