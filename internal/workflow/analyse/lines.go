package analyse

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/inference/screen"
)

// The chances with which a field that has no cycle may show one.
const (
	falseLine = 0.01 // at one period that the calendar or a known cycle suggests, or at all the others together
	falseTilt = 0.2  // in the tilt alone, of a cycle that is there, which is then taken out site by site for nothing
)

// spectra are the periodograms of the modes. Frequencies are counted in turns over the record.
type spectra struct {
	*modes
	whitened [][]float64 // each mode less what its last step foretells, which flattens the background
	power    [][]float64 // of those, on a fine grid
	perTurn  float64     // points of that grid
}

func (m *modes) spectra() spectra {
	n := len(m.series[0])
	size := 1 << bits.Len(uint(3*n))
	s, buffer := spectra{modes: m, perTurn: float64(size) / float64(n)}, make([]complex128, size)
	for _, z := range m.series {
		memory := floats.Dot(z[1:], z[:n-1]) / max(floats.Dot(z, z), math.SmallestNonzeroFloat64)
		white := make([]float64, n)
		floats.AddScaledTo(white[1:], z[1:], -memory, z[:n-1])
		clear(buffer)
		for t, v := range white {
			buffer[t] = complex(v, 0)
		}
		power := make([]float64, size/2+1)
		for j, c := range fourier.CoefficientsRadix2(buffer)[:len(power)] {
			power[j] = real(c)*real(c) + imag(c)*imag(c)
		}
		s.whitened, s.power = append(s.whitened, white), append(s.power, power)
	}
	return s
}

func (s spectra) steps() float64 { return float64(len(s.series[0])) }

func powerAt(series []float64, turns float64) float64 {
	var sum complex128
	turn, at := cmplx.Rect(1, 2*math.Pi*turns/float64(len(series))), complex(1, 0)
	for _, v := range series {
		sum, at = sum+complex(v, 0)*at, at*turn
	}
	return real(sum)*real(sum) + imag(sum)*imag(sum)
}

// background returns a mode's level of power around a frequency, and the number of independent powers that it is worth.
// It is a geometric mean, which other lines hardly move, corrected by Euler's constant.
func (s spectra) background(mode int, turns float64) (level, worth float64) {
	const reach, euler, efficiency = 14, 0.5772156649, 0.6
	var sum, count float64
	for offset := -reach; offset <= reach; offset++ {
		near := turns + float64(offset)
		if slices.ContainsFunc(s.removed, func(gone float64) bool { return math.Abs(near-gone) < 0.7 }) {
			continue
		}
		if p := s.power[mode][int(max(0, min(near, s.steps()/2))*s.perTurn)]; offset != 0 && near > 1.5 && near < s.steps()/2 && p > 0 {
			sum, count = sum+math.Log(p), count+1
		}
	}
	return math.Exp(sum/count + euler), efficiency * count
}

// test returns the chance of so high a line in all the modes together, and in the tilts alone, by Fisher's
// combination of F tests. A line of under √steps/2 backgrounds is too small to bend a drift, and has the chance 1.
func (s spectra) test(turns float64) (all, tilts float64) {
	var surprises, ratios []float64
	for mode, white := range s.whitened {
		level, worth := s.background(mode, turns)
		ratio := powerAt(white, turns) / level
		if !(worth > 0 && ratio >= 0) {
			return 1, 1
		}
		surprises, ratios = append(surprises, worth*math.Log1p(ratio/worth)), append(ratios, ratio)
	}
	if all = fisher(surprises); floats.Sum(ratios) < math.Sqrt(s.steps())/2 {
		all = 1
	}
	return all, fisher(surprises[1:])
}

// fisher returns the chance that independent tests have so large a sum of −log p.
func fisher(surprises []float64) (chance float64) {
	if len(surprises) == 0 {
		return 1
	}
	sum := min(floats.Sum(surprises), 700)
	term := math.Exp(-sum)
	for k := range surprises {
		chance, term = chance+term, term*sum/float64(k+1)
	}
	return chance
}

// expected looks for a cycle of a period that there is a reason to expect.
func (s spectra) expected(period float64) (screen.Cycle, bool) {
	const fewestTurns = 2 // with fewer, nothing is left at lower frequencies to compare with
	turns := s.steps() * s.step / period
	if turns < fewestTurns || turns > s.steps()/2-0.5 {
		return screen.Cycle{}, false
	}
	all, tilts := s.test(turns)
	return s.cycle(turns, period, tilts), all < falseLine
}

// differs reports whether a known cycle still shows in the tilts.
func (s spectra) differs(period float64) bool {
	turns := s.steps() * s.step / period
	if turns < 2 || turns > s.steps()/2-0.5 {
		return false
	}
	_, tilts := s.test(turns)
	return tilts < falseTilt
}

// strongest looks for a cycle of any period, at the highest peak of the modes together.
func (s spectra) strongest() (screen.Cycle, bool) {
	const fewestTurns = 3
	heights := make([]float64, len(s.power[0]))
	for _, power := range s.power {
		floats.AddScaled(heights, 1/max(floats.Sum(power), math.SmallestNonzeroFloat64), power)
	}
	first, last := int(fewestTurns*s.perTurn), len(heights)-int(s.perTurn)
	top := first + floats.MaxIdx(heights[first:last])
	below, at, above := heights[top-1], heights[top], heights[top+1]
	if at <= max(below, above) {
		return screen.Cycle{}, false
	}
	turns := (float64(top) + (above-below)/(2*(2*at-below-above))) / s.perTurn
	all, tilts := s.test(turns)
	// There are steps/2 independent frequencies, and a search between them has about twice as many chances.
	return s.cycle(turns, s.steps()*s.step/turns, tilts), all < falseLine/s.steps()
}

func (s spectra) cycle(turns, period, tilts float64) screen.Cycle {
	c := screen.Cycle{Period: period, Harmonics: 1, BySite: tilts < falseTilt}
	for _, z := range s.series {
		c.Share = min(1, c.Share+2*powerAt(z, turns)/s.squares)
	}
	return c
}
