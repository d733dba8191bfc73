package operation

import (
	"reflect"

	"github.com/driftfield/driftfield/internal/base/fault"
	"github.com/driftfield/driftfield/kernels"
)

// Each term, and each velocity of a mixture, has tables of its own and a share in the cost of every covariance.
const mostTerms, mostVelocities = 50, 200

// checkModels refuses a request that holds a model of too many terms, wherever in it that model is.
func checkModels(v reflect.Value) error {
	switch v.Kind() {
	case reflect.Pointer:
		return checkModels(v.Elem())
	case reflect.Slice:
		if kind := v.Type().Elem().Kind(); kind == reflect.Struct || kind == reflect.Pointer || kind == reflect.Slice {
			return checkEach(v.Len(), v.Index)
		}
	case reflect.Struct:
		if !v.CanInterface() {
			return checkEach(v.NumField(), v.Field)
		}
		switch part := v.Addr().Interface().(type) {
		case *kernels.Model:
			return checkTerms(part.Terms...)
		case *kernels.Term:
			return checkTerms(*part)
		}
		return checkEach(v.NumField(), v.Field)
	}
	return nil
}

func checkEach(count int, part func(int) reflect.Value) error {
	for i := range count {
		if err := checkModels(part(i)); err != nil {
			return err
		}
	}
	return nil
}

func checkTerms(terms ...kernels.Term) error {
	if len(terms) > mostTerms {
		return fault.TooLarge.Errorf("the model has %d terms and the limit is %d: leave out those with the least variance", len(terms), mostTerms)
	}
	velocities := 0
	for _, term := range terms {
		if term.Mixture != nil {
			velocities += len(term.Mixture.Velocities)
		}
	}
	if velocities > mostVelocities {
		return fault.TooLarge.Errorf("the model mixes %d velocities and the limit is %d: merge those that are alike, and give them a spread", velocities, mostVelocities)
	}
	return nil
}
