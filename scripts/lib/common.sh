# Sourced by every script: moves to the root of the project and defines the shared steps.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

export DRIFTFIELD_DIST="${DRIFTFIELD_DIST:-$PWD/dist}"

# WebAssembly SIMD needs this toolchain, which go fetches by itself.
# The older encoding/json and allocator keep the download small.
WASM_ENV=(GOTOOLCHAIN=go1.27.3 GOEXPERIMENT=simd,nojsonv2,nosizespecializedmalloc GOOS=js GOARCH=wasm)

wasm_go() {
  env "${WASM_ENV[@]}" go "$@"
}

# The command that runs a Go program built for WebAssembly, which has little room for environment variables.
wasm_runner() {
  echo "env -i '$(node -p process.execPath)' --stack-size=8192 '$(wasm_go env GOROOT)/lib/wasm/wasm_exec_node.js'"
}

need() {
  command -v "$1" >/dev/null || { echo "Driftfield needs $2, and $1 is not on the PATH." >&2; exit 1; }
}

install_packages() {
  need go "Go 1.26 or later (https://go.dev/dl/)"
  need npm "Node.js 20.16 or later (https://nodejs.org/)"
  if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
    npm install --no-save --ignore-scripts >&2
    touch node_modules/.package-lock.json
  fi
}

# Makes the JavaScript API's operations and types, and each WebAssembly file's table, from the table in Go.
generate_bindings() {
  go run ./scripts/bindings
}

# install_debian PACKAGE...: where there is apt-get. The caller sees whether it worked.
install_debian() {
  command -v apt-get >/dev/null || return 0
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo -n)
  echo "Installing $*." >&2
  { ${as_root[@]+"${as_root[@]}"} apt-get update -qq &&
    ${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "$@"; } >/dev/null || true
}

# install_browser NAME DEBIAN_PACKAGE...
install_browser() {
  node test/support/installed.js "$1" >/dev/null 2>&1 && return
  install_debian "${@:2}" fonts-dejavu-core
  node test/support/installed.js "$1" >/dev/null
}

# Sets PYTHON to an interpreter that has GDAL, xarray and netCDF4. Debian's own need not be the first on the PATH.
install_gis() {
  find_gis || { install_debian python3-gdal python3-xarray python3-netcdf4; find_gis; } ||
    { echo "The tests of maps need a python3 with GDAL, xarray and netCDF4." >&2; exit 1; }
}

find_gis() {
  for PYTHON in python3 /usr/bin/python3; do
    "$PYTHON" -c 'from importlib.util import find_spec; assert all(map(find_spec, ["osgeo", "xarray", "netCDF4"]))' 2>/dev/null && export PYTHON && return
  done
  return 1
}

# WebKitGTK has no headless mode, so it needs an X server. It exists only on Linux, and elsewhere its test is skipped.
install_webkit() {
  [ "$(uname)" = Linux ] || return 0
  install_browser webkit webkit2gtk-driver xvfb
  install_browser xvfb xvfb
}
