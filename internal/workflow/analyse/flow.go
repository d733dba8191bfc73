package analyse

import (
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/design"
	"github.com/driftfield/driftfield/internal/inference/fit"
	"github.com/driftfield/driftfield/internal/inference/flow"
)

// flowFor returns the way in which data are rich enough for the velocity to vary, or "". A map of velocities takes many
// sites. A network can follow a wind through time, but only while the record has few enough turns of the weather for a spline.
func flowFor(d *design.Design) report.FlowKind {
	const sitesForMap, sitesForCourse, fewestTimes, mostTimes = 200, 20, 3, 200
	switch sites, times := len(d.Sites), len(d.Times); {
	case !d.HasStations() || times < fewestTimes || times > mostTimes || d.Dim > 2:
	case sites >= sitesForMap:
		return report.FlowInSpace
	case sites >= sitesForCourse && times >= 2*fewestForLevel:
		return report.FlowInTime
	}
	return ""
}

// affordsFlow reports whether a flow can be fitted in the time that the rest of an analysis takes, a few times over.
func (c *climb) affordsFlow() bool {
	const mostReadings, mostIfCensored = 30_000, 10_000
	return len(c.plain) <= mostIfCensored || len(c.plain) <= mostReadings && !c.isCensored
}

// flowKind returns the flow to try on a candidate, or "".
func (c *climb) flowKind(s shape) report.FlowKind {
	switch {
	case c.Overrides.Flow == none || c.Terms != nil || !s.drifts():
		return ""
	case c.Overrides.Flow != "":
		return report.FlowKind(c.Overrides.Flow)
	case !c.affordsFlow():
		return ""
	}
	return flowFor(c.design)
}

// tryFlow lets the velocity of a finished fit vary. It keeps that only if the gain pays for the field's effective
// parameters as in BIC, and is large enough for each reading to matter in a forecast.
func (c *climb) tryFlow(request fit.Request, chosen *entry, constant fit.Result) (fit.Result, error) {
	kind := c.flowKind(chosen.shape)
	if suited := flowFor(c.design); kind == "" && suited != "" && chosen.drifts() && c.Overrides.Flow == "" {
		c.flowChoice = new(newChoice(report.TopicFlow, none, false, report.FlowUntriedReason(suited), flowOptions...))
	}
	if kind == "" {
		return constant, nil
	}
	c.offerFit(chosen, constant)
	c.begin(report.StageFlow, flowWork(c.design), 0)
	request.Terms = slices.Clone(chosen.rung.Terms)
	request.Terms[0].Flow = &flow.Request{Kind: kind}
	varying, err := fit.AddFlow(c.ctx, request, constant)
	isGiven := c.Overrides.Flow != ""
	if err != nil && (isGiven || c.ctx.Err() != nil) {
		return varying, err
	} else if err != nil {
		c.notices = append(c.notices, report.CandidateLeftOut(fit.Name(request.Terms), err))
		return constant, nil
	}
	summary := varying.Terms[0].Flow
	n, parameters := float64(constant.Observations), float64(varying.ParameterCount-constant.ParameterCount)
	helps := summary.Status == report.StatusClear && summary.Gain > max(parameters*math.Log(n)/2, leastGain*n)
	value := string(kind)
	if !helps && !isGiven {
		value, varying = none, constant
	}
	c.flowChoice = new(newChoice(report.TopicFlow, value, isGiven, report.FlowReason(kind, helps, summary.Gain, summary.Text), flowOptions...))
	return varying, nil
}

var flowOptions = []string{none, inSpace, inTime, inBoth}
