#!/usr/bin/env bash
# Fails if the Go API has changed so that a program written for the release would break.
#
# .ci/release.api is the release's API, as `check-api.sh -w FILE` wrote it there. apidiff
# writes and reads that format itself, so it depends on the version below and not on Go's.
set -euo pipefail
apidiff=(go run golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5 -m)
cd "$(dirname "$0")/.."

if [ "${1-}" = -w ]; then
  GOFLAGS=-trimpath exec "${apidiff[@]}" -w "$2" pdcover
fi

# apidiff reports a break in its output, not in its exit status.
notes=$(mktemp)
trap 'rm -f "$notes"' EXIT
if ! breaks=$("${apidiff[@]}" -incompatible .ci/release.api pdcover 2> "$notes"); then
  cat "$notes" >&2
  exit 2
fi
if [ -n "$breaks" ]; then
  printf 'Incompatible with the release:\n%s\n' "$breaks" >&2
  exit 1
fi
