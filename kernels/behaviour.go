package kernels

import (
	"cmp"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/numerics/form"
)

// DecayKind says how a covariance falls at long lags.
type DecayKind string

// The kinds of decay, slowest first.
const (
	NoDecay          DecayKind = "none"        // K tends to a positive constant
	PowerDecay       DecayKind = "power"       // K ~ lag^(−Exponent)
	LogNormalDecay   DecayKind = "log-normal"  // log K ~ −Rate·(log lag)²
	ExponentialDecay DecayKind = "exponential" // log K ~ −Rate·lag^Exponent
	ImmediateDecay   DecayKind = "immediate"   // K = 0 at every lag but 0
)

// Decay is the leading behaviour of K along one direction.
type Decay struct {
	Kind      DecayKind `json:"kind"`
	Exponent  float64   `json:"exponent,omitempty"`
	Rate      float64   `json:"rate,omitempty"`
	LongRange bool      `json:"longRange"` // K is not integrable over space, or over time
}

// Behaviour is what Theorem 2 of the paper says about a model.
type Behaviour struct {
	// The field has k mean-square derivatives in space exactly when k < Smoothness,
	// which may be +Inf.
	Smoothness float64
	Space      Decay     // of K(h, 0), along the first axis
	Site       Decay     // of K(0, u), in time at one place
	Path       Decay     // of K(u·Velocity, u), in time while travelling with the field
	Velocity   []float64 // the path on which K falls most slowly
}

// Describe returns the smoothness and the tails of a model. A sum is as rough as its
// roughest term and decays as its slowest. A law given by a LogDensity is refused.
func Describe(model Model, dim int) (Behaviour, error) {
	if _, err := New(model, dim); err != nil {
		return Behaviour{}, err
	}
	var parts []Behaviour
	for _, term := range model.Terms {
		own, err := term.behaviours(dim)
		if err != nil {
			return Behaviour{}, err
		}
		parts = append(parts, own...)
	}
	b := parts[0]
	for _, part := range parts[1:] {
		b.Smoothness = min(b.Smoothness, part.Smoothness)
		b.Space, b.Site = slowest(b.Space, part.Space), slowest(b.Site, part.Site)
		if slowest(b.Path, part.Path) != b.Path {
			b.Path, b.Velocity = part.Path, part.Velocity
		}
	}
	b.Velocity = append(slices.Clone(b.Velocity), make([]float64, dim-len(b.Velocity))...)
	b.Space.markLongRange(dim)
	b.Site.markLongRange(1)
	b.Path.markLongRange(1)
	return b, nil
}

// behaviours returns that of each component of a valid term.
func (t Term) behaviours(dim int) (parts []Behaviour, err error) {
	if t.Params[anisotropy.Name] != nil {
		return t.stretchedBehaviours(dim)
	}
	if family, err := find(t.Family); err == nil {
		return []Behaviour{family.behaviour(t.Params, dim)}, nil
	}
	profiles, err := t.Mixture.Scale.profiles()
	for _, profile := range profiles {
		for _, v := range t.Mixture.Velocities {
			parts = append(parts, profile.carried(v.Params, dim))
		}
	}
	return parts, err
}

func (d *Decay) markLongRange(dim int) {
	d.LongRange = d.Kind == NoDecay || d.Kind == PowerDecay && d.Exponent <= float64(dim)
}

func slowest(a, b Decay) Decay {
	order := []DecayKind{NoDecay, PowerDecay, LogNormalDecay, ExponentialDecay, ImmediateDecay}
	kinds := slices.Index(order, a.Kind) - slices.Index(order, b.Kind)
	if cmp.Or(kinds, cmp.Compare(a.Exponent, b.Exponent), cmp.Compare(a.Rate, b.Rate)) <= 0 {
		return a
	}
	return b
}

func powerDecay(exponent float64) Decay {
	if exponent == 0 {
		return Decay{Kind: NoDecay}
	}
	return Decay{Kind: PowerDecay, Exponent: exponent}
}

func exponentialDecay(rate, exponent float64) Decay {
	return Decay{Kind: ExponentialDecay, Rate: rate, Exponent: exponent}
}

// stationary is the behaviour of a field that does not drift.
func stationary(smoothness float64, space, time Decay) Behaviour {
	return Behaviour{Smoothness: smoothness, Space: space, Site: time, Path: time}
}

// profile is the behaviour of a radial function, which its law of ρ² decides.
type profile struct {
	smoothness float64
	space      Decay
}

// carried returns the behaviour of the profile under a random velocity. A spread of
// rank k costs u^(−k·decay/d). At a fixed site, the part of the drift that the spread
// cannot reach adds the profile's own decay.
func (r profile) carried(p Params, dim int) Behaviour {
	matrix := append(slices.Clone(p["spread"]), p["velocityCovariance"]...)
	if len(matrix) == 0 {
		matrix = make([]float64, dim*dim)
	}
	eigenvalues, axes := form.Eigen(matrix, dim)
	var rank, escape, speed float64
	for k := range dim {
		along := 0.0
		for i, v := range p["velocity"] {
			along += axes[k][i] * v
		}
		speed = math.Hypot(speed, along)
		if eigenvalues[k] > 1e-12*eigenvalues[0] {
			rank++
		} else {
			escape = math.Hypot(escape, along)
		}
	}
	path := powerDecay(rank * max(1, p.scalar("decay")/float64(dim)))
	site := path
	if escape > 1e-9*speed {
		switch site = r.space; site.Kind {
		case PowerDecay:
			site.Exponent += path.Exponent
		case ExponentialDecay:
			site.Rate *= math.Pow(escape, site.Exponent)
		}
	}
	return Behaviour{Smoothness: r.smoothness, Space: r.space, Site: site, Path: path, Velocity: p["velocity"]}
}
