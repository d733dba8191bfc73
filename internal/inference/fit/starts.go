package fit

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/inference/objective"
	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/model/param"
	"github.com/driftfield/driftfield/kernels"
)

// pilot fits the symmetric family metric quickly, to learn the scales of the data.
func (f *fitter) pilot() (*covariance.Model, objective.Scales) {
	family, _ := kernels.Lookup("metric")
	model, _ := covariance.Compile(kernels.Model{Terms: []kernels.Term{family.Default(f.Dim)}}, f.Dim)
	value := func(role param.Role) *float64 { return &model.Values(0, role)[0] }
	restart := func(reach float64) {
		*value(param.Variance), *value(param.Range), *value(param.Smoothness) = f.extent.Variance, reach, f.PilotSmoothness
		model.Values(-1, param.Nugget)[0] = f.PilotNuggetShare * f.extent.Variance
	}
	n := float64(len(f.Points))
	length, duration := math.Pow(float64(len(f.Data.Sites)), -1/float64(f.Dim))*f.extent.Length, f.timeStep()
	if scattered := math.Pow(n, -1/float64(f.Dim+1)); !f.Data.HasStations() {
		if length = max(length, scattered*f.extent.Length); f.Data.IsContinuous() {
			duration = max(duration, scattered*f.extent.Duration)
		}
	}
	restart(f.PilotReach * length)
	*value(param.TimeRange) = f.PilotReach * duration
	s := objective.NewSpace(model, nil, f.extent, f.extent)
	var c candidate
	c.W = s.Locate(model.Theta)
	if f.race(s, &c, nil); c.on == nil { // cancelled
		return model, f.extent
	}
	// Stations see no correlation between sites in a field that drifts past them quickly.
	// Start such data at the distance between near sites.
	model.Theta = s.Theta(c.W)
	if reach, _ := f.reach(model, 0); reach < f.CollapsedReach*f.Data.SiteGap() || model.Variance() < f.CollapsedVariance*f.extent.Variance {
		restart(max(f.Data.SiteGap(), min(reach, f.extent.Length)))
	}
	// The quick likelihood counts 2π for every observation, even those that it leaves out.
	perPoint := (n*math.Log(2*math.Pi)/2-c.F)/float64(c.on.Size) - math.Log(2*math.Pi)/2
	return model, f.typicalScales(model, perPoint)
}

// outline is what sets one start apart from the others.
type outline struct {
	name       string
	velocities [][]float64 // of the drifting terms, or of their winds, in turn; the rest stand still
	memory     float64     // multiplies the pilot's durations
	given      bool        // use the request's starts
	warm       bool        // take over the values of a simpler model
	local      bool        // the last term stands in for a station effect
}

// starts returns the space of the requested model and the candidates to race in it.
func (f *fitter) starts() (*objective.Space, []candidate) {
	if f.pilotModel == nil {
		f.pilotModel, f.typical = f.pilot()
		data, typical, step := f.Data, f.typical, f.timeStep()
		f.scan = sync.OnceValue(func() driftScan { return scanDrift(data, typical, step) })
	}
	pilot, typical := f.pilotModel, f.typical
	s := objective.NewSpace(f.holdUnseen(pilot, typical), f.holds, f.extent, typical)

	outlines := []outline{{name: report.StartAtScales, memory: 1}}
	if drifting := len(s.Velocities()); drifting > 0 {
		outlines[0].name = report.StartAtRest
		outlines = append(outlines, f.driftOutlines(typical, drifting)...)
	}
	velocities := outlines[len(outlines)-1].velocities
	if len(outlines) == 1 || len(f.Terms) > 1 {
		outlines = append(outlines, outline{name: report.StartLongMemory, velocities: velocities, memory: f.LongMemory})
	}
	if len(f.Terms) > 1 && hasStations(f.Data.Design) && !f.hasSiteEffect() {
		outlines = append(outlines, outline{name: report.StartSiteMemory, velocities: velocities, memory: 1, local: true})
	}
	if f.StartNugget != nil || slices.ContainsFunc(f.Terms, func(t TermRequest) bool { return len(t.Start) > 0 }) {
		outlines = slices.Insert(outlines, 0, outline{name: report.StartGiven, memory: 1, given: true})
	}
	if f.simpler != nil {
		outlines = f.besideSimpler(outlines)
	}
	var candidates []candidate
	for _, p := range outlines {
		candidates = append(candidates, f.newCandidate(s, p.name, f.startModel(pilot, typical, p)))
	}
	return s, candidates
}

// newCandidate starts from a model. At fixed sites a velocity of 0 may be a cusp, and is pinned there at first.
func (f *fitter) newCandidate(s *objective.Space, name string, model *covariance.Model) candidate {
	c := candidate{name: name}
	c.W, c.F, c.Pinned = s.Locate(model.Theta), math.Inf(1), map[param.Path]bool{}
	for _, x := range s.Velocities() {
		c.Pinned[x.Path] = f.Data.Revisits() && isZero(x.Coordinates(c.W))
	}
	return c
}

// besideSimpler returns the start from a simpler model, and those of the others that could find a new basin. With the
// same families there is none. Otherwise the simpler model has already shown what rest and a slow drift lead to.
func (f *fitter) besideSimpler(outlines []outline) []outline {
	warm := []outline{{name: report.StartSimpler, velocities: outlines[min(1, len(outlines)-1)].velocities, memory: 1, warm: true}}
	if slices.EqualFunc(f.Terms, f.simpler.Terms, func(a, b TermRequest) bool { return a.Family == b.Family }) {
		return warm
	}
	return append(warm, slices.DeleteFunc(outlines, func(p outline) bool { return p.name == report.StartAtRest || p.name == report.StartSlowDrift })...)
}

