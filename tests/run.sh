#!/bin/sh
# run.sh [NAME...]: runs the tests, which print TAP, and counts their results.
# A test that passes may print nothing else, so that an unexpected message is seen.
. tests/common.sh

log=${TMPDIR:-/tmp}/pareto-test.$$
trap 'rm -f "$log"' EXIT
passed=0
failed=0
for source in tests/unit/*.c tests/shell/*.sh; do
	name=${source##*/}
	name=${name%.*}
	case " ${*:-$name} " in *" $name "*) ;; *) continue ;; esac
	case $source in
	*.c) within 900 "$build/${source%.c}" ;;
	*) within 900 sh "$source" ;;
	esac >"$log" 2>&1 </dev/null
	status=$?
	grep -a -v "$columns_line" "$log" >"$log.rest"
	mv "$log.rest" "$log"
	good=$(grep '^ok ' "$log" | grep -c -v '# SKIP')
	bad=$(grep -c '^not ok ' "$log")
	grep -v -e '^ok ' -e '^1\.\.' "$log"
	sed -n 's/^ok .*# SKIP /skipped: /p' "$log"
	# The plan comes last, so a test that died early has none.
	if [ "$status" -ne 0 ] || ! grep -q '^1\.\.' "$log"; then
		echo "not ok - $source stopped early, with status $status"
		bad=$((bad + 1))
	elif [ "$bad" -eq 0 ] && grep -q -v -e '^ok ' -e '^1\.\.' "$log"; then
		echo "not ok - $source passed, but printed the stray lines above"
		bad=1
	fi
	printf '%-12s %3d ok, %d not\n' "$name" "$good" "$bad"
	passed=$((passed + good))
	failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
