#!/usr/bin/env bash
# Runs the formatter's check, the linters and the type checker, and reports all that they find.
source "$(dirname "$0")/lib/common.sh"

STATICCHECK_VERSION=v0.8.2
staticcheck="$PWD/.cache/staticcheck-$STATICCHECK_VERSION/staticcheck"
failed=0

check() {
  echo "== $1"
  "${@:2}" || failed=1
}

formatted() {
  ! go list -e -f '{{.Dir}}' ./... ./wasm | xargs gofmt -l | sort -u | grep .
}

install_packages
generate_bindings
# staticcheck must be built by the newest toolchain whose code it reads.
[ -x "$staticcheck" ] || env "${WASM_ENV[0]}" GOBIN="$(dirname "$staticcheck")" \
  go install "honnef.co/go/tools/cmd/staticcheck@$STATICCHECK_VERSION"

check gofmt formatted
check "go vet" go vet ./...
check "go vet, js/wasm" wasm_go vet ./...
check staticcheck "$staticcheck" ./...
check "staticcheck, js/wasm" env "${WASM_ENV[@]}" "$staticcheck" ./...
check eslint npx eslint --max-warnings 0 .
check tsc npx tsc
check "supported browsers" node scripts/lib/support/lint.js web
exit "$failed"
