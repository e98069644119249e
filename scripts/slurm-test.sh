#!/bin/bash
# Tests slurm.sh on the Slurm cluster at hand: cancels one task of a running array,
# submits that task again, and checks that nothing was lost or done twice.
#
# Usage: BENCH=path/to/bench scripts/slurm-test.sh
# TMPDIR must be visible from every node.
set -euo pipefail

scripts=$(dirname "$(realpath "$0")")
BENCH=$(realpath "${BENCH:-./bench}")
export BENCH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
out="$work/an odd 'name' \$HOME 100%A"
study=(-exp random -engine embedded -family cover-dense -set "n=32,40" -repeats 600)
tasks=1200

fail() {
  tail -n 5 "$out"/logs/* >&2 || true
  echo "FAIL: $1" >&2
  exit 1
}
await() {
  for _ in $(seq 6000); do "$@" && return; sleep 0.1; done
  fail "gave up waiting for: $*"
}
submit() {
  local jobs
  jobs=$("$scripts/slurm.sh" --time=20 "$@" -- 3 "$out" "${study[@]}")
  array=$(awk '$1 == "array" {print $2}' <<< "$jobs")
  merge=$(awk '$1 == "merge" {print $2}' <<< "$jobs")
}
ended() { [[ -z $(squeue --noheader --jobs "$1" 2> /dev/null) ]]; }
journalled() { cat "$out"/shards/$1/.pdcover/*.journal 2> /dev/null | grep -c '"id":' || true; }
started() { (($(journalled 2) >= 10)); }

submit
await started
scancel "${array}_2"
await ended "$merge"
grep -q 'missing shard 2/3' "$out/logs/$merge-merge.log" || fail "the merge did not name the cancelled shard"
[[ ! -e $out/results ]] || fail "an incomplete study was merged"
kept=$(journalled '*')

submit --array=2
await ended "$merge"
[[ ! -e $out/logs/${array}_1.log ]] || fail "the option --array was overridden"
ran=$(awk '$2 == "ran" {n += $3} END {print n + 0}' "$out/logs/${array}"_*.log)
((kept + ran == tasks && ran > 0 && $(journalled '*') == tasks)) || fail "$kept results were kept and $ran computed, of $tasks"

"$BENCH" "${study[@]}" -out "$work/single" &> /dev/null
# The manifest and the report name the hardware, which may differ between nodes.
diff -r -x '*.manifest.json' -x report.html "$work/single/results" "$out/results" || fail "the results differ from a single run's"
diff -r "$work/single/plots" "$out/plots" || fail "the plots differ from a single run's"
[[ -s $out/results/report.html ]] || fail "there is no report"
echo "ok: $kept results kept, $ran computed after the cancellation, the same bytes as a single run"
