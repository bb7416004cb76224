# shellcheck shell=sh
# What the tests, the benchmarks and the demo share.  It is read from the top of the tree.

top=$PWD
build=${PARETO_BUILD:-$top/build}
data=${PARETO_DATA:-$top/../shared/data}
PATH=$build/bin:$build/tests/tools:$PATH
LC_ALL=C
# Each table that is read gets this line.
# shellcheck disable=SC2034
columns_line='^pareto-[a-z]*: .*: columns read: '
export top build data PATH LC_ALL

# Moves to a new folder under $1, or under TMPDIR, which goes when the script ends.
enter_scratch() {
	scratch=${1:-${TMPDIR:-/tmp}}/pareto-scratch.$$
	mkdir "$scratch" && cd "$scratch" || exit 2
	trap 'cd / && rm -rf "$scratch"' EXIT
	trap 'exit 2' HUP INT TERM
}

# Park and Miller's generator is exact in any awk, which rand() is not.
random_awk='
function random() { state = state * 48271 % 2147483647; return state / 2147483647 }
function reseed(n, i) { state = n * 7919 % 2147483646 + 1; for (i = 0; i < 5; i++) random() }'

# sample SEED COUNT: that many of the input's lines, in random order.
sample() {
	awk -v seed="$1" -v count="$2" "$random_awk"'
	{ line[NR] = $0 }
	END {
		reseed(seed)
		for (i = 1; i <= count && i <= NR; i++) {
			j = i + int(random() * (NR - i + 1))
			print line[j]
			line[j] = line[i]
		}
	}'
}

# figure STATE NAME: a number from the JSON status.
figure() {
	pareto-status -F json "$1" | sed "s/.*,\"$2\":\([0-9]*\).*/\1/"
}

# follow STATE JUDGE FILE [OPTION...]: a whole study through a judge that keeps running.
follow() (
	state=$1 judge=$2 file=$3
	shift 3
	pareto-next -f "$@" "$state" | pareto-sim -j "$judge" "$state" "$file" | pareto-record "$state"
)
