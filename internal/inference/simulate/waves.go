package simulate

import (
	"math"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/spectrum"
)

// wave is amplitude·cos 2π(space·(s − t·drift) + time·t + phase).
type wave struct {
	space            spectrum.Vector
	time             float64
	amplitude, phase float64
}

// newWave returns the wave with angular frequencies ω and τ.
func newWave(omega spectrum.Vector, tau, variance, phase float64) wave {
	space := spectrum.Vector{inTurns(omega[0]), inTurns(omega[1]), inTurns(omega[2])}
	return wave{space, inTurns(tau), math.Sqrt(2 * variance), phase}
}

func inTurns(angular float64) float64 { return portable(angular) / (2 * math.Pi) }

// portable rounds to 26 bits. Platforms differ in the last bits of exp and log, and a fast
// wave or a tie between neighbours would magnify the difference.
func portable(x float64) float64 {
	const dropped = 27
	return math.Float64frombits((math.Float64bits(x) + 1<<(dropped-1)) >> dropped << dropped)
}

// drifted is a point as the waves of one component see it.
type drifted struct {
	place spectrum.Vector // s − t·drift
	time  float64
}

func driftedBy(c *spectrum.Component, dim int, p form.Point) drifted {
	if c.Stretch != nil {
		p = form.Lag(linalg.Apply(c.Stretch, p.Space(dim)), p.T)
	}
	drift := c.Drift
	place := spectrum.Vector{p.X - float64(p.T*drift[0]), p.Y - float64(p.T*drift[1]), p.Z - float64(p.T*drift[2])}
	return drifted{place, p.T}
}

// advance returns the turns that the wave makes from the origin to p, up to whole turns.
func (w *wave) advance(p drifted) float64 {
	return fraction(w.space.Dot(p.place)) + fraction(w.time*p.time)
}

// mostTurns is the largest phase whose fraction of a turn is still meaningful.
const mostTurns = 0x1p40

// fraction returns a phase less its whole turns. Where rounding has left no fraction, it
// makes one up from the phase's bits: a wave that fast is noise, the same at the same point.
func fraction(turns float64) float64 {
	if math.Abs(turns) < mostTurns {
		return turns - math.Floor(turns)
	}
	return float64(spectrum.Hash(math.Float64bits(turns))>>11) / (1 << 53)
}

// stratum is one of the scales that stand for a component's law of ρ².
type stratum struct {
	variance float64
	logRho2  float64
	pace     spectrum.Pace
}

// drawStratum draws scale i of n. The strata have the probabilities between the cubes
// (i/n)³, so the small scales, which hold little variance but all the detail, get many waves.
func drawStratum(c spectrum.Component, i, n int, r *spectrum.Random) stratum {
	from, to := float64(i)/float64(n), float64(i+1)/float64(n)
	low := from * from * from
	mass := to*to*to - low
	logRho2, pace := c.Scale(low+mass*r.Uniform(), r)
	return stratum{c.Variance * mass, spectrum.Bound(logRho2), pace}
}

// plainWaves returns the n waves of the paper's construction, one for each stratum.
func plainWaves(c spectrum.Component, dim, n int, key uint64) []wave {
	waves, r := make([]wave, n), spectrum.NewRandom()
	for i := range waves {
		r.Jump(key, uint64(i))
		phase, z := r.Uniform(), r.Normals(dim)
		s := drawStratum(c, i, n, r)
		waves[i] = newWave(z.Times(math.Sqrt2*math.Exp(-s.logRho2/2)), s.pace(z, r), s.variance, phase)
	}
	return waves
}

const (
	rungStep = 0.6  // between the values of log |ω| on a ladder
	faintest = 2e-4 // the share of a stratum's variance at which a rung is dropped
)

// ladderWaves returns waves whose ω do not depend on the model, so that a change of
// parameters reshapes a picture where it stands. Each of n strata has a ladder of fixed
// waves, evenly spaced in log |ω| from a random start. Its scale decides only how they
// share its variance: in proportion to the density of log |Z| at each rung.
func ladderWaves(c spectrum.Component, dim, n int, key uint64) []wave {
	d := float64(dim)
	normaliser := rungStep * 2 / (math.Pow(2, d/2) * math.Gamma(d/2))
	lowest, rise := math.Log(faintest/normaliser)/d, math.Exp(rungStep)
	waves, r := make([]wave, 0, n*int(4-lowest/rungStep)), spectrum.NewRandom()
	for i := range n {
		r.Jump(key, uint64(i))
		start := r.Uniform()
		s := drawStratum(c, i, n, r)
		logStretch := (math.Ln2 - s.logRho2) / 2 // log |ω| − log |Z|
		rung := math.Ceil((lowest+logStretch)/rungStep - start)
		logRadius := (rung+start)*rungStep - logStretch
		radius, stretch := math.Exp(logRadius), math.Exp(logStretch)
		first, total := len(waves), 0.0
		for ; radius < 6; rung, radius, logRadius = rung+1, radius*rise, logRadius+rungStep {
			share := normaliser * math.Exp(d*logRadius-radius*radius/2)
			if share < faintest {
				continue
			}
			r.Jump(key, uint64(i), uint64(int64(rung)))
			phase, z := r.Uniform(), direction(dim, r).Times(radius)
			waves = append(waves, newWave(z.Times(stretch), s.pace(z, r), s.variance*share, phase))
			total += share
		}
		for j := range waves[first:] {
			waves[first+j].amplitude /= math.Sqrt(total)
		}
	}
	return waves
}

// direction draws a unit vector.
func direction(dim int, r *spectrum.Random) spectrum.Vector {
	for {
		if z := r.Normals(dim); z.Dot(z) > 0 {
			return z.Times(1 / math.Sqrt(z.Dot(z)))
		}
	}
}
