package structure

import (
	"slices"
	"strings"
	"testing"
)

// floors lists the product's packages from the top down, without "internal/". A package may import
// those on later lines. The packages on one line may not import each other.
var floors = []string{
	"cmd/driftfield wasm wasm/data",
	"wasm/bridge",

	"operations/engine",
	"operations/intake operations/store",
	"operations/operation",

	"workflow/analyse",

	"inference/review",
	"inference/rank",
	"inference/fit",
	"inference/flow",
	"inference/predict inference/diagnose",
	"inference/uncertainty inference/simulate inference/screen",
	"inference/objective",

	"solvers/likelihood",
	"solvers/neighbors solvers/censor",

	"model/covariance model/construction model/validity",
	"kernels",
	"model/node",
	"model/param",

	"data/read data/rasterfile",
	"data/prepare data/raster data/cf",
	"data/dataset data/heading data/unpack",
	"data/table data/geo data/netcdf",

	"design",

	"numerics/form numerics/spectrum numerics/series",
	"numerics/radial numerics/linalg",
	"numerics/lanes",
	"special",

	"base/compass",
	"base/report base/wire",
	"base/fault base/locale base/numeral base/version",
}

// onlyFrom keeps some packages out of the WebAssembly files that have no use for them.
var onlyFrom = map[string][]string{
	"data/read":       {"operations/intake", "cmd/driftfield"},
	"data/rasterfile": {"operations/intake", "cmd/driftfield"},
	"data/unpack":     {"operations/intake", "data/read"},
	"syscall/js":      {"wasm", "wasm/data", "wasm/bridge", "base/locale"},
}

func short(folder string) string {
	return strings.TrimPrefix(strings.TrimPrefix(folder, module), "internal/")
}

// depth is a package's line in floors, or −1.
func depth(name string) int {
	return slices.IndexFunc(floors, func(line string) bool { return slices.Contains(strings.Fields(line), name) })
}

func TestImportsPointDown(t *testing.T) {
	for _, s := range product(t) {
		from := short(s.folder())
		if depth(from) < 0 {
			t.Errorf("%s is on no floor: give its package a line in floors", s.path)
			continue
		}
		for _, spec := range s.syntax.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			to := short(imported)
			if strings.HasPrefix(imported, module) && depth(to) <= depth(from) {
				t.Errorf("%s imports %s, which is not below it", s.path, to)
			}
			if allowed, kept := onlyFrom[to]; kept && !slices.Contains(allowed, from) {
				t.Errorf("%s imports %s, which is only for %v", s.path, to, allowed)
			}
		}
	}
}

func TestEveryListedPackageExists(t *testing.T) {
	sources := product(t)
	for _, name := range strings.Fields(strings.Join(floors, " ")) {
		if !slices.ContainsFunc(sources, func(s source) bool { return short(s.folder()) == name }) {
			t.Errorf("floors lists %s, which does not exist", name)
		}
	}
}
