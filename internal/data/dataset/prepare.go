package dataset

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Preparation asks for the steps of a recipe, which are taken in the order of these fields.
// A site is a name, or a number from 1 in order of appearance. A moment is a date, or a value of t.
type Preparation struct {
	Preset string `json:"preset,omitempty"` // fills in the options that are left out

	Only []any `json:"only,omitempty"` // sites
	Omit []any `json:"omit,omitempty"` // sites
	From any   `json:"from,omitempty"` // a moment
	To   any   `json:"to,omitempty"`   // a moment

	Transform    string   `json:"transform,omitempty"`
	Offset       float64  `json:"offset,omitempty"`
	Harmonics    *int     `json:"harmonics,omitempty"`
	Period       float64  `json:"period,omitempty"` // a year by default
	CalendarDays *bool    `json:"calendarDays,omitempty"`
	Regress      []string `json:"regress,omitempty"`
	SiteMeans    *bool    `json:"siteMeans,omitempty"`
	Scale        string   `json:"scale,omitempty"`

	// TrainTo is the last moment from which the steps' constants are estimated.
	TrainTo any `json:"trainTo,omitempty"`
}

// Presets lists the names of the ready-made recipes.
func Presets() []string { return []string{"wind", "wind-anomalies", "temperature", "forecast"} }

// WithPreset fills in what the preset asks for and the options leave open.
func (o Preparation) WithPreset(d Data) Preparation {
	var preset Preparation
	switch o.Preset {
	case "wind":
		preset = Preparation{Transform: squareRoot, Harmonics: new(3)}
	case "wind-anomalies":
		preset = Preparation{Transform: squareRoot, Harmonics: new(3), SiteMeans: new(true)}
	case "temperature":
		preset = Preparation{Harmonics: new(3), Regress: []string{"x", "y", "z"}[:d.Dim()], Scale: "time"}
		if names := slices.DeleteFunc(slices.Sorted(maps.Keys(d.Covariates)), func(name string) bool {
			return !elevationNames.has(name)
		}); len(names) > 0 {
			preset.Regress = append(preset.Regress, names[0])
		}
	case "forecast":
		preset = Preparation{Transform: squareRoot, CalendarDays: new(true), SiteMeans: new(true), Scale: "site"}
	}
	o.Transform, o.Scale = cmp.Or(o.Transform, preset.Transform), cmp.Or(o.Scale, preset.Scale)
	o.Harmonics = cmp.Or(o.Harmonics, preset.Harmonics)
	o.CalendarDays, o.SiteMeans = cmp.Or(o.CalendarDays, preset.CalendarDays), cmp.Or(o.SiteMeans, preset.SiteMeans)
	if o.Regress == nil {
		o.Regress = preset.Regress
	}
	return o
}

const mostHarmonics = 24

func (o Preparation) validate() error {
	var err error
	switch harmonics := orZero(o.Harmonics); {
	case harmonics < 0 || harmonics > mostHarmonics:
		err = fmt.Errorf("harmonics must be from 0 to %d, not %d", mostHarmonics, harmonics)
	case !(o.Period >= 0) || math.IsInf(o.Period, 0):
		err = fmt.Errorf("period must be a positive number, not %g", o.Period)
	case o.Period > 0 && harmonics == 0:
		err = errors.New("period is the length of the seasonal cycle: also say how many harmonics it has")
	case math.IsNaN(o.Offset) || math.IsInf(o.Offset, 0):
		err = fmt.Errorf("offset must be a finite number, not %g", o.Offset)
	case o.Offset != 0 && !o.transforms():
		err = errors.New("offset is added before a root or a logarithm: also set transform")
	}
	return errors.Join(err,
		oneOf("preset", o.Preset, Presets()...),
		oneOf("transform", o.Transform, "none", squareRoot, logarithm),
		oneOf("scale", o.Scale, "none", "site", "time"),
	)
}

func (o Preparation) transforms() bool { return o.Transform == squareRoot || o.Transform == logarithm }

func orZero[T any](pointer *T) (value T) {
	if pointer != nil {
		value = *pointer
	}
	return value
}

