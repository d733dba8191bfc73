package screen

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// series is some stations' readings at every step, each less its mean.
type series struct {
	step     float64
	length   int
	values   [][]float64 // 0 where there is no reading
	present  [][]float64 // 1 where there is a reading, and otherwise 0
	variance float64     // the sum of the values' squares, before anything was taken out
}

// series takes a sample of the stations with long records, spread over the region.
func (r *record) series() *series {
	const mostCells, fewestStations, mostStations = 1 << 16, 4, 48
	longest := len(slices.MaxFunc(r.stations, func(a, b []int32) int { return len(a) - len(b) }))
	stations := slices.DeleteFunc(slices.Clone(r.stations), func(rows []int32) bool { return 4*len(rows) < longest })
	slices.SortFunc(stations, func(a, b []int32) int {
		p, q := r.Points[a[0]], r.Points[b[0]]
		return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
	})
	count := min(len(stations), max(mostCells/r.steps, fewestStations), mostStations)
	s := &series{step: r.step, length: r.steps}
	for k := range count {
		// Each pick lies at another place in its stretch of the list, or on a grid they might all share a row.
		_, offset := math.Modf(float64(k) * math.Phi)
		low, high := k*len(stations)/count, (k+1)*len(stations)/count
		values, present := make([]float64, r.steps), make([]float64, r.steps)
		for _, row := range stations[low+int(offset*float64(high-low))] {
			if v := r.values[row]; !math.IsNaN(v) {
				values[r.ticks[row]] += v
				present[r.ticks[row]]++
			}
		}
		for t, n := range present {
			if n > 1 {
				values[t], present[t] = values[t]/n, 1
			}
		}
		if n := floats.Sum(present); n > 0 {
			floats.AddScaled(values, -floats.Sum(values)/n, present)
			s.values, s.present = append(s.values, values), append(s.present, present)
			s.variance += floats.Dot(values, values)
		}
	}
	return s
}

// wave is a cosine and a sine at every step.
type wave struct{ cos, sin []float64 }

func (s *series) newWave() wave { return wave{make([]float64, s.length), make([]float64, s.length)} }

// tune makes the wave go round some number of times in the record.
func (w wave) tune(frequency float64) wave {
	turn, at := cmplx.Rect(1, 2*math.Pi*frequency/float64(len(w.cos))), complex(1, 0)
	for t := range w.cos {
		w.cos[t], w.sin[t], at = real(at), imag(at), at*turn
	}
	return w
}

// transform returns the Fourier coefficient of each series at a wave's frequency.
func transform(values [][]float64, w wave) []complex128 {
	coefficients := make([]complex128, len(values))
	for k, v := range values {
		coefficients[k] = complex(floats.Dot(v, w.cos), floats.Dot(v, w.sin))
	}
	return coefficients
}

// without fits a wave and a constant to each series by least squares. It returns what is left,
// the amplitudes of the cosine and sine as complex numbers, and the sum of squares that they explain.
func (s *series) without(w wave) (rest [][]float64, amplitudes []complex128, explained float64) {
	cos, sin := make([]float64, s.length), make([]float64, s.length)
	for k, values := range s.values {
		present := s.present[k]
		count := floats.Sum(present)
		floats.AddScaled(floats.MulTo(cos, w.cos, present), -floats.Dot(w.cos, present)/count, present)
		floats.AddScaled(floats.MulTo(sin, w.sin, present), -floats.Dot(w.sin, present)/count, present)
		ridge := 1e-3 * count // a station that saw little of the cycle cannot tell its amplitude
		cc, cs, ss := floats.Dot(cos, cos)+ridge, floats.Dot(cos, sin), floats.Dot(sin, sin)+ridge
		vc, vs := floats.Dot(values, cos), floats.Dot(values, sin)
		a, b := (ss*vc-cs*vs)/(cc*ss-cs*cs), (cc*vs-cs*vc)/(cc*ss-cs*cs)
		left := floats.AddScaledTo(make([]float64, s.length), values, -a, cos)
		floats.AddScaled(left, -b, sin)
		rest, amplitudes, explained = append(rest, left), append(amplitudes, complex(a, b)), explained+a*vc+b*vs
	}
	return rest, amplitudes, explained
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func power(coefficients []complex128) (sum float64) {
	for _, z := range coefficients {
		sum += square(z)
	}
	return sum
}
