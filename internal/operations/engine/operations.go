package engine

import (
	"context"

	"github.com/driftfield/driftfield/internal/model/validity"
	"github.com/driftfield/driftfield/kernels"
)

func init() {
	register("behaviour", behaviour)
	register("conditioning", conditioning)
	registerFitting("convergence", convergence)
	register("covariance", covarianceAtLags)
	register("grid", grid)
	register("crossValidate", crossValidate)
	register("variogram", variogram)
	register("asymmetry", asymmetry)
	register("symmetryTest", symmetryTest)
	register("residuals", residuals)
	register("families", func(context.Context, Host, struct{}) ([]kernels.Family, error) { return kernels.Families(), nil })
	register("laws", func(context.Context, Host, struct{}) ([]kernels.NamedLaw, error) { return kernels.Laws(), nil })
	register("field", field)
	registerFitting("fit", fitModel)
	registerFitting("compare", compare)
	registerFitting("profile", profile)
	register("forecastPlan", forecastPlan)
	register("restore", restore)
	registerFitting("logLikelihood", logLikelihood)
	registerFitting("likelihoodGradient", likelihoodGradient)
	register("mixture", mixture)
	register("predict", predictAt)
	register("sample", sample)
	register("simulate", simulateAt)
	register("validityForms", func(context.Context, Host, struct{}) ([]validity.Form, error) { return validity.Forms(), nil })
	register("validity", smallestEigenvalues)
	register("varyingPresets", func(context.Context, Host, struct{}) ([]varyingPreset, error) { return varyingPresets, nil })
	register("varying", varying)
}