func (f *fitter) driftOutlines(typical objective.Scales, drifting int) (outlines []outline) {
	scan := f.scan()
	// A field that drifts fast outlives what a symmetric fit sees of it.
	memory := max(1, 2*scan.lag/typical.Duration)
	for i, peak := range scan.peaks {
		name := []string{report.StartFirstPeak, report.StartSecondPeak}[i]
		outlines = append(outlines, outline{name: name, velocities: [][]float64{peak}, memory: memory})
	}
	if drifting > 1 && len(scan.peaks) > 0 {
		outlines = append(outlines, outline{name: report.StartOneWind, velocities: slices.Repeat(scan.peaks[:1], drifting), memory: memory})
	}
	if drifting > 1 && len(scan.peaks) > 1 {
		outlines = append(outlines, outline{name: report.StartBothPeaks, velocities: scan.peaks, memory: memory})
	}
	for i, lean := range scan.leans {
		name := []string{report.StartSlowDrift, report.StartFastDrift}[i]
		outlines = append(outlines, outline{name: name, velocities: [][]float64{lean}, memory: 1})
	}
	return outlines
}

// startModel rescales each family's defaults to the pilot's fit, and puts in the request's own values.
func (f *fitter) startModel(pilot *covariance.Model, typical objective.Scales, p outline) *covariance.Model {
	model := withTheta(f.defaults, f.defaults.Theta)
	model.Values(-1, param.Nugget)[0] = max(pilot.Nugget(), f.StartNuggetShare*pilot.Variance())
	length, _ := f.reach(pilot, 0)
	for i := range f.Terms {
		size := objective.Scales{Variance: pilot.Variance() * math.Pow(f.LaterVariance, float64(i)), Length: length, Duration: typical.Duration * p.memory}
		if i > 0 {
			size.Duration *= f.LaterDuration * p.memory
		}
		// A rough, frozen pattern that creeps past each site and never reaches the next acts as a
		// station effect. A descent seldom gets there from a term at rest, whose velocity is on a cusp.
		local := p.local && i == len(f.Terms)-1
		if local {
			length, size.Duration = f.SiteReach*f.Data.SiteGap(), f.SiteDuration*size.Duration
		}
		rescale := func() {
			for _, x := range model.Params {
				switch values := x.In(model.Theta); {
				case x.Path.Term != i:
				case x.Role == param.Smoothness && !local:
					values[0] = max(f.StartSmoothness[0], min(pilot.Values(0, param.Smoothness)[0], f.StartSmoothness[1]))
				case x.Role == param.LogRange:
					values[0] = x.In(f.defaults.Theta)[0] + 2*math.Log(size.Length)
				case x.Role == param.Tail:
					values[0] = f.StartTail
				case x.Role == param.Spread && local, x.Role == param.Velocity && !local:
					clear(values)
				default:
					floats.ScaleTo(values, size.Of(x.Unit), x.In(f.defaults.Theta))
				}
			}
		}
		rescale()
		if reach, _ := f.reach(model, i); reach > 0 {
			size.Length *= length / reach
			rescale()
		}
		for _, x := range model.All(i, param.Velocity) {
			if !local && f.holds[x.Path] != objective.Fixed && len(p.velocities) > 0 {
				copy(x.In(model.Theta), p.velocities[0])
				p.velocities = p.velocities[1:]
			}
		}
	}
	if p.warm {
		f.takeOver(model, f.simpler)
	}
	for _, x := range model.Params {
		fixed, start := f.given(x)
		if copy(x.In(model.Theta), fixed); p.given {
			copy(x.In(model.Theta), start)
		}
	}
	return model
}

// mayHideParameters reports whether the design can leave the likelihood independent of a parameter.
func (f *fitter) mayHideParameters() bool {
	return len(f.Data.Times) == 1 || len(f.Data.Sites) == 1 || !f.Data.Revisits() && len(f.Terms) > 1
}

// holdUnseen holds the parameters that the design hides: all of time at one time, all of space
// at one site, and any other that the likelihood does not depend on at all. It returns a model
// with the value of every held parameter, in which whatever is unseen stands still.
func (f *fitter) holdUnseen(pilot *covariance.Model, typical objective.Scales) *covariance.Model {
	model := f.startModel(pilot, typical, outline{memory: 1})
	if !f.mayHideParameters() {
		return model
	}
	s := objective.NewSpace(model, f.holds, f.extent, typical)
	o, _ := f.quick(s, model.With(model.Theta), nil)
	noisy := withTheta(model, model.Theta)
	noisy.Values(-1, param.Nugget)[0] = model.Variance()
	_, gradient, ok := o.Evaluate(noisy.Theta, [][]float64{objective.Axis(len(f.Data.Columns), 0)})
	for _, x := range s.Free {
		motion := x.Role == param.Velocity || objective.IsSpread(x.Role)
		ignored := ok && !motion && x.Role != param.Weight && x.Role != param.LogRange && math.Abs(gradient[x.Offset]*noisy.Theta[x.Offset]) < f.UnseenGradient
		if ignored || len(f.Data.Times) == 1 && (x.Unit.Time != 0 || x.Role == param.Weight) ||
			len(f.Data.Sites) == 1 && (x.Unit.Length != 0 || x.Role == param.Anisotropy || x.Role == param.LogRange) {
			if f.holds[x.Path] = objective.Unseen; motion {
				clear(x.In(model.Theta))
			}
		}
	}
	for _, x := range s.Slots {
		if x.Hold == objective.Implied && len(f.Data.Times) == 1 {
			f.holds[x.Path] = objective.Unseen
		}
	}
	return model
}

func isZero(v []float64) bool { return floats.Norm(v, 2) == 0 }
