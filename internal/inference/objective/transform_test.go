package objective

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/driftfield/driftfield/internal/model/covariance"
	"github.com/driftfield/driftfield/internal/testkit/synthetic"
	"github.com/driftfield/driftfield/kernels"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 3)) }

// Any coordinates give a valid model, whose Jacobian matches differences and which Locate finds again.
func TestASpaceHoldsOnlyValidModels(t *testing.T) {
	one := Scales{Variance: 1, Length: 1, Duration: 1}
	for i, family := range kernels.Families() {
		for dim := 1; dim <= 3; dim++ {
			rng := seeded(uint64(10*i + dim))
			term := synthetic.Term(rng, family.ID, dim)
			if dim > 1 && len(family.Optional) > 0 {
				term = synthetic.Stretched(rng, term, dim)
			}
			shape, err := covariance.Compile(kernels.Model{Terms: []kernels.Term{term}}, dim)
			if err != nil {
				t.Fatal(err)
			}
			s := NewSpace(shape, nil, one, one)
			for _, size := range []float64{0, 1, 8} {
				w := Stepped(make([]float64, s.Size), size, synthetic.Normals(rng, s.Size))
				if _, err := covariance.Compile(s.Model(w), dim); err != nil {
					t.Fatalf("%s at %v: %v", family.ID, w, err)
				}
				theta := s.Theta(w)
				if again := s.Theta(s.Locate(theta)); !floats.EqualApprox(again, theta, 1e-6) {
					t.Errorf("%s: θ is %v, and came back as %v", family.ID, theta, again)
				}
				if size > 1 { // where differences lose their digits
					continue
				}
				for k, row := range s.Jacobian(w) {
					difference := Stepped(s.Theta(Stepped(w, 1e-5, Axis(s.Size, k))), -1, s.Theta(Stepped(w, -1e-5, Axis(s.Size, k))))
					if floats.Scale(1/2e-5, difference); !floats.EqualApprox(difference, row, 1e-6) {
						t.Errorf("%s by coordinate %d: %v, but differences give %v", family.ID, k, row, difference)
					}
				}
			}
		}
	}
}

func TestTheExponentialMatchesGonums(t *testing.T) {
	s := []float64{4, -2, 3, -2, -1, 1.5, 3, 1.5, -3}
	var want mat.Dense
	want.Exp(mat.NewDense(3, 3, s))
	for i, got := range exponential(constants(s), 3) {
		if !(math.Abs(got.Real-want.At(i/3, i%3)) <= 1e-12*want.At(0, 0)) {
			t.Errorf("entry %d is %v, want %v", i, got.Real, want.At(i/3, i%3))
		}
	}
}
