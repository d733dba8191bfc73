package analyse

import (
	"math"
	"slices"
	"time"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/node"
	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

// Candidate is a model that an analysis tried. All are scored on one quick likelihood, which may use a
// sample of the readings, so their numbers compare with each other and not with those of a fit.
type Candidate struct {
	ID             string            `json:"id"`    // as `overrides.model` takes it
	Name           string            `json:"name"`  // the same in words
	Terms          []fit.TermRequest `json:"terms"` // as `fit` takes them
	Drifts         bool              `json:"drifts"`
	LogLikelihood  float64           `json:"logLikelihood"`
	ParameterCount int               `json:"parameterCount"`
	BIC            float64           `json:"bic"`
	Behind         float64           `json:"behind"` // its BIC less the least
	Chosen         bool              `json:"chosen"`
}

// entry is a candidate on the ladder.
type entry struct {
	shape
	rung          *fit.Rung
	logLikelihood float64
	sketch        *fit.Result // made when it is first needed
}

// climb is the search among the candidates.
type climb struct {
	*analysis
	design      *design.Design // of all the rows that may be used
	plain       []float64      // their values, with an expectation for each censored one
	film        *design.Mesh   // nil unless they are a series of images
	gridded     []form.Point   // their points on a regular grid, if the film is not on one but very near it
	isCensored  bool
	afterSearch float64 // the work that is expected then
	tentative   bool    // whether another search follows unless this one finds a drift
	flowChoice  *Choice // nil unless a velocity that varies was tried
	search
}

// search is one pass over the candidates.
type search struct {
	ladder  *fit.Ladder
	started time.Time
	isWhole bool // whether the ladder has all the data, just as they are
	entries []*entry
	offered *entry
	named   *entry // by the request
	notices []report.Notice
	err     error
}

// layersMatter is the gain in log-likelihood from a still background that chance gives one time in twenty.
// Below it, patterns of all sizes move alike, and the cascade, which is slow to fit, has nothing to add.
const layersMatter = 6.3

// fewestForAnisotropy is how many sites it takes to tell a stretch of all the patterns from the quirks of a few
// pairs. Long records make those quirks significant, and then a single station can turn both the axis and the drift.
const fewestForAnisotropy = 20

// isSlow reports whether the candidates take so long that a poor answer is better than none.
func (c *climb) isSlow() bool {
	const patience = 500 * time.Millisecond
	return time.Since(c.started) > patience*time.Duration(len(c.entries))
}

// runOn starts a search afresh, on an excerpt. It takes censored readings at their expectations, which is many times quicker.
func (c *climb) runOn(request fit.Request, rows []int32) {
	request.Values, request.Censored = c.plain, nil
	if c.search = (search{isWhole: rows == nil && !c.isCensored}); rows != nil {
		request.Points, request.Values = dataset.Pick(request.Points, rows), dataset.Pick(request.Values, rows)
		d := design.New(request.Points, request.Dim)
		c.notices = []report.Notice{report.TriedOnExcerpt(len(rows), len(d.Sites), len(d.Times))}
	} else {
		rows = node.Rows(len(request.Points))
	}
	if points := straightened(c.design, c.film, rows, bendInSearch); points != nil {
		request.Points, c.isWhole = points, false
	}
	c.remaining = searchWork + c.afterSearch
	c.ladder, c.started = fit.NewLadder(c.ctx, request), time.Now()
	c.run()
}

// run tries the candidates, each only where the design suits it and those before leave room for it.
func (c *climb) run() {
	d := c.design
	c.try(shape{family: symmetric})
	canMove := len(d.Sites) > 1 && len(d.Times) > 1
	if canMove {
		c.try(shape{family: drifting})
	}
	if c.err != nil {
		return
	}
	if c.Overrides.Model != "" {
		c.insist()
		return
	}
	if c.film != nil {
		c.runOnFilm()
		return
	}
	if c.isSlow() && c.isClear(c.leader()) {
		c.offerLeader()
	}
	if len(d.Sites) > 1 && d.HasStations() {
		// A site's own memory can hide a drift, or pass for one, so both kinds of model get the chance of it.
		c.extend(c.best(true), func(s *shape) { s.station = true })
		if moving := c.best(true); moving == nil || moving.station || !c.leader().drifts() {
			c.extend(c.best(false), func(s *shape) { s.station = true })
		}
	}
	if c.err != nil || c.findsNoPattern() {
		return
	}
	// One term often misses a drift that the next two candidates find, so its answer is worth showing only to shorten a long wait.
	if c.isSlow() {
		c.offerLeader()
	}
	// These are two accounts of one thing, that some patterns travel while others stay.
	if plain := c.best(true); plain != nil && c.mayDrift() {
		layered := c.extend(plain, func(s *shape) { s.background = true })
		if c.offerLeader(); layered != nil && layered.logLikelihood-plain.logLikelihood > layersMatter {
			c.extend(plain, func(s *shape) { s.family = cascade })
		}
	}
	if c.offerLeader(); c.tentative && !c.isClear(c.leader()) {
		return
	}
	c.extend(c.leader(), func(s *shape) { s.background = true })
	if c.offerLeader(); d.Dim > 1 && len(d.Sites) >= fewestForAnisotropy {
		c.extend(c.leader(), func(s *shape) { s.anisotropic = true })
	}
	// Whatever has helped the leader might help its rival as much.
	if leader := c.leader(); canMove && !leader.drifts() {
		c.try(leader.withFamily(drifting))
	} else if canMove && !c.isClear(leader) {
		c.try(leader.withFamily(symmetric))
	}
	c.offerLeader()
}

// runOnFilm goes on from one drift. Images resolve patterns of many sizes, whose lives and shapes rule a forecast, so the
// cascade is tried at once. The symmetric layer takes up what changes from one image to the next and does not last, such
// as a radar's calibration. Without it, a smooth model takes such a change for growth, and carries it on.
func (c *climb) runOnFilm() {
	c.offerLeader()
	if c.film.Regular || c.gridded != nil {
		c.try(shape{family: cascade, anisotropic: true})
	} else { // where no lag repeats, and a cascade would take minutes
		c.try(shape{family: drifting, anisotropic: true})
	}
	c.extend(c.best(true), func(s *shape) { s.layer = true })
	if moving := c.best(true); moving != nil && !c.isClear(moving) {
		c.try(moving.withFamily(symmetric))
	}
	c.offerLeader()
}

// insist tries the model that the request names, from the starts that the simplest candidates give it.
func (c *climb) insist() {
	s, _ := parseShape(c.Overrides.Model)
	if c.named = c.try(s); c.named == nil && c.err == nil {
		c.err = fault.BadOption.Optionf("overrides.model", "is %q, which these data cannot bear: name a simpler model", c.Overrides.Model)
	}
}

// extend tries a candidate with one thing changed.
func (c *climb) extend(from *entry, change func(*shape)) *entry {
	if from == nil {
		return nil
	}
	s := from.shape
	change(&s)
	return c.try(s)
}

// termsOf holds the variance of a few images of rain at that of their values. The likelihood hardly tells a larger variance
// from a longer range, but a forecast tends to the field's own distribution, and the transform inflates any excess.
func (c *climb) termsOf(s shape) []fit.TermRequest {
	terms := s.terms(c.design)
	if c.film != nil && c.isCensored && s.layer && len(c.design.Times) < fewestToLast {
		_, sd := prepare.CensoredMoments(c.prepared.Recipe.Training(c.prepared.Data))
		terms[0].Fixed = kernels.Params{"variance": {sd * sd}}
	}
	return terms
}

// try returns nil for a candidate that could not be fitted.
func (c *climb) try(s shape) *entry {
	if i := slices.IndexFunc(c.entries, func(e *entry) bool { return e.shape == s }); i >= 0 {
		return c.entries[i]
	}
	if c.err != nil {
		return nil
	}
	c.begin(report.StageTrying(s.name()), s.work(), firstWork+c.afterSearch)
	add := c.ladder.Try
	if c.film != nil && (!s.drifts() || c.best(true) != nil) {
		add = c.ladder.Step
	}
	rung, err := add(c.termsOf(s))
	if c.err = c.ctx.Err(); err != nil {
		// A candidate that the data cannot bear is passed over, unless it is the simplest.
		if len(c.entries) == 0 && c.err == nil {
			c.err = err
		} else if fault.CodeOf(err) != fault.TooFewData {
			c.notices = append(c.notices, report.CandidateLeftOut(s.name(), err))
		}
		return nil
	}
	c.entries = append(c.entries, &entry{shape: s, rung: rung})
	for i, score := range c.ladder.Scores() {
		c.entries[i].logLikelihood = score
	}
	return c.entries[len(c.entries)-1]
}

func (c *climb) bic(e *entry) float64 {
	return math.Log(float64(c.ladder.Observations()))*float64(e.rung.Parameters) - 2*e.logLikelihood
}

// best returns the drifting or the symmetric candidate of least BIC, or nil if there is none.
func (c *climb) best(drifts bool) (best *entry) {
	for _, e := range c.entries {
		// The expectations of censored readings are flat, which hides the need for a layer from the search.
		mendsBest := best != nil && c.isCensored && e.layer && !best.layer
		if e.drifts() == drifts && (best == nil || mendsBest || c.bic(e) < c.bic(best)) {
			best = e
		}
	}
	return best
}

// leader returns the better of those two by AIC. BIC would hide a drift that is weak but real, whereas
// a drift that AIC lets through by chance must still pass its own test to be called clear.
func (c *climb) leader() *entry {
	still, moving := c.best(false), c.best(true)
	aic := func(e *entry) float64 { return 2*float64(e.rung.Parameters) - 2*e.logLikelihood }
	if moving == nil || still != nil && aic(still) <= aic(moving) {
		return still
	}
	return moving
}

// sketch returns a candidate's fit on the quick likelihood, which is empty if that fails.
func (c *climb) sketch(e *entry) *fit.Result {
	if e.sketch == nil {
		result, _ := c.ladder.Sketch(e.rung)
		e.sketch = &result
	}
	return e.sketch
}

func (c *climb) isClear(e *entry) bool {
	return e.drifts() && c.sketch(e).Drift.Status == report.StatusClear
}

// mayDrift reports whether anything so far speaks for a drift: a likelihood, or an asymmetry in the data.
func (c *climb) mayDrift() bool { return c.leader().drifts() || c.missesAsymmetry(c.leader()) }

func (c *climb) missesAsymmetry(e *entry) bool { return c.sketch(e).Has(report.MissedAsymmetryCode) }

// findsNoPattern reports whether the leader links no two sites, so that no richer model has anything to work on.
func (c *climb) findsNoPattern() bool {
	leader := c.leader()
	return !leader.drifts() && c.sketch(leader).Has(report.SparseSitesCode) && !c.missesAsymmetry(leader)
}

// offerLeader reports the answer so far, if it has changed and anyone is listening.
func (c *climb) offerLeader() {
	leader := c.leader()
	if c.Report == nil || c.err != nil {
		return
	}
	if moving := c.best(true); c.film != nil && moving != nil && (c.offered == nil || c.isClear(moving)) {
		leader = moving
	}
	if leader == c.offered || c.sketch(leader).Observations == 0 {
		return
	}
	// A quick fit of a rich model may lack errors, which is no reason to take back a clear drift.
	if !c.isClear(leader) && (c.tentative || c.offered != nil && c.isClear(c.offered)) {
		return
	}
	c.offerFit(leader, *leader.sketch)
}

// offerFit reports a candidate's fit as the answer so far.
func (c *climb) offerFit(e *entry, fitted fit.Result) {
	if c.offered = e; c.Report != nil {
		best := c.answer(e, fitted)
		best.Add(report.Provisional())
		c.offer(best)
	}
}

// showsMore reports whether a drifting candidate has found an asymmetry that a symmetric one leaves out. The symmetric family
// may suit a very smooth field better in all else, which is no reason to deny a drift that is beyond doubt.
func (c *climb) showsMore(moving, still *entry) bool {
	if c.missesAsymmetry(still) && !c.missesAsymmetry(moving) {
		return true
	}
	gain := c.sketch(moving).Drift.Gain
	return c.isClear(moving) && (c.missesAsymmetry(still) || gain != nil && *gain >= uncertainty.DecisiveGain)
}

// finish fits the leader in full. A symmetric one gives way to a drifting one that shows more.
func (c *climb) finish(whole fit.Request) (*entry, fit.Result, error) {
	leader := c.leader()
	needsVelocity := c.Overrides.Flow != "" && c.Overrides.Flow != none
	if c.named != nil {
		leader = c.named
	} else if moving := c.best(true); !leader.drifts() && moving != nil && (needsVelocity || c.showsMore(moving, leader)) {
		leader = moving
	}
	if c.remaining = 0; c.flowKind(leader.shape) != "" {
		c.remaining = flowWork(c.design)
	}
	c.begin(report.StageFinishing(leader.name()), finishWork(c.design, c.isCensored), c.remaining)
	rung := leader.rung
	if !c.isWhole {
		var err error
		if rung, err = c.ladder.Widen(rung, whole); err != nil {
			return nil, fit.Result{}, err
		}
	}
	rung.Gridded = c.gridded
	result, err := c.ladder.Finish(rung)
	return leader, result, err
}

func (c *climb) candidates(chosen *entry) (list []Candidate) {
	least := math.Inf(1)
	for _, e := range c.entries {
		least = min(least, c.bic(e))
	}
	for _, e := range c.entries {
		list = append(list, Candidate{
			ID: e.id(), Name: e.name(), Terms: e.rung.Terms, Drifts: e.drifts(), LogLikelihood: e.logLikelihood,
			ParameterCount: e.rung.Parameters, BIC: c.bic(e), Behind: c.bic(e) - least, Chosen: e == chosen,
		})
	}
	return list
}
