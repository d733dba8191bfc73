package screen

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/report"
	"github.com/driftfield/driftfield/internal/data/dataset"
	"github.com/driftfield/driftfield/internal/data/prepare"
)

// network is stations that share half their variance, and whose readings are autoregressions with variance 1 at the start.
func network(seed uint64, sites, times int, memory float64) dataset.Set {
	rng := rand.New(rand.NewPCG(seed, 7))
	x, y, state := make([]float64, sites), make([]float64, sites), make([]float64, sites)
	for s := range sites {
		x[s], y[s] = 100*rng.Float64(), 100*rng.Float64()
	}
	var d dataset.Data
	for t := range times {
		shared, fresh := rng.NormFloat64(), max(math.Sqrt(1-memory*memory), 0.05)
		if t == 0 {
			fresh = 1
		}
		for s := range sites {
			state[s] = memory*state[s] + fresh*(shared+rng.NormFloat64())/math.Sqrt2
			d.X, d.Y, d.T, d.Value = append(d.X, x[s]), append(d.Y, y[s]), append(d.T, float64(t)), append(d.Value, state[s])
		}
	}
	return dataset.Set{Data: d}
}

func changed(set dataset.Set, change func(x, t, value float64) float64) dataset.Set {
	d := set.Data
	set.Data.Value = make([]float64, d.Len())
	for i, v := range d.Value {
		set.Data.Value[i] = change(d.X[i], d.T[i], v)
	}
	return set
}

