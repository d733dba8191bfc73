package simulate

import (
	"cmp"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// Kind is a way to draw a field at a set of points.
type Kind string

// The kinds of method.
const (
	Auto    Kind = "auto"
	Exact   Kind = "exact"
	Waves   Kind = "waves"
	Vecchia Kind = "vecchia"
)

// Method is a kind of method and its setting. Whatever is zero takes its default.
type Method struct {
	Kind      Kind `json:"kind"`
	Waves     int  `json:"waves,omitempty"` // for each term, or each velocity of a mixture
	Neighbors int  `json:"neighbors,omitempty"`
}

const (
	autoExactLimit = 2000 // distinct points
	exactLimit     = 8000 // whose matrix takes 512 MB

	defaultWaves, mostWaves         = 2048, 1 << 20
	defaultNeighbors, mostNeighbors = 30, 300
	mostLinks                       = 100_000_000 // points × neighbours, which take 1 GB
)

var errNoWaves = fault.Unsupported.Errorf("a model that varies from point to point has no construction from waves: choose the method %q", Vecchia)

// resolve checks the method and fills in its defaults, for n distinct points of a model
// that has waves, as a stationary one does, or not.
func (m Method) resolve(n int, hasWaves bool) (Method, error) {
	switch {
	case m.Waves != 0 && m.Kind != Waves:
		return m, fault.BadOption.Errorf("method.waves goes only with the kind %q", Waves)
	case m.Neighbors != 0 && m.Kind != Vecchia:
		return m, fault.BadOption.Errorf("method.neighbors goes only with the kind %q", Vecchia)
	case m.Kind != "" && m.Kind != Auto:
	case n <= autoExactLimit:
		m.Kind = Exact
	case hasWaves:
		m.Kind = Waves
	default:
		m.Kind = Vecchia
	}
	switch m.Kind {
	case Exact:
		if n > exactLimit {
			return m, fault.TooLarge.Errorf("an exact draw takes at most %d distinct points, and there are %d: choose the method %q", exactLimit, n, Auto)
		}
	case Waves:
		if !hasWaves {
			return m, errNoWaves
		}
		if m.Waves = cmp.Or(m.Waves, defaultWaves); m.Waves < 1 || m.Waves > mostWaves {
			return m, fault.BadOption.Errorf("method.waves is %d, but must be from 1 to %d", m.Waves, mostWaves)
		}
	case Vecchia:
		most := min(mostNeighbors, mostLinks/n)
		if m.Neighbors = cmp.Or(m.Neighbors, defaultNeighbors); m.Neighbors < 1 || m.Neighbors > most {
			return m, fault.BadOption.Errorf("method.neighbors is %d, but for %d points it must be from 1 to %d", m.Neighbors, n, most)
		}
	default:
		return m, fault.BadOption.Errorf("method.kind is %q, but must be %s, %s, %s or %s", m.Kind, Auto, Exact, Waves, Vecchia)
	}
	return m, nil
}
