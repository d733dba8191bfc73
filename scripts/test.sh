#!/usr/bin/env bash
# Runs the tests, or only the named stages: go, simd, node, release, docs, gis, browser.
# The stage long runs only when it is named. It is the browser stage with its slowest tests too.
source "$(dirname "$0")/lib/common.sh"

built=

# node_tests FILE...: runs them on the built site, two at a time.
node_tests() {
  [ -n "$built" ] || scripts/build.sh
  built=1
  node --test --test-reporter="${reporter:-spec}" --test-concurrency=2 "$@"
}

install_browsers() {
  install_browser chromium chromium
  install_webkit
}

test_go() {
  go test ./...
}

# The SIMD kernels exist only in WebAssembly, so they and the likelihoods that rest on them are tested there too.
test_simd() {
  wasm_go test -exec="$(wasm_runner)" ./internal/numerics/linalg ./internal/solvers/likelihood ./internal/model/covariance
}

test_node() {
  node_tests test/node/*.test.js test/structure/*.test.js
}

# The release's calls, types, commands, Go packages and stored files. Its links and element are in the browser stage.
test_release() {
  reporter=dot node_tests test/release/{pin,native,go,wasm,types}.test.js
}

test_docs() {
  node_tests test/package/samples.test.js
}

# The maps that are written, opened by GDAL and xarray.
test_gis() {
  wait
  install_gis
  node_tests test/gis/*.test.js
}

test_browser() {
  wait
  install_browsers
  node_tests test/browser/*.test.js test/release/page.test.js
}

test_long() {
  install_browser firefox firefox-esr
  DRIFTFIELD_LONG=1 test_browser
}

install_packages
if [ $# = 0 ]; then
  set -- go simd node release docs gis browser
  # The downloads go on beside the first stages. A stage that needs them waits, and reports any failure itself.
  (install_browsers && install_gis) &
fi
for stage; do
  declare -F "test_$stage" >/dev/null || { echo "No stage is called $stage: choose go, simd, node, release, docs, gis, browser or long." >&2; exit 2; }
  echo "== $stage"
  "test_$stage"
done
