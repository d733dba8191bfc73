package analyse

import (
	"cmp"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/prepare"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/uncertainty"
	"github.com/driftfield/driftfield/internal/model/node"
)

// model fits the prepared data. Data that can bear no model still get an answer, which says so.
func (a *analysis) model() (Result, error) {
	d := a.prepared.Recipe.Training(a.prepared.Data)
	c := &climb{analysis: a, design: design.New(d.Points(), d.Dim())}
	if a.tooDry != nil {
		return c.unfitted(a.tooDry), nil
	}
	c.plain, c.isCensored, c.film = prepare.Filled(d), d.CountCensored() > 0, filmOf(c.design, a.prepared.Units)
	c.gridded = straightened(c.design, c.film, node.Rows(d.Len()), bendInFit)
	request := fit.Request{
		Points: c.design.Points, Dim: d.Dim(), Values: d.Value, Censored: d.Censored,
		Units: a.prepared.Units, Peers: a.Peers, Report: a.relay,
	}
	result, err := c.fit(request)
	if fault.CodeOf(err) == fault.TooFewData {
		return c.unfitted(err), nil
	}
	return result, err
}

func (c *climb) fit(request fit.Request) (Result, error) {
	if c.Terms != nil {
		c.remaining = 0
		c.begin(report.StageFinishing(fit.Name(c.Terms)), 1, 0)
		request.Terms = c.Terms
		fitted, err := fit.Fit(c.ctx, request)
		if err != nil {
			return Result{}, err
		}
		return c.answer(nil, fitted), nil
	}
	if c.afterSearch = finishWork(c.design, c.isCensored); c.flowKind(shape{family: drifting}) != "" {
		c.afterSearch += flowWork(c.design)
	}
	// A few stations of a large network show a drift soonest. If they show none, the rest still may.
	if rows := fewStations(c.design); rows != nil && c.film == nil {
		c.tentative = true
		c.runOn(request, rows)
	}
	if c.tentative = false; c.ctx.Err() == nil && (c.err != nil || c.ladder == nil || c.named == nil && !c.isClear(c.leader())) {
		rows := withoutRepeats(c.design, c.plain)
		if rows == nil {
			rows = patch(c.design, c.plain, fewTimes(c.design))
		}
		c.runOn(request, rows)
	}
	if err := cmp.Or(c.ctx.Err(), c.err); err != nil {
		return Result{}, err
	}
	chosen, fitted, err := c.finish(request)
	if err == nil {
		fitted, err = c.tryFlow(request, chosen, fitted)
	}
	if err != nil {
		return Result{}, err
	}
	return c.answer(chosen, fitted), nil
}

// answer puts a result together. There is no chosen entry where the request gave the terms.
func (c *climb) answer(chosen *entry, fitted fit.Result) Result {
	if c.Preparation == nil || c.Terms == nil {
		allowForChoosing(&fitted.Drift)
	}
	r := Result{Fit: &fitted, Drift: fitted.Drift, Candidates: c.candidates(chosen)}
	if r.Choices = slices.Clone(c.choices); c.flowChoice != nil {
		r.Choices = append(r.Choices, *c.flowChoice)
	} else if c.Overrides.Flow == none {
		r.Choices = append(r.Choices, newChoice(report.TopicFlow, none, true, "", flowOptions...))
	}
	r.Choices = append(r.Choices, c.modelChoice(chosen, fitted))
	ofFit := fitted.Notices
	if cause := c.obstacle(fitted); cause != "" {
		r.withhold(cause)
		ofFit = slices.DeleteFunc(slices.Clone(ofFit), func(n report.Notice) bool { return n.Code == report.SparseSitesCode }) // said once
	} else if chosen != nil && !chosen.drifts() && c.Overrides.Model == "" {
		r.Drift.Verdict, r.Drift.Backing = report.NoDriftFound()
	}
	r.Add(slices.Concat(c.remarks.Notices, c.notices, ofFit)...)
	return r
}

// obstacle returns what keeps the data from showing a drift, if anything does.
func (c *climb) obstacle(fitted fit.Result) report.Obstacle {
	switch {
	case len(c.design.Sites) == 1:
		return report.OneSite
	case c.prepared.Units.Timeless:
		return report.NoTimes
	case len(c.design.Times) == 1:
		return report.OneTime
	case fitted.Drift.Status != report.StatusClear && fitted.Has(report.SparseSitesCode):
		return report.SitesTooFarApart
	case c.Terms == nil && c.Overrides.Model == "" && c.best(true) == nil:
		return report.TooFewRows
	}
	return ""
}

// withhold takes the place of the drift with the reason why there can be no answer.
func (r *Result) withhold(cause report.Obstacle) {
	notice := report.CannotAnswer(cause)
	r.Add(notice)
	r.Drift = uncertainty.Headline{Drift: uncertainty.Drift{
		Status: report.StatusUnclear, Reason: report.ReasonUnidentified, Velocity: make([]float64, len(r.Drift.Velocity)), Unit: r.Drift.Unit,
		Text: report.DriftText(report.ReasonUnidentified, ""),
	}, Backing: notice.Text}
	if r.Drift.Verdict, _ = report.DriftVerdict(report.ReasonUnidentified, "", 0); cause == report.NoTimes {
		r.Drift.Verdict = report.PlacesOnly
	}
}

// unfitted is the answer for data that can bear no model.
func (c *climb) unfitted(cause error) Result {
	r := Result{Drift: uncertainty.NewHeadline(nil, nil, c.design.Dim, c.prepared.Units), Choices: c.choices}
	if values := c.prepared.Recipe.Training(c.prepared.Data).Value; len(values) > 1 && slices.Min(values) == slices.Max(values) {
		r.withhold(report.ConstantValues)
	} else if c.tooDry != nil {
		r.withhold(report.NearlyAllCensored)
	} else {
		r.withhold(report.TooFewRows)
	}
	r.Add(report.NoModel(cause))
	r.Add(c.remarks.Notices...)
	return r
}

func (c *climb) modelChoice(chosen *entry, fitted fit.Result) Choice {
	choice := Choice{Topic: report.TopicModel, Title: report.TopicModel.Title(), Text: report.ChoiceGiven, Given: true}
	if chosen == nil {
		choice.Option = Option{"given", fit.Name(c.Terms)}
		return choice
	}
	choice.Option = Option{chosen.id(), chosen.name()}
	for _, e := range c.entries {
		choice.Options = append(choice.Options, Option{e.id(), e.name()})
	}
	if c.Overrides.Model != "" {
		return choice
	}
	facts := report.ModelFacts{Features: chosen.features(), Tried: len(c.entries), MissesAsymmetry: fitted.Has(report.MissedAsymmetryCode)}
	if rival := c.best(!chosen.drifts()); rival != nil {
		facts.Lead = new(chosen.logLikelihood - rival.logLikelihood)
	}
	choice.Text, choice.Given = report.ModelReason(facts), false
	return choice
}
