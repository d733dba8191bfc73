package report

import (
	"fmt"
	"strings"
)

// NoteCode says why an estimate has no standard error.
type NoteCode string

// The reasons for which an estimate has no standard error.
const (
	NoteBoundary     NoteCode = "boundary"      // it lies on an edge of its domain, or on a cusp
	NoteUnseen       NoteCode = "unseen"        // the design hides it, so it was not fitted
	NoteUnidentified NoteCode = "unidentified"  // the likelihood is nearly level along it
	NoteChancePeak   NoteCode = "chance-peak"   // a velocity on a narrow peak that chance or a wild reading could have made
	NoteNotConverged NoteCode = "not-converged" // the search did not reach a maximum
)

// EstimateNote puts a code in words. A boundary has its own: see [BoundaryText].
func EstimateNote(code NoteCode) string {
	switch code {
	case NoteUnseen:
		return "These data say nothing about it, so it was not fitted."
	case NoteUnidentified:
		return "The data cannot identify it: very different values fit almost as well."
	case NoteChancePeak:
		return "The likelihood has a narrow peak here that chance or a wild reading could have made, so its width is no standard error."
	case NoteNotConverged:
		return "The fit did not converge, so it has no standard error."
	}
	return ""
}

// BoundaryCode is a kind of edge on which an estimate can lie.
type BoundaryCode string

// The kinds of boundary.
const (
	ZeroVelocity BoundaryCode = "zero-velocity" // the cusp at a velocity of 0
	LinkedSites  BoundaryCode = "linked-sites"  // a cusp where the drift carries one site onto another
	ZeroMatrix   BoundaryCode = "zero-matrix"   // a velocity that does not vary
	LowRank      BoundaryCode = "low-rank"      // a velocity that varies in some directions only
	ZeroNugget   BoundaryCode = "zero-nugget"
	AtLimit      BoundaryCode = "limit" // an end of the interval that the search allows
)

// BoundaryFacts describe a parameter on a boundary.
type BoundaryFacts struct {
	Code       BoundaryCode
	Name, Role string
	Rank       int     // of a matrix
	Upper      bool    // the limit is the upper one
	Value      float64 // at the limit
	// MaternRange is that of the Matérn which a CH term equals when its tail is at the upper limit, or 0.
	MaternRange float64
}

// limitMeanings says, by a parameter's role, what its lower and its upper limit mean.
var limitMeanings = map[string][2]string{
	"variance":       {"this term adds nothing", "the field wanders more than the data can show"},
	"range":          {"no two sites are correlated", "the field is nearly the same everywhere"},
	"time-range":     {"no two times are correlated", "this term does not change over the record"},
	"smoothness":     {"the field is close to white noise", "the field is as smooth as a Gaussian covariance"},
	"tail":           {"correlation hardly falls with distance", "the data show no heavy tail, and the model equals its light-tailed limit"},
	"lifetime-power": {"patterns of all sizes last equally long", "a pattern's lifetime grows as the square of its size"},
	"still-size":     {"patterns of all sizes travel at one speed", "only the very largest patterns travel"},
}

// BoundaryText says what it means for a parameter to lie on an edge or a cusp.
func BoundaryText(b BoundaryFacts) string {
	b.Name = spacedName(b.Name)
	switch b.Code {
	case ZeroVelocity:
		return "The velocity is exactly 0, where the likelihood of a rough field at fixed sites has a sharp peak."
	case LinkedSites:
		return "The velocity sits on a sharp peak of the likelihood, where the drift carries one site exactly onto another."
	case ZeroMatrix:
		return fmt.Sprintf("The %s is 0: patterns keep their shape, as in a frozen field.", b.Name)
	case LowRank:
		return fmt.Sprintf("The %s has rank %d: the velocity varies %s only, which gives a long memory.", b.Name, b.Rank,
			[]string{"along one axis", "within one plane"}[b.Rank-1])
	case ZeroNugget:
		return "The nugget is at 0: the data show no noise beyond the field's own roughness."
	}
	if b.Role == "anisotropy" {
		return "The anisotropy is at its limit: patterns are stripes that hardly change along their length."
	}
	side, meaning := "lower", limitMeanings[b.Role][0]
	if b.Upper {
		side, meaning = "upper", limitMeanings[b.Role][1]
	}
	text := fmt.Sprintf("The %s is at its %s limit, %.3g", b.Name, side, b.Value)
	if meaning != "" {
		text += ": " + meaning
	}
	if b.MaternRange > 0 {
		text += fmt.Sprintf(", a Matérn of range %.3g", b.MaternRange)
	}
	return text + "."
}

// spacedName writes a parameter's name as words: "lifetime power" for lifetimePower.
func spacedName(name string) string {
	for i := 1; i < len(name); i++ {
		if name[i] >= 'A' && name[i] <= 'Z' && name[i-1] >= 'a' {
			return name[:i] + " " + spacedName(strings.ToLower(name[i:i+1])+name[i+1:])
		}
	}
	return name
}
