#!/usr/bin/env bash
# Runs every test, or only the named stages: go, simd, node, release, docs, gis, browser.
source "$(dirname "$0")/lib/common.sh"

test_go() {
  go test ./...
}

# The SIMD kernels exist only in WebAssembly, so they and the likelihoods that rest on them are tested there too.
test_simd() {
  wasm_go test -exec="$(wasm_runner)" ./internal/numerics/linalg ./internal/solvers/likelihood ./internal/model/covariance
}

test_node() {
  scripts/build.sh
  node --test --test-reporter=spec --test-concurrency=1 test/node/*.test.js test/structure/*.test.js
}

# The release's calls, types, commands, Go packages and stored files. Its links and element are in the browser stage.
test_release() {
  scripts/build.sh
  node --test --test-reporter=dot test/release/{pin,native,go,wasm,types}.test.js
}

test_docs() {
  scripts/build.sh
  node --test --test-reporter=spec test/package/samples.test.js
}

# The maps that are written, opened by GDAL and xarray.
test_gis() {
  scripts/build.sh
  install_gis
  node --test --test-reporter=spec test/gis/*.test.js
}

test_browser() {
  scripts/build.sh
  install_browser chromium chromium
  install_browser firefox firefox-esr
  install_webkit
  node --test --test-reporter=spec --test-concurrency=2 test/browser/*.test.js test/release/page.test.js
}

[ $# -gt 0 ] || set -- go simd node release docs gis browser
install_packages
for stage; do
  declare -F "test_$stage" >/dev/null || { echo "No stage is called $stage: choose go, simd, node, release, docs, gis or browser." >&2; exit 2; }
  echo "== $stage"
  "test_$stage"
done