// Prepare returns a new set with the steps applied and recorded. A set that has a recipe
// first returns to its original values, though the rows that it left out are gone.
func (s Set) Prepare(o Preparation) (Set, error) {
	o = o.WithPreset(s.Data)
	if err := cmp.Or(o.validate(), s.Data.Validate()); err != nil {
		return Set{}, err
	}
	earlier := orZero(s.Recipe).Options
	if err := s.undo(); err != nil {
		return Set{}, err
	}
	s.Warnings, s.Recipe.Options = slices.Clone(s.Warnings), o
	if err := s.choose(o, earlier); err != nil {
		return Set{}, err
	}
	if o.transforms() {
		if err := s.transform(o.Transform, o.Offset); err != nil {
			return Set{}, err
		}
	}
	if err := s.detrend(o); err != nil {
		return Set{}, err
	}
	if len(s.Recipe.Steps) == 0 {
		s.Recipe = nil
	}
	return s, nil
}

// undo gives the set its own copy of the original values, and a recipe with only the selections made so far.
func (s *Set) undo() error {
	back, err := s.Recipe.Restore(s.Data)
	if err != nil {
		return err
	}
	original := make([]float64, s.Data.Len())
	for i, z := range s.Data.Value {
		original[i] = back.Value(i, z)
	}
	fresh := &Recipe{Unit: s.Units.Value}
	if s.Recipe != nil {
		roundOff(original)
		fresh.Unit = s.Recipe.Unit
		fresh.Steps = slices.DeleteFunc(slices.Clone(s.Recipe.Steps), func(step Step) bool { return step.Kind != selection })
	}
	s.Data.Value, s.Units.Value, s.Recipe = original, fresh.Unit, fresh
	return nil
}

// roundOff clears the rounding errors around 0, which would decide whether a value has a root or a logarithm.
func roundOff(values []float64) {
	size := max(slices.Max(values), -slices.Min(values))
	for i, v := range values {
		if math.Abs(v) < 1e-14*size {
			values[i] = 0
		}
	}
}

func (s *Set) transform(kind string, offset float64) error {
	apply, name, symbol := math.Sqrt, "square root", "√"
	if kind == logarithm {
		apply, name, symbol = math.Log, "logarithm", "log"
	}
	if least := slices.Min(s.Data.Value); least+offset < 0 || least+offset == 0 && kind == logarithm {
		return fmt.Errorf("the least value is %.6g, which has no %s: set an offset above %.6[3]g to add first, or do not transform",
			least, name, 0-least)
	}
	for i, v := range s.Data.Value {
		s.Data.Value[i] = apply(v + offset)
	}
	text := "Took the " + name + " of each value."
	if offset != 0 {
		text = fmt.Sprintf("Added %g to each value, and took the %s.", offset, name)
	}
	if s.Units.Value != "" {
		s.Units.Value = symbol + "(" + s.Units.Value + ")"
	}
	s.Recipe.Steps = append(s.Recipe.Steps, Step{Kind: kind, Text: text, Offset: offset})
	return nil
}

// detrend fits each step to what the one before has left in the training rows, and applies it to all rows.
func (s *Set) detrend(o Preparation) error {
	training, note, err := s.trainingRows(o.TrainTo)
	if err != nil {
		return err
	}
	for _, stage := range []struct {
		wanted bool
		fit    func(Data) (Step, error)
	}{
		{orZero(o.Harmonics) > 0, func(d Data) (Step, error) { return s.fitSeason(d, *o.Harmonics, o.Period) }},
		{orZero(o.CalendarDays), s.fitCalendarDays},
		{len(o.Regress) > 0, func(d Data) (Step, error) { return fitRegression(d, o.Regress) }},
		{orZero(o.SiteMeans), fitSiteMeans},
		{o.Scale == "site", fitSiteScales},
		{o.Scale == "time", s.fitTimeScales},
	} {
		if !stage.wanted {
			continue
		}
		d := s.Data
		if training != nil {
			d = d.rows(training)
		}
		step, err := stage.fit(d)
		if err != nil {
			return err
		}
		step.Text += note
		if err := s.apply(step); err != nil {
			return err
		}
	}
	return nil
}

func (s *Set) apply(step Step) error {
	e, err := step.effectAt(s.Data)
	if err != nil {
		return err
	}
	for i, amount := range e.amounts {
		if step.divides() {
			s.Data.Value[i] /= amount
		} else {
			s.Data.Value[i] -= amount
		}
	}
	if step.divides() {
		s.Units.Value = ""
	}
	s.Recipe.Steps = append(s.Recipe.Steps, step)
	if checkColumn("data", "value", s.Data.Value, s.Data.Len()) != nil {
		return errors.New("the values or coordinates are too large to prepare: give them in a larger unit")
	}
	return nil
}