func prepared(t *testing.T, set dataset.Set, o dataset.Preparation) dataset.Set {
	t.Helper()
	set, err := prepare.Apply(set, o)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func notice(f Findings, code string) (report.Notice, bool) {
	for _, n := range f.Notices() {
		if n.Code == code {
			return n, true
		}
	}
	return report.Notice{}, false
}

// marginals turn a normal field into one that is skewed, heavy-tailed or coarse.
var marginals = map[string]func(rng *rand.Rand, z float64) float64{
	"normal":    func(_ *rand.Rand, z float64) float64 { return z },
	"lognormal": func(_ *rand.Rand, z float64) float64 { return math.Exp(z) },
	"rain":      func(_ *rand.Rand, z float64) float64 { return math.Round(50*math.Pow(max(z-0.5, 0), 2)) / 10 },
	"rounded":   func(_ *rand.Rand, z float64) float64 { return math.Round(z) },
	"yes or no": func(_ *rand.Rand, z float64) float64 { return max(0, math.Copysign(1, z-2)) },
	"t on 3": func(rng *rand.Rand, z float64) float64 {
		return z / math.Sqrt((2*rng.ExpFloat64()+math.Pow(rng.NormFloat64(), 2))/3)
	},
}

// runs is the number of fields of each kind. With -v, the tests print their rates of false alarms.
const runs = 200

func TestOrdinaryTailsAreNotWild(t *testing.T) {
	for name, marginal := range marginals {
		alarms := 0
		for seed := range uint64(runs) {
			rng := rand.New(rand.NewPCG(seed, 1))
			set := changed(network(2000+seed, 12, []int{10, 40, 100, 400}[seed%4], 0.6), func(_, _, z float64) float64 { return marginal(rng, z) })
			if len(Data(set, Options{}).Outliers) > 0 {
				alarms++
			}
		}
		if t.Logf("%s: %d of %d", name, alarms, runs); alarms > runs/50 {
			t.Errorf("%s: wild readings in %d of %d fields", name, alarms, runs)
		}
	}
}

func wildRows(set dataset.Set) (rows []int) {
	for _, o := range Data(set, Options{}).Outliers {
		rows = append(rows, o.Row)
	}
	slices.Sort(rows)
	return rows
}

func TestWildReadingsAreFound(t *testing.T) {
	for _, c := range []struct {
		name, marginal string
		value          float64
		rows           []int
	}{
		{"twelve deviations", "normal", -12, []int{500}},
		{"the first and last rows", "normal", 99, []int{0, 1199}},
		{"a stuck sensor", "normal", -999, []int{500, 512, 524, 536, 548, 560}},
		{"a whole time", "normal", 999, []int{600, 601, 602, 603, 604, 605, 606, 607, 608, 609, 610, 611}},
		{"a fill value", "normal", 9.97e36, []int{77}},
		{"a code among skewed values", "lognormal", 9999, []int{500}},
		{"a negative code among skewed values", "lognormal", -99, []int{500}},
		{"a code in rain", "rain", 9999, []int{500}},
		{"a code in rounded values", "rounded", 99, []int{500}},
	} {
		for seed := range uint64(10) {
			set := changed(network(seed, 12, 100, 0.6), func(_, _, z float64) float64 { return marginals[c.marginal](nil, z) })
			for _, row := range c.rows {
				set.Data.Value[row] = c.value
			}
			if rows := wildRows(set); !slices.Equal(rows, c.rows) {
				t.Errorf("%s, seed %d: found rows %v, want %v", c.name, seed, rows, c.rows)
			}
		}
	}
}

func TestASummerReadingInWinterIsWild(t *testing.T) {
	set := changed(network(1, 12, 400, 0.6), func(_, t, z float64) float64 { return z + 10*math.Cos(2*math.Pi*t/100) })
	set.Data.Value[12*50+3] = 10
	if rows := wildRows(set); !slices.Equal(rows, []int{12*50 + 3}) {
		t.Errorf("found rows %v", rows)
	}
}

func TestAWildReadingIsNamedInTheOriginalUnits(t *testing.T) {
	set := changed(network(2, 3, 300, 0.6), func(_, _, z float64) float64 { return 20 + z })
	set.Data.Value[3*31+1] = 999.5
	set.Units = dataset.Units{Time: "day", TimeOrigin: "2020-01-01T00:00:00Z"}
	set.Sites = dataset.Sites{X: set.Data.X[:3], Y: set.Data.Y[:3], Names: []string{"Ash", "Birch", "Cedar"}}
	n, _ := notice(Data(prepared(t, set, dataset.Preparation{Transform: "sqrt", SiteMeans: new(true)}), Options{}), "outlier")
	if n.Level != report.Warning || !strings.Contains(n.Text, "999.5 at Birch (1 February 2020)") {
		t.Fatalf("%+v", n)
	}
	if got := n.Facts["readings"].([]report.Facts); len(got) != 1 || got[0]["x"] != set.Data.X[1] || got[0]["y"] != set.Data.Y[1] || got[0]["t"] != 31.0 {
		t.Errorf("readings: %v", got)
	}
}

func TestLongMemoryIsNeitherTrendNorCycle(t *testing.T) {
	for _, memory := range []float64{0, 0.9, 0.99, 1} {
		trends, cycles := 0, 0
		for seed := range uint64(runs) {
			f := Data(network(1000+seed, []int{1, 12}[seed%2], []int{30, 100, 500}[seed%3], memory), Options{})
			trends, cycles = trends+min(len(f.Trends), 1), cycles+min(len(f.Cycles), 1)
		}
		if t.Logf("memory %v: %d trends and %d cycles in %d", memory, trends, cycles, runs); max(trends, cycles) > runs/25 {
			t.Errorf("memory %v: %d trends and %d cycles in %d fields", memory, trends, cycles, runs)
		}
	}
}

func TestATrendIsFoundThoughTheScaleBendsIt(t *testing.T) {
	scales := map[string]func(float64) float64{
		"heaped at 0": func(z float64) float64 { return max(z, 0) },
		"capped":      func(z float64) float64 { return min(z, 0) },
		"rain":        func(z float64) float64 { return marginals["rain"](nil, z) },
		"lognormal":   func(z float64) float64 { return math.Exp(z / 2) },
	}
	const fields = 60
	tally := func(scale func(float64) float64, part int) (found, invented int) {
		for seed := range uint64(fields) {
			times := []int{60, 120, 400}[seed%3]
			rising := changed(network(12000+seed, 12, times/part, []float64{0, 0.5}[seed%2]), func(_, t, z float64) float64 { return scale(z + 6*t/float64(times) - 3) })
			if f := Data(rising, Options{}); len(f.Trends) == 1 && f.Trends[0].Strong && f.Trends[0].Rising {
				found++
			}
			still := changed(network(12500+seed, 12, times, []float64{0.9, 1}[seed%2]), func(_, _, z float64) float64 { return scale(z) })
			invented += min(len(Data(still, Options{}).Trends), 1)
		}
		return found, invented
	}
	// A floor hides half of the rise, and a short record cannot always be told from a random walk.
	// So the bar is how often the trend is found in half of the record, with nothing to bend it.
	bar, _ := tally(func(z float64) float64 { return z }, 2)
	for name, scale := range scales {
		found, invented := tally(scale, 1)
		if t.Logf("%s: %d found against %d, and %d invented", name, found, bar, invented); found < bar || invented > fields/20 {
			t.Errorf("%s: in %d fields, %d trends were found against a bar of %d, and %d were invented", name, fields, found, bar, invented)
		}
	}
}

func TestTrendsAreFound(t *testing.T) {
	for seed := range uint64(10) {
		set := network(seed, 12, 300, 0.6)
		f := Data(changed(set, func(_, t, z float64) float64 { return z - t/100 }), Options{})
		// A fall of 3 has the variance 9/12, beside the field's 1.
		if len(f.Trends) != 1 || f.Trends[0].Names[0] != "t" || f.Trends[0].Rising || !f.Trends[0].Strong || math.Abs(f.Trends[0].Share-0.75/1.75) > 0.15 {
			t.Errorf("seed %d, in time: %+v", seed, f.Trends)
		}
		sloping := changed(set, func(x, _, z float64) float64 { return z + x/20 })
		if f = Data(sloping, Options{}); len(f.Trends) != 1 || !slices.Equal(f.Trends[0].Names, []string{"x", "y"}) || !f.Trends[0].Strong {
			t.Errorf("seed %d, in space: %+v", seed, f.Trends)
		}
		if f = Data(sloping, Options{Covariates: []string{"y", "x"}}); len(f.Trends) > 0 {
			t.Errorf("seed %d: the mean has this trend: %+v", seed, f.Trends)
		}
	}
}

func TestCyclesAreFoundWithTheirPeriods(t *testing.T) {
	wave := func(t, period float64) float64 { return math.Cos(2 * math.Pi * t / period) }
	for _, c := range []struct {
		name                 string
		add                  func(x, t float64) float64
		period               float64
		harmonics            int
		bySite, phaseDiffers bool
	}{
		{"shared", func(_, t float64) float64 { return wave(t, 24) }, 24, 1, false, false},
		{"a tide", func(_, t float64) float64 { return wave(t, 12.42) }, 12.42, 1, false, false},
		{"with an overtone", func(_, t float64) float64 { return 2*wave(t, 24) + wave(t+1, 12) }, 24, 2, false, false},
		{"stronger in the east", func(x, t float64) float64 { return (1 + x/40) * wave(t, 24) }, 24, 1, true, false},
		{"later in the west", func(x, t float64) float64 { return 2 * wave(t+x/20, 24) }, 24, 1, true, true},
	} {
		for seed := range uint64(10) {
			set := changed(network(seed, 12, 700, 0.6), func(x, t, z float64) float64 { return z + c.add(x, t) })
			rng := rand.New(rand.NewPCG(seed, 2))
			set.Data = set.Data.Rows(set.Data.RowsWhere(func(int) bool { return rng.Float64() < 0.8 }))
			got := Data(set, Options{}).Cycles
			if len(got) != 1 || math.Abs(got[0].Period/c.period-1) > 0.005 || got[0].Harmonics != c.harmonics ||
				got[0].BySite != c.bySite || got[0].PhaseDiffers != c.phaseDiffers || !got[0].Strong {
				t.Errorf("%s, seed %d: %+v", c.name, seed, got)
			}
		}
	}
}

func TestOneYearShowsItsSeasons(t *testing.T) {
	set := changed(network(3, 12, 365, 0.7), func(_, t, z float64) float64 { return z + 3*math.Sin(2*math.Pi*t/365.25) })
	set.Units.Time = "day"
	if f := Data(set, Options{}); len(f.Cycles) != 1 || f.Cycles[0].Period != 365.25 || len(f.Trends) > 0 {
		t.Errorf("%+v", f)
	}
}

func TestAdviceKnowsTheRecipe(t *testing.T) {
	travelling := changed(network(4, 12, 480, 0.6), func(x, t, z float64) float64 { return z + 4*math.Cos(2*math.Pi*(t+x/20)/24) })
	rain := changed(network(4, 12, 100, 0.6), func(_, _, z float64) float64 { return marginals["rain"](nil, z) })
	for _, c := range []struct {
		set        dataset.Set
		code, want string
	}{
		{travelling, "cycle", "Remove it first, site by site"},
		{prepared(t, travelling, dataset.Preparation{Harmonics: new(2), Period: 24}), "cycle", "The recipe removes only the part that all sites share"},
		{rain, "heap", "A square root shortens"},
		{prepared(t, rain, dataset.Preparation{Transform: "sqrt", SiteMeans: new(true)}), "heap", "The square root does not spread"},
	} {
		if n, _ := notice(Data(c.set, Options{}), c.code); !strings.Contains(n.Text, c.want) {
			t.Errorf("%q lacks %q", n.Text, c.want)
		}
	}
}

func TestHeaps(t *testing.T) {
	set := network(5, 12, 400, 0)
	if heap := Data(changed(set, func(_, _, z float64) float64 { return max(z+3, 3) }), Options{}).Heap; heap == nil || heap.Value != 3 || math.Abs(heap.Share-0.5) > 0.05 {
		t.Errorf("at a limit of detection: %+v", heap)
	}
	if heap := Data(changed(set, func(_, _, z float64) float64 { return math.Round(2 * z) }), Options{}).Heap; heap != nil {
		t.Errorf("rounded values: %+v", heap)
	}
}

func TestFindingsDependOnNeitherUnitsNorRowOrder(t *testing.T) {
	set := changed(network(6, 12, 480, 0.6), func(x, t, z float64) float64 { return z + t/150 + 2*math.Cos(2*math.Pi*(t+x/20)/24) })
	set.Data.Value[1000] = 80
	want := Data(set, Options{})
	for _, scale := range []float64{1e-20, 1e20} {
		other := changed(set, func(_, _, z float64) float64 { return scale * (z + 1000) })
		rows := other.Data.RowsWhere(func(int) bool { return true })
		slices.Reverse(rows)
		other.Data = other.Data.Rows(rows)
		for i := range rows {
			other.Data.X[i], other.Data.Y[i], other.Data.T[i] = 1e3*other.Data.X[i], 1e3*other.Data.Y[i], 1e9+3600*other.Data.T[i]
		}
		got := Data(other, Options{})
		if len(got.Outliers) != 1 || rows[got.Outliers[0].Row] != 1000 || len(got.Cycles) != 1 || len(got.Trends) != 1 || got.Cycles[0].Period != 24*3600 ||
			math.Abs(got.Cycles[0].Share-want.Cycles[0].Share)+math.Abs(got.Trends[0].Share-want.Trends[0].Share) > 1e-9 {
			t.Errorf("scale %v: %+v, want %+v", scale, got, want)
		}
	}
}

func TestDegenerateDataHaveNoFindings(t *testing.T) {
	for name, set := range map[string]dataset.Set{
		"one reading": network(1, 1, 1, 0),
		"one time":    network(1, 50, 1, 0),
		"constant":    changed(network(1, 12, 50, 0), func(_, _, _ float64) float64 { return 0.1 }),
		"zero":        changed(network(1, 12, 50, 0), func(_, _, _ float64) float64 { return 0 }),
		"enormous":    changed(network(1, 12, 50, 0), func(_, _, z float64) float64 { return 4e307 * z }),
	} {
		if notices := Data(set, Options{}).Notices(); len(notices) > 0 {
			t.Errorf("%s: %v", name, notices)
		}
	}
}

func BenchmarkData(b *testing.B) {
	set := changed(network(1, 11, 6574, 0.6), func(_, t, z float64) float64 { return z + math.Cos(2*math.Pi*t/365.25) })
	set.Units.Time = "day"
	for b.Loop() {
		Data(set, Options{})
	}
}
