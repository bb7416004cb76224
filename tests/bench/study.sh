#!/bin/sh
# study.sh follow|rounds LINES STRATEGY FILE SIM-OPTION...
# Runs the study in the file "study" to its end, and prints the rounds that it took.
way=$1 lines=$2 strategy=$3 file=$4
shift 4
if [ "$way" = follow ]; then
	pareto-next -f -n "$lines" -a "$strategy" study | pareto-sim "$@" study "$file" | pareto-record study
	echo 0
	exit
fi
rounds=0
while pareto-next -n "$lines" -a "$strategy" study | pareto-sim "$@" study "$file" | pareto-record study; do
	rounds=$((rounds + 1))
done
echo "$rounds"
