package fit

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/kernels"
)

// pilot fits the symmetric family metric quickly, to learn the scales of the data.
func (f *fitter) pilot() (kernels.Model, scales) {
	// Start at a few times the spacing of the observations.
	n, sites, times := float64(len(f.Points)), float64(len(f.data.Sites)), float64(len(f.data.Times))
	scattered := math.Pow(n, -1/float64(f.Dim+1))
	length, duration := math.Pow(sites, -1/float64(f.Dim))*f.extent.length, f.timeStep()
	if 3*sites > n {
		length = max(length, scattered*f.extent.length)
	}
	if 3*times > n && 3*sites > n {
		duration = max(duration, scattered*f.extent.duration)
	}
	model := kernels.Model{Nugget: f.extent.variance / 10, Terms: []kernels.Term{{Family: "metric", Params: kernels.Params{
		"variance": {f.extent.variance}, "range": {2 * length}, "timeRange": {2 * duration}, "smoothness": {0.6},
	}}}}
	s := newSpace(model, f.Dim, func(int, string) bool { return false }, f.extent, f.extent)
	c := candidate{point: point{w: s.locate(model)}}
	f.race(s, &c)
	model = s.model(c.w)
	if c.from == nil { // cancelled
		return model, f.extent
	}
	// Stations see no correlation between sites in a field that drifts past them quickly, and no
	// descent leaves a model without any. Start such data at the distance between near sites.
	term, gap := model.Terms[0].Params, f.data.SiteGap()
	if reach, _ := f.data.Scales(model.Terms[0], nil); reach < gap/8 || term["variance"][0] < f.extent.variance/100 {
		term["variance"][0], term["range"][0], term["smoothness"][0] = f.extent.variance, max(gap, min(reach, f.extent.length)), 0.6
		model.Nugget = f.extent.variance / 10
	}
	// The quick likelihood counts 2π for every observation, even those that it leaves out.
	perPoint := (n*math.Log(2*math.Pi)/2-c.f)/float64(c.from.size) - math.Log(2*math.Pi)/2
	return model, f.typicalScales(model, perPoint)
}

// outline is what sets one start apart from the others.
type outline struct {
	name       string
	velocities [][]float64 // of the drifting terms in turn; the rest stand still
	stretch    float64     // of the pilot's durations
	given      bool        // use the request's starts
	local      bool        // the last term stands in for a station effect
}

// starts returns the space of the requested model and the candidates to race in it.
func (f *fitter) starts() (*space, []candidate) {
	pilot, typical := f.pilot()
	probe := f.withGiven(f.startModel(pilot, typical, outline{stretch: 1}), false)
	f.findUnseen(probe, typical)
	s := newSpace(f.atRest(probe), f.Dim, f.isHeld, f.extent, typical)

	outlines := []outline{{name: "the data's own scales", stretch: 1}}
	if drifting := len(s.velocities()); drifting > 0 {
		outlines[0].name = "no drift"
		outlines = append(outlines, f.driftOutlines(typical, drifting)...)
	}
	if len(outlines) == 1 || len(f.Terms) > 1 {
		outlines = append(outlines, outline{name: "a long memory", velocities: outlines[len(outlines)-1].velocities, stretch: 6})
	}
	if len(f.Terms) > 1 && hasStations(f.data.Design) && !f.hasStationTerm() {
		outlines = append(outlines, outline{name: "each site's own memory", velocities: outlines[len(outlines)-1].velocities, stretch: 1, local: true})
	}
	if f.StartNugget != nil || slices.ContainsFunc(f.Terms, func(t TermRequest) bool { return len(t.Start) > 0 }) {
		outlines = slices.Insert(outlines, 0, outline{name: "the given start", stretch: 1, given: true})
	}
	var candidates []candidate
	for _, p := range outlines {
		model := f.withGiven(f.startModel(pilot, typical, p), p.given)
		c := candidate{name: p.name, point: point{w: s.locate(model), f: math.Inf(1)}, pinned: map[int]bool{}}
		for _, x := range s.velocities() {
			c.pinned[x.term] = f.data.Revisits() && isZero(x.coordinates(c.w))
		}
		candidates = append(candidates, c)
	}
	return s, candidates
}

