package screen

import (
	"cmp"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// Cycle is a sharp line in the stations' spectrum. Long memory raises all the low frequencies, and makes no line.
type Cycle struct {
	Period    float64 // in units of t
	Harmonics int     // the highest that was found
	Share     float64 // of the variance in time
	// BySite is set if the stations' cycles differ, and PhaseDiffers if they also peak at different times.
	BySite, PhaseDiffers bool
	Strong               bool

	unshared float64 // the part of Share that one cycle for all stations would leave
}

// Frequencies are counted in turns over the whole record, so that neighbours a whole number apart are independent.
const (
	leastLine     = 0.02 // of the variance
	strongCycle   = 0.1
	strongTravel  = 0.03 // a cycle that travels passes for a drift, so it matters sooner
	fewestTurns   = 3    // of a period that no calendar suggests
	mostLines     = 6
	mostHarmonics = 6
	falseLines    = 0.002 // the chance of one, were all the stations copies of each other
)

// takeCycles finds the cycles, and subtracts them from the series.
func (s *series) takeCycles(units dataset.Units) (cycles []Cycle) {
	if s.length < 16 || s.variance < rounding {
		return nil
	}
	span, w := float64(s.length)*s.step, s.newWave()
	var calendar []float64
	if unit, known := dataset.TimeUnitCalled(units.Time); known {
		calendar = []float64{dataset.Year / unit.Seconds, dataset.Day / unit.Seconds, 7 * dataset.Day / unit.Seconds}
		calendar = slices.DeleteFunc(calendar, func(period float64) bool { return period > 1.1*span || period < 1.99*s.step })
	}
	var lines []Cycle
	try := func(period float64, expected bool) {
		if line, found := s.takeLine(w, span/period, expected); found {
			line.Period = period
			lines = append(lines, line)
		}
	}
	peaks := s.peaks()
	for _, period := range calendar {
		try(period, true)
	}
	for _, peak := range peaks {
		if slices.ContainsFunc(lines, func(line Cycle) bool { return math.Abs(span/line.Period-peak) < 1 }) {
			continue
		}
		peak = s.summit(w, peak)
		if period := s.roundPeriod(span/peak, lines); peak > fewestTurns-0.2 {
			try(period, false)
		}
	}
	return gatherHarmonics(lines, span)
}

// peaks returns the frequencies of the highest local maxima of the periodogram, summed over the stations.
func (s *series) peaks() []float64 {
	size := 1 << bits.Len(uint(3*s.length/2))
	spectrum, buffer := make([]float64, size/2+2), make([]complex128, size)
	for k := 0; k < len(s.values); k += 2 { // one complex transform serves two real series
		clear(buffer)
		for t, v := range s.values[k] {
			if buffer[t] = complex(v, 0); k+1 < len(s.values) {
				buffer[t] = complex(v, s.values[k+1][t])
			}
		}
		fourier.CoefficientsRadix2(buffer)
		for j := 1; j < len(spectrum); j++ {
			spectrum[j] += square(buffer[j]) + square(buffer[size-j])
		}
	}
	var bins []int
	for j := 1; j <= size/2; j++ {
		// A line between two bins shows less than its height, and gaps lower it too.
		if spectrum[j] > spectrum[j-1] && spectrum[j] >= spectrum[j+1] && spectrum[j] > leastLine/4*s.variance*float64(s.length) {
			bins = append(bins, j)
		}
	}
	slices.SortFunc(bins, func(a, b int) int { return cmp.Compare(spectrum[b], spectrum[a]) })
	var peaks []float64
	for _, j := range bins[:min(len(bins), mostLines)] {
		peaks = append(peaks, float64(j)*float64(s.length)/float64(size))
	}
	return peaks
}

// summit climbs from a frequency to the top of its peak, by parabolas.
func (s *series) summit(w wave, frequency float64) float64 {
	height := func(f float64) float64 { return power(transform(s.values, w.tune(f))) }
	for _, reach := range []float64{0.3, 0.05} {
		below, at, above := height(frequency-reach), height(frequency), height(frequency+reach)
		if bend := 2*at - below - above; bend > 0 {
			frequency += reach * max(-1.5, min((above-below)/(2*bend), 1.5))
		}
	}
	return frequency
}

// roundPeriod returns a harmonic of a line that is known, or a whole number of steps, if the record cannot tell the period from it.
func (s *series) roundPeriod(period float64, lines []Cycle) float64 {
	span := float64(s.length) * s.step
	for _, line := range lines {
		if k := harmonic(line.Period, period, span); k > 1 {
			return line.Period / float64(k)
		}
	}
	if whole := s.step * math.Round(period/s.step); math.Abs(span/whole-span/period) < 0.1 {
		return whole
	}
	return period
}

// harmonic returns how many times a short period goes into a long one, and 0 unless that is a small whole number.
func harmonic(long, short, span float64) int {
	if k := math.Round(long / short); k <= mostHarmonics && math.Abs(k*span/long-span/short) < 0.25 {
		return int(k)
	}
	return 0
}

// takeLine tests a frequency against its neighbours, and subtracts it if it stands out. The background may
// fall as steeply as a random walk's, so the neighbours above are raised to match. An expected frequency is one of
// the calendar's: it was not picked from many, and with a single year of data it needs the benefit of the doubt.
func (s *series) takeLine(w wave, frequency float64, expected bool) (line Cycle, found bool) {
	rest, amplitudes, explained := s.without(w.tune(frequency))
	if line.Share = explained / s.variance; !(line.Share >= leastLine) {
		return line, false
	}
	own, slope, choices := transform(s.values, w), 2.0, float64(s.length)/2
	if expected {
		slope, choices = 1, 1
	}
	const reach = 8
	var background, apart, count float64
	for offset := -reach; offset <= reach; offset++ {
		near := frequency + float64(offset)
		overtone := frequency > 1.5 && math.Abs(near-frequency*math.Round(near/frequency)) < 0.5
		if offset == 0 || near < 0.75 || near > float64(s.length)/2 || overtone {
			continue
		}
		others, lift := transform(rest, w.tune(near)), max(1, math.Pow(near/frequency, slope))
		background, apart, count = background+lift*power(others), apart+lift*scatter(others), count+1
	}
	// The ratio to the mean of the neighbours is at worst F on 2 and 2·count degrees of freedom.
	if count < 4 || power(own) <= background*(math.Pow(choices/falseLines, 1/count)-1) {
		return line, false
	}
	// Amplitudes are in other units than Fourier coefficients, and a station's gaps do not shrink them.
	noise := 6 * apart / count * power(amplitudes) / power(own)
	unshared, late := scatter(amplitudes), phaseScatter(amplitudes)
	matters := func(part float64) bool {
		return part > noise && line.Share*part/power(amplitudes) > 0.005*max(1-line.Share, 0.01)
	}
	if line.BySite = matters(unshared); line.BySite {
		line.PhaseDiffers, line.unshared = matters(late), line.Share*unshared/power(amplitudes)
	}
	s.values, line.Harmonics = rest, 1
	return line, true
}

func total(values []complex128) (sum complex128) {
	for _, z := range values {
		sum += z
	}
	return sum
}

// scatter is the sum of squares about the mean.
func scatter(values []complex128) float64 {
	return max(0, power(values)-square(total(values))/float64(len(values)))
}

// phaseScatter is the sum of the squared moves that would give all the amplitudes the phase of their mean.
func phaseScatter(amplitudes []complex128) (sum float64) {
	phase := cmplx.Phase(total(amplitudes))
	for _, z := range amplitudes {
		sum += square(z - cmplx.Rect(cmplx.Abs(z), phase))
	}
	return sum
}

// gatherHarmonics makes one cycle of each line and its overtones, and puts the strongest first.
func gatherHarmonics(lines []Cycle, span float64) (cycles []Cycle) {
	slices.SortFunc(lines, func(a, b Cycle) int { return cmp.Compare(b.Period, a.Period) })
	for _, line := range lines {
		at := slices.IndexFunc(cycles, func(c Cycle) bool { return harmonic(c.Period, line.Period, span) > 0 })
		if at < 0 {
			cycles = append(cycles, line)
			continue
		}
		c := &cycles[at]
		c.Harmonics, c.Share, c.unshared = harmonic(c.Period, line.Period, span), c.Share+line.Share, c.unshared+line.unshared
		c.BySite, c.PhaseDiffers = c.BySite || line.BySite, c.PhaseDiffers || line.PhaseDiffers
	}
	for i, c := range cycles {
		cycles[i].Strong = c.Share >= strongCycle || c.PhaseDiffers && c.unshared >= strongTravel
	}
	slices.SortFunc(cycles, func(a, b Cycle) int { return cmp.Compare(b.Share, a.Share) })
	return cycles
}
