#!/bin/bash
# Runs a study as a Slurm job array, and merges its shards in a dependent job.
# Run it again after a task was cancelled or ran out of time: finished work is kept.
#
# Usage:   scripts/slurm.sh [SBATCH-OPTION... --] SHARDS OUT BENCH-FLAG...
# Example: scripts/slurm.sh --time=30 --cpus-per-task=4 -- 16 out -exp random -seed 7
#
# BENCH names the program (default: bench on the PATH, else ./bench). It and OUT
# must be visible from every node. Prints the job ids of the array and the merge.
set -euo pipefail

fail() {
  echo "slurm.sh: $1" >&2
  echo "usage: $0 [SBATCH-OPTION... --] SHARDS OUT BENCH-FLAG..." >&2
  exit 2
}

options=()
if [[ ${1-} == -* ]]; then
  while (($#)) && [[ $1 != -- ]]; do
    options+=("$1")
    shift
  done
  (($#)) || fail "sbatch options must be followed by --"
  shift
fi
(($# >= 3)) || fail "too few arguments"
[[ $1 =~ ^[1-9][0-9]*$ ]] || fail "SHARDS must be a positive integer, not '$1'"
[[ $2 != -* ]] || fail "OUT must be a folder, not '$2'"
shards=$1 out=$2
shift 2

command -v sbatch > /dev/null || fail "sbatch is not on the PATH"
bench=$(command -v "${BENCH:-bench}" || command -v "${BENCH:-./bench}") ||
  fail "cannot find ${BENCH:-bench}; run 'go build ./cmd/bench', or set BENCH"
bench=$(realpath "$bench")
mkdir -p "$out/logs"
out=$(realpath "$out")

# submit OPTION... <<< SCRIPT prints the job's id, without the cluster's name.
submit() { sbatch --parsable ${options[@]+"${options[@]}"} "$@" | cut -d';' -f1; }
logs=${out//%/%%}/logs

# Each task has a folder of its own, so none depends on locks across nodes. It uses
# the cores that it was given, unless the flags that follow say otherwise.
array=$(submit --job-name=pdcover --array="1-$shards" --output="$logs/%A_%a.log" << SCRIPT
#!/bin/bash
exec $(printf %q "$bench") -j "\${SLURM_CPUS_PER_TASK:-1}" $(printf '%q ' "$@") \\
  -shard auto -out $(printf %q "$out")/shards/"\$SLURM_ARRAY_TASK_ID"
SCRIPT
)
echo "array $array"

# With afterok, one failed instance or cancelled task would leave the merge
# pending for ever. With afterany it runs, and names any shard that is missing.
merge=$(submit --job-name=pdcover-merge --dependency="afterany:$array" --output="$logs/%j-merge.log" << SCRIPT
#!/bin/bash
exec $(printf %q "$bench") report -out $(printf '%q ' "$out" && printf %q "$out")/shards/{1..$shards}
SCRIPT
)
echo "merge $merge"
