package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/driftfield/driftfield/internal/numerics/form"
	"github.com/driftfield/driftfield/kernels"
)

func mapAt(time, pixel float64, side int) Raster {
	return Raster{Origin: form.Point{T: time}, Across: form.Point{X: pixel}, Up: form.Point{Y: pixel}, Width: side, Height: side}
}

func mustField(t *testing.T, model kernels.Model, dim int, seed uint64, raster Raster) []float64 {
	t.Helper()
	values, err := Field(model, dim, seed, raster)
	if err != nil {
		t.Fatal(err)
	}
	return values
}

func TestCanvasMatchesADirectSum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{1, 1}, {2, 37}, {18, 18}, {48, 5}, {101, 72}} {
		width, height := size[0], size[1]
		waves := [][3]float64{{0.1, 0, 0}, {0.2, 0.5, 0.5}, {0.3, -1e-20, -1e-20}, {0.4, 1, 1}}
		for len(waves) < 100 {
			waves = append(waves, [3]float64{rng.Float64(), 3 * rng.NormFloat64(), 3 * rng.NormFloat64()})
		}
		c, want, amplitude := newCanvas(width, height), make([]float64, width*height), math.Sqrt(2.0/100)
		for _, w := range waves {
			c.add(amplitude, w[0], w[1], w[2])
			for k := range want {
				want[k] += amplitude * math.Cos(2*math.Pi*(w[0]+float64(k%width)*w[1]+float64(k/width)*w[2]))
			}
		}
		if rms := floats.Distance(c.sum(), want, 2) / math.Sqrt(float64(len(want))); rms > 1e-3 {
			t.Errorf("%d × %d: the error is %.2g", width, height, rms)
		}
	}
}

func TestFieldHasTheCovarianceOfEveryFamily(t *testing.T) {
	const draws, side, pixel, u = 12, 96, 0.5, 0.8
	for i, model := range everyKindOfModel() {
		dim := 1 + i%3
		model := model(dim)
		k := covarianceOf(t, model, dim)
		raster := Raster{Across: form.Point{X: pixel}, Up: form.Point{T: u}, Width: side, Height: side}
		var estimates [4][draws]float64
		lags := []form.Point{{}, {X: pixel, T: u}, {X: -pixel, T: u}, {T: u}}
		for seed := range draws {
			values := mustField(t, model, dim, uint64(seed), raster)
			for row := range side - 1 {
				a, b := values[row*side:][:side], values[(row+1)*side:][:side]
				for l, pair := range [][2][]float64{{a, a}, {a[:side-1], b[1:]}, {a[1:], b[:side-1]}, {a, b}} {
					estimates[l][seed] += floats.Dot(pair[0], pair[1]) / float64((side-1)*len(pair[0]))
				}
			}
		}
		for l, lag := range lags {
			what := fmt.Sprintf("%s, d = %d, at %v", model.Terms[0].Family, dim, lag)
			checkMean(t, what, estimates[l][:], k(lag), 0.06*k(form.Point{}), 0)
		}
	}
}

func TestASeedFixesOneFieldWhateverTheRaster(t *testing.T) {
	model := modelOf("frozen-matern", 2, nil)
	coarse := mustField(t, model, 2, 7, mapAt(0, 0.25, 20))
	moved := mapAt(2, 0.125, 39)
	moved.Origin.X = 2 * model.Terms[0].Params["velocity"][0]
	fine := mustField(t, model, 2, 7, moved)
	for k, want := range coarse {
		if got := fine[2*(k/20)*39+2*(k%20)]; !(math.Abs(got-want) <= 0.01) {
			t.Fatalf("pixel %d: %v after drifting, %v before", k, got, want)
		}
	}
	if r := stat.Correlation(mustField(t, model, 2, 7, mapAt(0, 1, 60)), mustField(t, model, 2, 8, mapAt(0, 1, 60)), nil); !(math.Abs(r) <= 0.1) {
		t.Errorf("two seeds correlate %.2f", r)
	}
}

func TestASmallChangeOfAnyParameterChangesTheFieldLittle(t *testing.T) {
	raster := mapAt(0.3, 0.2, 48)
	for _, family := range kernels.Families() {
		before := mustField(t, modelOf(family.ID, 2, nil), 2, 1, raster)
		for _, p := range family.Parameters {
			model := modelOf(family.ID, 2, nil)
			floats.Scale(0.99, model.Terms[0].Params[p.Name])
			if r := stat.Correlation(before, mustField(t, model, 2, 1, raster), nil); !(r > 0.97) {
				t.Errorf("%s: 1%% less %s leaves a correlation of %.3f", family.ID, p.Name, r)
			}
		}
	}
}

// A few strong waves would show as stripes, and as correlation at long lags.
func TestFieldHasNoStripes(t *testing.T) {
	const side = 128
	for _, model := range []kernels.Model{
		modelOf("l-matern", 2, kernels.Params{"smoothness": {0.1}, "range": {0.1}}),
		modelOf("l-gauss", 2, kernels.Params{"range": {0.1}}),
		modelOf("station", 2, nil),
	} {
		values := mustField(t, model, 2, 1, mapAt(0, 0.1, side))
		for rows := 8; rows < 24; rows++ {
			for shift := rows*side - 24; shift < rows*side+24; shift++ {
				if r := floats.Dot(values[shift:], values[:len(values)-shift]) / floats.Dot(values, values); !(math.Abs(r) <= 0.1) {
					t.Fatalf("%s: pixels %d apart correlate %.2f", model.Terms[0].Family, shift, r)
				}
			}
		}
	}
}

func BenchmarkField(b *testing.B) {
	for _, id := range []string{"l-matern", "l-ch", "gneiting"} {
		b.Run(id, func(b *testing.B) {
			for b.Loop() {
				if _, err := Field(modelOf(id, 2, nil), 2, 1, mapAt(1, 1.0/16, 192)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
