package validity

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/kernels"
)

func TestThePublishedFormsFailAndTheirRepairsPass(t *testing.T) {
	for _, c := range []struct {
		form        string
		value, want float64
	}{
		{"gl-any-decay", 0.5, -2.229}, {"gl-any-decay", 1, 0.129},
		{"stein-without-factor", 0.5, -6.770}, {"stein", 0.5, 0.132},
	} {
		form, _ := Lookup(c.form)
		if got, err := form.SmallestEigenvalue(c.value); err != nil || !(math.Abs(got-c.want) <= 0.0005) {
			t.Errorf("%s at %v: got %v, %v; want %v", c.form, c.value, got, err, c.want)
		}
	}
}

func TestOnlyThePublishedFormsEverFailAndNoneOfThemIsAFamily(t *testing.T) {
	for _, form := range Forms() {
		least, slider := math.Inf(1), form.Parameter.Slider
		for i := range 9 {
			smallest, err := form.SmallestEigenvalue(slider.Min + (slider.Max-slider.Min)*float64(i)/8)
			if err != nil {
				t.Fatalf("%s: %v", form.ID, err)
			}
			least = min(least, smallest)
		}
		_, err := kernels.Lookup(form.ID)
		if fails, unregistered := least < -1e-10, err != nil; fails != form.Published || unregistered != form.Published {
			t.Errorf("%s: the least eigenvalue is %v, and looking it up gave %v", form.ID, least, err)
		}
	}
}

func TestTheUnrestrictedFormAgreesWithTheFamilyWhereBothExist(t *testing.T) {
	form, _ := Lookup("gl-any-decay")
	model := modelOf("gl-matern", 1, kernels.Params{"range": {1}, "velocity": {glVelocity}})
	for _, decay := range []float64{1, 2.5} {
		want, _ := form.SmallestEigenvalue(decay)
		if got, err := OfModel(model, 1, 0, "decay", decay); err != nil || !(math.Abs(got-want) <= 1e-12) {
			t.Errorf("decay %v: got %v, %v; want %v", decay, got, err, want)
		}
	}
}

func TestEveryFamilyPassesAtBothEndsOfEverySlider(t *testing.T) {
	for _, family := range kernels.Families() {
		for _, p := range family.Parameters {
			for _, value := range []float64{p.Slider.Min, p.Slider.Max} {
				if smallest, err := OfModel(modelOf(family.ID, 1, nil), 1, 0, p.Name, value); err != nil || smallest < -1e-10 {
					t.Errorf("%s with %s %v: got %v, %v", family.ID, p.Name, value, smallest, err)
				}
			}
		}
	}
}

func TestBadChecksAreRefusedByName(t *testing.T) {
	model := modelOf("gl-matern", 2, nil)
	for want, got := range map[string]string{
		"decay is 1, but must be at least": fmt.Sprint(OfModel(model, 2, 0, "decay", 1)),
		`parameter is "velocity"`:          fmt.Sprint(OfModel(model, 2, 0, "velocity", 1)),
		"term is 1":                        fmt.Sprint(OfModel(model, 2, 1, "decay", 3)),
		"decay is -1":                      fmt.Sprint(Forms()[0].SmallestEigenvalue(-1)),
		`unknown form "gl"`:                fmt.Sprint(Lookup("gl")),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %q", got, want)
		}
	}
}
