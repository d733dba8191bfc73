package analyse

import (
	"cmp"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
)

// Choice is one decision of an analysis.
type Choice struct {
	Topic report.Topic `json:"topic"`
	Title string       `json:"title"` // the topic in words
	Option
	Text    string   `json:"text"`              // the reason
	Given   bool     `json:"given"`             // whether the request settled it
	Options []Option `json:"options,omitempty"` // what `overrides` can put in its place, with the present value
}

// Option is one way to settle a choice.
type Option struct {
	Value string `json:"value"` // as `overrides` takes it
	Label string `json:"label"` // the same in words
}

// Overrides settles some choices, and leaves the others to the analysis.
type Overrides struct {
	Outliers  string `json:"outliers,omitempty" ts:"'leave-out' | 'keep'"`
	Censoring string `json:"censoring,omitempty" ts:"'censor' | 'none'"`
	Transform string `json:"transform,omitempty" ts:"'none' | 'sqrt' | 'cbrt' | 'log' | 'power' | 'normal-scores'"`
	Cycles    string `json:"cycles,omitempty" ts:"'none' | 'pooled' | 'by-site'"`
	Trend     string `json:"trend,omitempty" ts:"'none' | 'time' | 'space' | 'space-time'"`
	SiteMeans string `json:"site-means,omitempty" ts:"'keep' | 'remove'"`
	Scale     string `json:"scale,omitempty" ts:"'none' | 'site' | 'season' | 'site-season' | 'time'"`
	Flow      string `json:"flow,omitempty" ts:"'none' | 'space' | 'time' | 'space-time'"` // how the velocity may vary
	Model     string `json:"model,omitempty"`                                              // the id of a candidate, such as "l-cascade+station"
}

// The values of the choices of a recipe.
const (
	none = "none"

	leaveOut, keep, remove          = "leave-out", "keep", "remove"
	censor                          = "censor"
	squareRoot, cubeRoot, logarithm = "sqrt", "cbrt", "log"
	anyPower, normalScores          = "power", "normal-scores"
	pooled, bySite                  = "pooled", "by-site"

	inTime, inSpace, inBoth               = "time", "space", "space-time"
	perSite, perSeason, perBoth, eachTime = "site", "season", "site-season", "time"
)

func (r Request) check() error {
	o := r.Overrides
	ofRecipe := o
	ofRecipe.Model, ofRecipe.Flow = "", ""
	switch {
	case r.Preparation != nil && ofRecipe != Overrides{}:
		return fault.BadOption.Optionf("overrides", "settles one step of a recipe, and preparation settles them all: give one of the two")
	case r.Terms != nil && o.Model != "":
		return fault.BadOption.Optionf("overrides", "names a model, and so does terms: give one of the two")
	case r.Terms != nil && o.Flow != "":
		return fault.BadOption.Optionf("overrides", "names a flow, but terms settles the whole model: give the flow to one of the terms")
	case o.Flow != "" && o.Flow != none && strings.HasPrefix(o.Model, symmetric):
		return fault.BadOption.Optionf("overrides", "names a flow and a model with no velocity: leave out one of the two")
	}
	_, err := parseShape(cmp.Or(o.Model, symmetric))
	return cmp.Or(err, r.Set.Data.Validate(),
		fault.OneOf("overrides.outliers", o.Outliers, leaveOut, keep),
		fault.OneOf("overrides.censoring", o.Censoring, censor, none),
		fault.OneOf("overrides.transform", o.Transform, none, squareRoot, cubeRoot, logarithm, anyPower, normalScores),
		fault.OneOf("overrides.cycles", o.Cycles, none, pooled, bySite),
		fault.OneOf("overrides.trend", o.Trend, none, inTime, inSpace, inBoth),
		fault.OneOf("overrides.flow", o.Flow, flowOptions...),
		fault.OneOf("overrides.site-means", o.SiteMeans, keep, remove),
		fault.OneOf("overrides.scale", o.Scale, none, perSite, perSeason, perBoth, eachTime),
	)
}

// newChoice describes a step of the recipe. One that was given needs no reason.
func newChoice(topic report.Topic, value string, given bool, reason string, options ...string) Choice {
	c := Choice{Topic: topic, Title: topic.Title(), Option: Option{value, topic.Label(value)}, Text: reason, Given: given}
	if given {
		c.Text = report.ChoiceGiven
	}
	for _, option := range options {
		c.Options = append(c.Options, Option{option, topic.Label(option)})
	}
	return c
}
