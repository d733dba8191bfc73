package analyse

import (
	"cmp"
	"slices"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/kernels"
)

// The families that can lead a candidate.
const (
	symmetric = "metric"
	drifting  = "l-matern"
	cascade   = "l-cascade"
)

// The parts of a candidate's id after its family.
const (
	anisotropicMark = ":anisotropic"
	backgroundMark  = "+background"
	layerMark       = "+layer"
	stationMark     = "+station"
)

// shape is a candidate: a leading term, and what is added to it.
type shape struct {
	family      string
	anisotropic bool
	background  bool // a second term, which stands still
	layer       bool // a further term, whose patterns grow and fade in place
	station     bool
}

func parseShape(id string) (s shape, err error) {
	s.family, s.station = strings.CutSuffix(id, stationMark)
	s.family, s.layer = strings.CutSuffix(s.family, layerMark)
	s.family, s.background = strings.CutSuffix(s.family, backgroundMark)
	s.family, s.anisotropic = strings.CutSuffix(s.family, anisotropicMark)
	if !slices.Contains([]string{symmetric, drifting, cascade}, s.family) {
		err = fault.BadOption.Optionf("overrides.model", "is %.60q, but must be %s, %s or %s, followed by any of %s, %s, %s and %s in that order: "+
			"for any other model, give terms", id, symmetric, drifting, cascade, anisotropicMark, backgroundMark, layerMark, stationMark)
	}
	return s, err
}

func (s shape) id() string {
	id := s.family
	if s.anisotropic {
		id += anisotropicMark
	}
	if s.background {
		id += backgroundMark
	}
	if s.layer {
		id += layerMark
	}
	if s.station {
		id += stationMark
	}
	return id
}

func (s shape) drifts() bool { return s.family != symmetric }

func (s shape) withFamily(family string) shape {
	s.family = family
	return s
}

func (s shape) name() string {
	return report.CandidateName(s.features())
}

func (s shape) features() report.Features {
	return report.Features{Drift: s.drifts(), Cascade: s.family == cascade, Anisotropy: s.anisotropic, Background: s.background, Layer: s.layer, Station: s.station}
}

// fewestToLast is how many images it takes to tell the largest patterns from still ones. With fewer, a layer that was free to last would hold them in place.
const fewestToLast = 12

func (s shape) terms(d *design.Design) []fit.TermRequest {
	terms := []fit.TermRequest{{Family: s.family, Anisotropic: s.anisotropic}}
	if s.background && s.drifts() {
		terms = append(terms, fit.TermRequest{Family: drifting, Anisotropic: s.anisotropic, Fixed: kernels.Params{"velocity": make([]float64, d.Dim)}})
	} else if s.background {
		terms = append(terms, fit.TermRequest{Family: symmetric, Anisotropic: s.anisotropic})
	}
	if s.layer {
		layer := fit.TermRequest{Family: symmetric}
		if len(d.Times) < fewestToLast {
			layer.Fixed = kernels.Params{"timeRange": {cmp.Or(d.Step(), 1) / 100}}
		}
		terms = append(terms, layer)
	}
	if s.station {
		terms = append(terms, fit.TermRequest{Family: "station"})
	}
	return terms
}
