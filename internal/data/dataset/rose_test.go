package dataset

import (
	"math"
	"regexp"
	"testing"

	"github.com/driftfield/driftfield/internal/base/compass"
)

// region has sites on a grid of longitudes and latitudes.
func region(longitudes, latitudes []float64, projected bool) (s Set, rose compass.Rose) {
	for _, longitude := range longitudes {
		for _, latitude := range latitudes {
			s.Data.X, s.Data.Y, s.Data.T = append(s.Data.X, longitude), append(s.Data.Y, latitude), append(s.Data.T, 0)
		}
	}
	if projected {
		s.Project(s.Data.Places(), nil)
	} else {
		s.KeepDegrees(s.Data.Places())
	}
	return s, s.Units.Rose(s.Data.Points())
}

func TestBearingsSayWhereTheyHold(t *testing.T) {
	for _, projected := range []bool{true, false} {
		_, small := region([]float64{-10, -6}, []float64{52, 55}, projected)
		if words, bearing := small.Describe([]float64{1, 0}); words != "toward the east" || *bearing != 90 || small.Notices() != nil {
			t.Errorf("a small region has %q and %v", words, small.Notices())
		}
		_, large := region([]float64{-120, -75}, []float64{25, 50}, projected)
		if notices := large.Notices(); len(notices) != 1 || notices[0].Code != "bearing-at-centre" {
			t.Errorf("a continent has %v", notices)
		}
	}
	// Along a parallel the meridians converge by about Δλ sin φ, which is 5° at R · 5° / tan φ from the centre.
	_, r := region([]float64{-15, 15}, []float64{50}, true)
	if !(math.Abs(r.Turn-15*math.Sin(50*math.Pi/180)) < 0.3) || !(math.Abs(r.TrueWithin/(111.2*5/math.Tan(r.Latitude*math.Pi/180))-1) < 0.02) {
		t.Errorf("north turns by %v, and holds for %v km", r.Turn, r.TrueWithin)
	}
}

func TestNoCompassWordNearAPole(t *testing.T) {
	compassWord := regexp.MustCompile("north|south|east|west")
	for _, c := range [][2][]float64{
		{{0, 90, 180, -90}, {76, 82}}, {{10, 130, -100}, {-70, -80}}, {{40, 100, 160}, {68, 74}}, {{20, 21}, {87, 87.1}},
	} {
		for _, kmPerUnit := range [][]float64{nil, {1, 1}} { // stored data may still claim that y points north
			s, _ := region(c[0], c[1], true)
			s.Units.KmPerUnit = kmPerUnit
			r := s.Units.Rose(s.Data.Points())
			toward, bearing := r.Describe([]float64{3, 1})
			along, axis := r.Axis([]float64{3, 1})
			notices := r.Notices()
			if len(notices) != 1 || notices[0].Code != "near-pole" || bearing != nil || axis != nil || compassWord.MatchString(toward+along+notices[0].Text) {
				t.Errorf("%v: %q, %q and %v", c, toward, along, notices)
			}
		}
	}
	s, r := region([]float64{0, 90, 180, -90}, []float64{80}, true)
	if words, _ := r.Describe([]float64{s.Data.X[1], s.Data.Y[1]}); words != "from longitude −90° at latitude 80° toward longitude 90° at latitude 80°" {
		t.Errorf("a path to the second site runs %s", words)
	}
}

func TestBearingNeedsAnEastAndANorth(t *testing.T) {
	// At 60° a degree of longitude is half as long as one of latitude.
	_, r := region([]float64{0}, []float64{60}, false)
	if _, got := r.Describe([]float64{-2, 1}); !(math.Abs(*got-315) <= 1e-12) {
		t.Errorf("the bearing is %v, want 315", *got)
	}
	_, inSpace := r.Describe([]float64{1, 1, 1})
	if _, offMap := (Units{}).Rose(nil).Describe([]float64{1, 1}); inSpace != nil || offMap != nil {
		t.Error("a vector off the map has a bearing")
	}
}