func (f *fitter) driftOutlines(typical scales, drifting int) (outlines []outline) {
	scan := scanDrift(f.data, typical, f.timeStep())
	// A field that drifts fast outlives what a symmetric fit sees of it.
	stretch := max(1, 2*scan.lag/typical.duration)
	for i, peak := range scan.peaks {
		name := []string{"the peak of the lagged correlations", "their second peak"}[i]
		outlines = append(outlines, outline{name: name, velocities: [][]float64{peak}, stretch: stretch})
	}
	if drifting > 1 && len(scan.peaks) > 1 {
		outlines = append(outlines, outline{name: "both peaks", velocities: scan.peaks, stretch: stretch})
	}
	for i, lean := range scan.leans {
		name := []string{"a slow drift along their asymmetry", "a fast drift along their asymmetry"}[i]
		outlines = append(outlines, outline{name: name, velocities: [][]float64{lean}, stretch: 1})
	}
	return outlines
}

// startModel rescales each family's defaults to the pilot's fit. Later terms get less of
// the variance and last longer.
func (f *fitter) startModel(pilot kernels.Model, typical scales, p outline) kernels.Model {
	total := covariance.Variance(pilot)
	model := kernels.Model{Nugget: max(pilot.Nugget, total/200)}
	length, _ := f.data.Scales(pilot.Terms[0], nil)
	for i, request := range f.Terms {
		family, _ := kernels.Lookup(request.Family)
		size := scales{variance: total * math.Pow(0.3, float64(i)), length: length, duration: typical.duration * p.stretch}
		if i > 0 {
			size.duration *= 3 * p.stretch
		}
		// A rough, frozen pattern that creeps past each site and never reaches the next acts as a
		// station effect. A descent seldom gets there from a term at rest, whose velocity is on a cusp.
		local := p.local && i == len(f.Terms)-1
		if local {
			length, size.duration = f.data.SiteGap()/12, 10*size.duration
		}
		build := func() kernels.Term {
			term := family.Default(f.Dim)
			for _, parameter := range family.Parameters {
				for k := range term.Params[parameter.Name] {
					term.Params[parameter.Name][k] *= size.of(parameter.Unit)
				}
			}
			if nu := term.Params["smoothness"]; nu != nil && !local {
				nu[0] = max(0.3, min(pilot.Terms[0].Params["smoothness"][0], 2.5))
			}
			if tail := term.Params["tail"]; tail != nil {
				tail[0] = 2
			}
			if local {
				clear(term.Params["spread"])
			} else {
				clear(term.Params["velocity"])
			}
			return term
		}
		if reach, _ := f.data.Scales(build(), nil); reach > 0 {
			size.length *= length / reach
		}
		term := build()
		if !local && term.Params["velocity"] != nil && request.Fixed["velocity"] == nil && len(p.velocities) > 0 {
			term.Params["velocity"], p.velocities = p.velocities[0], p.velocities[1:]
		}
		model.Terms = append(model.Terms, term)
	}
	return model
}

func (f *fitter) hidesParameters() bool {
	return len(f.data.Times) == 1 || len(f.data.Sites) == 1 || !f.data.Revisits() && len(f.Terms) > 1
}

// findUnseen marks the parameters that the layout hides: all of time at one time, all
// of space at one site, and any other that the likelihood does not depend on at all.
func (f *fitter) findUnseen(model kernels.Model, typical scales) {
	oneTime, oneSite := len(f.data.Times) == 1, len(f.data.Sites) == 1
	if !f.hidesParameters() {
		return
	}
	s := newSpace(model, f.Dim, f.isFixed, f.extent, typical)
	o := f.quick(s, model, nil)
	model.Nugget = covariance.Variance(model)
	sums, _, ok := o.evaluate(model, [][]float64{axis(len(f.data.Columns), 0)})
	for _, x := range s.free() {
		ignored := ok && x.Kind == kernels.Scalar && math.Abs(sums.Gradient[x.flat]*covariance.Flatten(model)[x.flat]) < 1e-10
		if ignored || oneTime && x.Unit.Time != 0 || oneSite && x.Unit.Length != 0 {
			f.unseen[key{x.term, x.Name}] = true
		}
	}
}

// atRest returns the model with each unseen velocity and spread at 0.
func (f *fitter) atRest(model kernels.Model) kernels.Model {
	for i, term := range model.Terms {
		family, _ := kernels.Lookup(term.Family)
		for _, p := range family.Parameters {
			if f.unseen[key{i, p.Name}] && p.Kind != kernels.Scalar {
				clear(term.Params[p.Name])
			}
		}
	}
	return model
}
