#!/usr/bin/env bash
# Builds the site and the npm package's files into dist/, or into $DRIFTFIELD_DIST.
source "$(dirname "$0")/lib/common.sh"

# Inlining is off in packages that hold no inner loop, where it would only add size.
cold=(
  context encoding/json fmt os reflect syscall time
  github.com/driftfield/driftfield/internal/{workflow/...,operations/{operation,store},inference/{fit,flow,objective,rank,review,uncertainty},model/construction,base/{report,wire}}
)
no_inlining=()
for package in "${cold[@]}"; do
  no_inlining+=("-gcflags=$package=-l")
done

# build_wasm FILE PACKAGE: the package, with only that file's rows in the table of operations.
build_wasm() {
  wasm_go build -trimpath -buildvcs=false -ldflags='-s -w' "${no_inlining[@]}" \
    -overlay ".cache/tables/$1.json" -o "$DRIFTFIELD_DIST/$1" "$2"
}

install_packages
mkdir -p "$DRIFTFIELD_DIST"
generate_bindings
# Drawing, predicting, fitting and reading are separate downloads.
build_wasm driftfield.wasm ./wasm
build_wasm predict.wasm ./wasm
build_wasm fit.wasm ./wasm
build_wasm data.wasm ./wasm/data
node scripts/lib/merge-data.js "$DRIFTFIELD_DIST"/*.wasm
node scripts/lib/bundle.js "$DRIFTFIELD_DIST" "$(wasm_go env GOROOT)"
