package engine

import (
	"context"

	"github.com/driftfield/driftfield/kernels"
)

func init() {
	register("families", func(context.Context, Host, struct{}) ([]kernels.Family, error) { return kernels.Families(), nil })
	register("laws", func(context.Context, Host, struct{}) ([]kernels.NamedLaw, error) { return kernels.Laws(), nil })
}
