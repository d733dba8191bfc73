package prepare

import (
	"fmt"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
)

// transform is the step that takes an increasing function of the values. The zero value leaves them as they are.
type transform dataset.Step

const leastPower, greatestPower = 0.05, 3.0

// isWhole reports whether the step is a transform, and guards against a recipe that was edited.
func (t transform) isWhole() bool {
	if t.Kind != normalScores {
		return t.Kind == logarithm || t.exponent() > 0
	}
	rises := func(list []float64) bool {
		return slices.IsSorted(list) && len(slices.Compact(slices.Clone(list))) == len(t.Values)
	}
	return len(t.Values) > 1 && len(t.Scores) == len(t.Values) && rises(t.Values) && rises(t.Scores)
}

// exponent is 0 unless the transform is a root or a power.
func (t *transform) exponent() float64 {
	switch t.Kind {
	case squareRoot:
		return 0.5
	case cubeRoot:
		return 1.0 / 3
	case anyPower:
		return t.Power
	}
	return 0
}

// forward is −∞ below the least value that inverse gives.
func (t *transform) forward(y float64) float64 {
	switch y += t.Offset; {
	case t.Kind == "":
		return y
	case t.Kind == normalScores && (t.Floor == nil || y >= *t.Floor):
		z, _ := alongKnots(t.Values, t.Scores, y)
		return z
	case t.Kind == normalScores || y < 0:
		return math.Inf(-1)
	case t.Kind == logarithm:
		return math.Log(y)
	case t.Kind == cubeRoot:
		return math.Cbrt(y)
	}
	return math.Pow(y, t.exponent())
}

// inverse takes a negative root or power as 0, so that it never decreases.
func (t *transform) inverse(v float64) float64 {
	switch root := max(v, 0); t.Kind {
	case squareRoot:
		v = root * root
	case cubeRoot:
		v = root * root * root
	case anyPower:
		v = math.Pow(root, 1/t.Power)
	case logarithm:
		v = math.Exp(v)
	case normalScores:
		if v, _ = alongKnots(t.Scores, t.Values, v); t.Floor != nil {
			v = max(v, *t.Floor)
		}
	}
	return v - t.Offset
}

// logSlope returns the logarithm of the transform's slope where it has the value v. A root or a power
// below the least positive one is taken for 0, and gets the mean slope up to half the original of that.
func (t *transform) logSlope(v, least float64) float64 {
	switch p := t.exponent(); {
	case t.Kind == logarithm:
		return -v
	case t.Kind == normalScores:
		_, slope := alongKnots(t.Scores, t.Values, v)
		return -math.Log(slope)
	case p == 0 || math.IsInf(least, 1):
		return 0
	case v >= least:
		return math.Log(p) + (1-1/p)*math.Log(v)
	default:
		return (p - 1) * (math.Log(least)/p - math.Ln2)
	}
}

// unit returns the unit of the transformed values.
func (t *transform) unit(original string) string {
	switch {
	case original == "" || t.Kind == normalScores:
		return ""
	case t.Kind == anyPower:
		return fmt.Sprintf("(%s)^%g", original, t.Power)
	}
	return map[string]string{squareRoot: "√", cubeRoot: "∛", logarithm: "log"}[t.Kind] + "(" + original + ")"
}

// censorAndTransform takes the steps that come before any mean or scale. Without a list, all rows are training rows.
func (s *preparer) censorAndTransform(o dataset.Preparation, training []int32) (err error) {
	if o.CensorAt != nil {
		err = s.censor(*o.CensorAt, training)
	}
	if err != nil || !transforms(o) {
		return err
	}
	t, least := transform{Kind: o.Transform, Offset: o.Offset, Power: o.Power}, slices.Min(s.Data.Value)
	what := "least value"
	if o.CensorAt != nil {
		what, least = "limit", *o.CensorAt
	}
	switch {
	case t.Kind == normalScores:
		t, err = fitNormalScores(s.rows(training), least)
	case least+o.Offset < 0 || least+o.Offset == 0 && t.Kind == logarithm:
		err = fault.BadOption.Errorf("the %s is %.6g, which has no %s: set an offset above %.6g to add first, or do not transform",
			what, least, report.TransformName(t.Kind, 0), 0-least)
	case t.Kind == anyPower && t.Power == 0:
		t.Power = fitPower(s.rows(training), o.Offset)
		s.Recipe.Options.Power = t.Power // a model suits one power only, so the options must repeat this one
	}
	if err != nil {
		return err
	}
	for i, v := range s.Data.Value {
		s.Data.Value[i] = t.forward(v)
	}
	t.Text, s.Units.Value = report.TransformStep(report.TransformName(t.Kind, t.Power), t.Offset), t.unit(s.Units.Value)
	s.Recipe.Steps = append(s.Recipe.Steps, dataset.Step(t))
	return s.checkFinite()
}
