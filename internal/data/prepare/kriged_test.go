package prepare

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/driftfield/driftfield/internal/data/dataset"
)

// noisyLevels has stations whose means are a slope plus a large part of their own.
func noisyLevels(stations int) (d dataset.Data) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range stations {
		x, y := rng.Float64(), rng.Float64()
		mean := 4*x + rng.NormFloat64()
		for t := range 3 {
			d.X, d.Y, d.T, d.Value = append(d.X, x), append(d.Y, y), append(d.T, float64(t)), append(d.Value, mean+float64(t-1))
		}
	}
	return d
}

func TestKrigedMeansFollowTheSlopeAndLeaveStationsAlone(t *testing.T) {
	d, between := noisyLevels(60), dataset.Data{}
	for i := range 100 {
		between.X, between.Y, between.T = append(between.X, float64(i%10)/9), append(between.Y, float64(i/10)/9), append(between.T, 0)
	}
	var misses [2]float64
	var values [2][]float64
	for k, kriges := range []bool{false, true} {
		set, err := Apply(dataset.Set{Data: d}, dataset.Preparation{SiteMeans: new(true), KrigeSites: &kriges})
		if err != nil {
			t.Fatal(err)
		}
		back, _ := Restore(set.Recipe, between)
		for i, x := range between.X {
			misses[k] += math.Pow(back.Value(i, 0)-4*x, 2) / 100
		}
		values[k] = set.Data.Value
	}
	if !(misses[1] < misses[0]/2) || !slices.Equal(values[0], values[1]) {
		t.Errorf("the mean squared errors without and with kriging are %.3f", misses)
	}
}

func TestTheErrorOfKrigingIsThatOfLeavingEachStationOut(t *testing.T) {
	step, _ := fitSiteMeans(sample{Data: noisyLevels(12)})
	stations, means, want := stationsOf(step.Sites), step.Sites.Values, 0.0
	for i, station := range stations {
		others := slices.Delete(slices.Clone(stations), i, i+1)
		k, _ := krige(others, slices.Delete(slices.Clone(means), i, i+1), 1, 0.3)
		miss := k.Mean - means[i]
		for j, other := range others {
			miss += k.Weights[j] * math.Exp(-distance(station, other))
		}
		want += miss * miss / 12
	}
	if _, got := krige(stations, means, 1, 0.3); math.Abs(got-want) > 1e-10 {
		t.Errorf("got %g, want %g", got, want)
	}
}
