#!/usr/bin/env bash
# Runs a benchmark on a fresh build: scripts/bench.sh NAME [ARGUMENTS].
# NAME is bench/NAME.js, or a Go program in bench/NAME/, which runs as WebAssembly.
source "$(dirname "$0")/lib/common.sh"

name="${1:-}"
if [ -f "bench/$name.js" ]; then
  scripts/build.sh
  node "bench/$name.js" "${@:2}"
elif [ -n "$name" ] && [ -f "bench/$name/main.go" ]; then
  wasm_go run -exec="$(wasm_runner)" "./bench/$name" "${@:2}"
else
  echo "Usage: scripts/bench.sh NAME, where NAME is one of:" >&2
  for file in bench/*.js bench/*/main.go; do
    echo "$file" | sed -E 's|^bench/([^./]+).*|  \1|' >&2
  done
  exit 2
fi
