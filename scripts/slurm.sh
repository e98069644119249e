#!/bin/bash
# Runs a study as a Slurm job array, and merges its shards in a dependent job.
# Run it again after a task was cancelled or ran out of time: finished work is kept.
# The option --array picks some of the shards 1 to SHARDS, as in --array=3,7.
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
picked=${SBATCH_ARRAY_INX-}
unset SBATCH_ARRAY_INX # the merge is no array
if [[ ${1-} == -* ]]; then
  while (($#)) && [[ $1 != -- ]]; do
    case $1 in
      -a | --ar | --arr | --arra | --array)
        [[ ${2:---} != -- ]] || fail "$1 needs a value"
        picked=$2
        shift
        ;;
      --ar*=*) picked=${1#*=} ;;
      -a*) picked=${1#-a} ;;
      *) options+=("$1") ;;
    esac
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

# Slurm reads ids and ranges, with an optional :STEP and a final %LIMIT.
picked=${picked:-1-$shards}
IFS=, read -ra ranges <<< "${picked%\%*}"
for range in "${ranges[@]}"; do
  [[ $range =~ ^([1-9][0-9]*)(-([1-9][0-9]*)(:[0-9]+)?)?$ ]] && ((BASH_REMATCH[1] <= shards && ${BASH_REMATCH[3]:-1} <= shards)) ||
    fail "--array must name shards from 1 to $shards, not '$range'"
done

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
array=$(submit --job-name=pdcover --array="$picked" --output="$logs/%A_%a.log" << SCRIPT
#!/bin/bash
exec $(printf %q "$bench") -j "\${SLURM_CPUS_PER_TASK:-1}" $(printf '%q ' "$@") \\
  -shard "\$SLURM_ARRAY_TASK_ID/$shards" -out $(printf %q "$out")/shards/"\$SLURM_ARRAY_TASK_ID"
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
