package design

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/driftfield/driftfield/internal/data/geo"
	"github.com/driftfield/driftfield/internal/numerics/form"
)

func TestALatticeIsFoundHoweverItLiesInThePlane(t *testing.T) {
	const columns, rows = 30, 21
	rng, pacific, polar := rand.New(rand.NewPCG(2, 3)), geo.About(178, 45), geo.About(140, 80)
	degrees := func(x, y []float64) (longitudes, latitudes []float64) {
		for i := range x {
			longitude, latitude := pacific.Inverse(x[i], y[i])
			longitudes, latitudes = append(longitudes, longitude), append(latitudes, latitude)
		}
		return longitudes, latitudes
	}
	for _, c := range []struct {
		name    string
		place   func(i, j float64) (x, y float64)
		regular bool
		strait  int // a run of columns with no site
	}{
		{"a grid", func(i, j float64) (float64, float64) { return 5 + 0.25*i, 3 * j }, true, 9},
		{"single precision", func(i, j float64) (float64, float64) { return float64(float32(100 + 0.1*i)), float64(float32(0.3 * j)) }, false, 9},
		{"degrees across the date line", func(i, j float64) (float64, float64) { return pacific.Forward(160+1.25*i, 25+2*j+0.001*j*j) }, false, 9},
		{"another projection", func(i, j float64) (float64, float64) { return pacific.Forward(polar.Inverse(2000+12*i, -3000+9*j)) }, false, 3},
	} {
		var points []form.Point
		var nodes []int
		for _, node := range rng.Perm(columns * rows)[40:] {
			if i := node % columns; i < 5 || i >= 5+c.strait {
				x, y := c.place(float64(i), float64(node/columns))
				points, nodes = append(points, form.Point{X: x, Y: y}), append(nodes, node)
			}
		}
		m := New(points, 2).Mesh(degrees)
		if m == nil || m.Columns != columns || m.Rows != rows || m.Regular != c.regular || m.Holes != columns*rows-len(nodes) {
			t.Fatalf("%s: %.80v", c.name, m)
		}
		for site, node := range nodes {
			if m.Row[site]*columns+m.Column[site] != node {
				t.Fatalf("%s: node %d is in column %d and row %d", c.name, node, m.Column[site], m.Row[site])
			}
		}
	}
	for trial := range 300 {
		stations := made(6+trial/3, 1, func(_, _ float64) form.Point {
			return form.Point{X: math.Round(1000 * rng.Float64()), Y: math.Round(1000 * rng.Float64())}
		})
		if m := New(stations, 2).Mesh(degrees); m != nil {
			t.Errorf("scattered stations lie on %+v", m)
		}
	}
}

func TestMonthsAreEvenedAndUnevenTimesAreNot(t *testing.T) {
	monthly := made(3, 100, func(s, k float64) form.Point {
		return form.Point{X: s, T: float64(time.Date(1990, time.Month(3+k), 1, 0, 0, 0, 0, time.UTC).Unix() / 86400)}
	})
	if even := New(monthly, 1).Evened(); even == nil || !even.IsPanel() || math.Abs(even.Lattice-30.44) > 0.02 {
		t.Errorf("months became %.80v", even)
	}
	if even := New(append(monthly[:30:30], monthly[90:]...), 1).Evened(); even == nil || len(even.Cells()) != 300 {
		t.Errorf("months with a break became %.80v", even)
	}
	if even := New(made(3, 40, func(s, k float64) form.Point { return form.Point{X: s, T: k + 0.15*math.Sin(k*k)} }), 1).Evened(); even != nil {
		t.Errorf("uneven times got the step %v", even.Lattice)
	}
}
