package equivariance

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/driftfield/driftfield/internal/base/wire"
	"github.com/driftfield/driftfield/internal/operations/engine"
	"github.com/driftfield/driftfield/internal/operations/operation"
)

// fields says what some fields of a result are. A path such as "lags.gamma" runs through every entry of a list.
type fields map[string]quantity

func (f fields) with(more fields) fields {
	all := maps.Clone(f)
	maps.Copy(all, more)
	return all
}

// question is a call, in any units.
type question struct {
	operation, name string
	request         func(t *testing.T, u units) object
	fields          fields
	tolerance       float64 // of a number, or of 1 if that is more
}

const (
	computed = 1e-6
	searched = 0.02 // two searches that stop within 0.01 of the greatest log-likelihood agree about this well
	drawn    = 0.2  // of the variogram of one draw
)

func call(t *testing.T, operation string, request object) (result any) {
	t.Helper()
	message, err := wire.Encode(request)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := engine.Call(t.Context(), engine.Local(func(engine.Progress) {}), operation, message)
	if err != nil {
		t.Fatal(err)
	}
	text, err := wire.Text(answer)
	if err == nil {
		err = json.Unmarshal(text, &result)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// leaves returns what a result holds at a path.
func leaves(node any, path string) (all []any) {
	switch node := node.(type) {
	case []any:
		for _, entry := range node {
			all = append(all, leaves(entry, path)...)
		}
	case object:
		name, rest, _ := strings.Cut(path, ".")
		return leaves(node[name], rest)
	case nil:
	default:
		all = []any{node}
	}
	return all
}

// difference describes the first entry that is not the same in plain units, and is empty if there is none.
func (q question) difference(u units, got, want []any, back quantity) string {
	if len(got) != len(want) {
		return fmt.Sprintf("is %.200s, want %.200s", fmt.Sprint(got), fmt.Sprint(want))
	}
	for i, entry := range got {
		x, isNumber := entry.(float64)
		y, _ := want[i].(float64)
		if isNumber && !(math.Abs(back(u, x)-y) <= q.tolerance*max(1, min(math.Abs(y), 5))) {
			return fmt.Sprintf("entry %d is %v, want %v", i, back(u, x), y)
		} else if !isNumber && entry != want[i] {
			return fmt.Sprintf("entry %d is %v, want %v", i, entry, want[i])
		}
	}
	return ""
}

func TestNoAnswerDependsOnTheUnits(t *testing.T) {
	for _, q := range questions() {
		t.Run(q.operation+"/"+q.name, func(t *testing.T) {
			want := call(t, q.operation, q.request(t, plain))
			for path := range q.fields {
				if len(leaves(want, path)) == 0 {
					t.Errorf("the result has no %s", path)
				}
			}
			all := q.fields
			if _, isObject := want.(object); isObject {
				all = all.with(fields{"notices.code": pure, "method.kind": pure})
			}
			changes := other
			if q.tolerance == searched {
				changes = allAtOnce
			}
			for _, u := range changes {
				t.Run(u.name, func(t *testing.T) {
					got := call(t, q.operation, q.request(t, u))
					for _, path := range slices.Sorted(maps.Keys(all)) {
						if text := q.difference(u, leaves(got, path), leaves(want, path), all[path]); text != "" {
							t.Errorf("%s %s", path, text)
						}
					}
				})
			}
		})
	}
}

func TestEveryPublicOperationIsAsked(t *testing.T) {
	asked := map[string]bool{"families": true, "locate": true} // one takes nothing, and the other works in km and degrees
	for _, q := range questions() {
		asked[q.operation] = true
	}
	for name, row := range engine.Operations {
		if row.Audience == operation.Public && !asked[name] && name != "writeRaster" { // it writes what readRaster is asked about
			t.Errorf("%s needs an entry in questions", name)
		}
	}
}
