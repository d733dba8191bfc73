package kernels

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/internal/model/node"
)

// In JSON, terms, laws and velocities are flat objects: a few reserved keys, and then
// one key for each parameter, holding a number, a list or a list of rows.

// MarshalJSON writes {"family": ..., "variance": ..., ...}.
func (t Term) MarshalJSON() ([]byte, error) {
	if t.varying != nil {
		return nil, fault.Unsupported.Errorf("parameters given by Go functions cannot be written as JSON")
	}
	o := object{{"family", t.Family}}
	if t.Mixture != nil {
		o = append(o.with(t.Params, []Parameter{variance, anisotropy}), field{"scale", t.Mixture.Scale}, field{"velocities", t.Mixture.Velocities})
		return o.marshal()
	}
	family, err := find(t.Family)
	if err != nil {
		return nil, err
	}
	if o = o.with(t.Params, append(slices.Clip(family.Parameters), anisotropy)); t.Flow != nil {
		// A term carries its known winds to other workers. No result holds them.
		if o = append(o, field{"flow", t.Flow}); t.Flow.Winds != nil {
			o = append(o, field{"flowWinds", t.Flow.Winds.Bytes()})
		}
	}
	return o.marshal()
}

// UnmarshalJSON reads what [Term.MarshalJSON] writes. [New] checks the values.
func (t *Term) UnmarshalJSON(text []byte) (err error) {
	*t = Term{}
	var mixture struct {
		scale      *Law
		velocities []Velocity
	}
	var winds []byte
	t.Params, err = readObject(text, "a term", object{
		{"family", &t.Family}, {"scale", &mixture.scale}, {"velocities", &mixture.velocities}, {"flow", &t.Flow}, {"flowWinds", &winds},
	})
	if t.Flow != nil && winds != nil {
		t.Flow.Winds = node.ReadWinds(winds)
	}
	if mixture.scale != nil || mixture.velocities != nil {
		t.Mixture = &Mixture{Velocities: mixture.velocities}
		if mixture.scale != nil {
			t.Mixture.Scale = *mixture.scale
		}
	}
	return err
}

// MarshalJSON writes {"law": ..., "shape": ..., ...}. A law with a LogDensity has no JSON form.
func (l Law) MarshalJSON() ([]byte, error) {
	if l.LogDensity != nil {
		return nil, fault.BadModel.Errorf("a law given by a Go function cannot be written as JSON")
	}
	o := object{{"law", l.Name}}
	if l.Weight != 0 {
		o = append(o, field{"weight", l.Weight})
	}
	if l.Components != nil {
		o = append(o, field{"components", l.Components})
	}
	return o.with(l.Params, nil).marshal()
}

// UnmarshalJSON reads what [Law.MarshalJSON] writes.
func (l *Law) UnmarshalJSON(text []byte) (err error) {
	*l = Law{}
	l.Params, err = readObject(text, "a law", object{{"law", &l.Name}, {"weight", &l.Weight}, {"components", &l.Components}})
	return err
}

// MarshalJSON writes {"weight": ..., "velocity": [...], "spread": [[...]]}.
func (v Velocity) MarshalJSON() ([]byte, error) {
	return object{{"weight", v.Weight}}.with(v.Params, []Parameter{velocity, spread, velocityCovariance}).marshal()
}

// UnmarshalJSON reads what [Velocity.MarshalJSON] writes. The weight defaults to 1.
func (v *Velocity) UnmarshalJSON(text []byte) (err error) {
	*v = Velocity{Weight: 1}
	v.Params, err = readObject(text, "a velocity", object{{"weight", &v.Weight}})
	return err
}

// UnmarshalJSON reads an object whose values are numbers, lists or lists of rows.
func (p *Params) UnmarshalJSON(text []byte) (err error) {
	*p, err = readObject(text, "a set of parameters", nil)
	return err
}

type field struct {
	key   string
	value any
}

// object is a JSON object that keeps the order of its keys.
type object []field

// with appends the described parameters in their order and shape, and then any others.
func (o object) with(values Params, described []Parameter) object {
	rest := maps.Clone(values)
	for _, p := range described {
		if v, ok := rest[p.Name]; ok {
			o = append(o, field{p.Name, shaped(v, p.Kind)})
			delete(rest, p.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(rest)) {
		o = append(o, field{name, shaped(rest[name], Scalar)})
	}
	return o
}

func shaped(values []float64, kind Kind) any {
	switch {
	case kind == Scalar && len(values) == 1:
		return values[0]
	case kind == Matrix && len(values) > 0:
		return slices.Collect(slices.Chunk(values, int(math.Sqrt(float64(len(values))))))
	}
	return values
}

func (o object) marshal() ([]byte, error) {
	members := make([][]byte, len(o))
	for i, f := range o {
		text, err := json.Marshal(map[string]any{f.key: f.value})
		if err != nil {
			return nil, err
		}
		members[i] = text[1 : len(text)-1]
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

// readObject decodes the reserved keys into their targets and returns the other keys.
func readObject(text []byte, what string, reserved object) (Params, error) {
	var members map[string]json.RawMessage
	if json.Unmarshal(text, &members) != nil {
		return nil, fault.BadModel.Errorf("%s must be an object with named fields, not %.40s", what, text)
	}
	for _, f := range reserved {
		if raw, ok := members[f.key]; ok {
			var mismatch *json.UnmarshalTypeError
			if err := json.Unmarshal(raw, f.value); errors.As(err, &mismatch) {
				return nil, fault.BadModel.Errorf("the %s of %s cannot be %.40s", f.key, what, raw)
			} else if err != nil {
				return nil, err
			}
			delete(members, f.key)
		}
	}
	params := Params{}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		values, ok := readNumbers(members[name])
		if !ok {
			return nil, fault.BadModel.Errorf("%s is %.60s, but must be a finite number, a list of them or a square matrix", name, members[name])
		}
		params[name] = values
	}
	return params, nil
}

func readNumbers(raw json.RawMessage) (values []float64, ok bool) {
	var one float64
	var list []float64
	var rows [][]float64
	switch {
	case bytes.Contains(raw, []byte("null")): // which would decode as 0
		return nil, false
	case json.Unmarshal(raw, &one) == nil:
		return []float64{one}, true
	case json.Unmarshal(raw, &list) == nil:
		return list, true
	case json.Unmarshal(raw, &rows) == nil:
		return slices.Concat(rows...), !slices.ContainsFunc(rows, func(r []float64) bool { return len(r) != len(rows) })
	}
	return nil, false
}
