package engine

import (
	"github.com/driftfield/driftfield/internal/model/validity"
	"github.com/driftfield/driftfield/internal/operations/intake"
	op "github.com/driftfield/driftfield/internal/operations/operation"
	"github.com/driftfield/driftfield/internal/operations/store"
	"github.com/driftfield/driftfield/kernels"
)

// Operations is the one table of operations, and adding an operation means adding a row.
//
// The build (scripts/bindings) makes the JavaScript API, its lanes and its types from the rows.
// The comment above a row becomes the call's documentation. Each WebAssembly file is compiled
// from a copy of the table with only its own rows, so this file must declare nothing else.
var Operations = op.Table{
	// The covariance families and their parameters.
	"families": {op.Quick, op.Public, op.Listing(kernels.Families)},
	// The covariance at each lag [hx, hy, u], without the nugget. A lag has one to three distances and then a time.
	"covariance":     {op.Quick, op.Public, op.Hosted(covarianceAtLags)},
	"behaviour":      {op.Quick, op.Page, op.Hosted(behaviour)},
	"conditioning":   {op.Quick, op.Page, op.Hosted(conditioning)},
	"field":          {op.Quick, op.Page, op.Hosted(field)},
	"grid":           {op.Quick, op.Page, op.Hosted(grid)},
	"laws":           {op.Quick, op.Page, op.Listing(kernels.Laws)},
	"mixture":        {op.Quick, op.Page, op.Hosted(mixture)},
	"patterns":       {op.Quick, op.Page, op.Hosted(patternsBySize)},
	"validity":       {op.Quick, op.Page, op.Hosted(smallestEigenvalues)},
	"validityForms":  {op.Quick, op.Page, op.Listing(validity.Forms)},
	"varying":        {op.Quick, op.Page, op.Hosted(varying)},
	"varyingField":   {op.Quick, op.Page, op.Hosted(varyingField)},
	"varyingSample":  {op.Quick, op.Page, op.Hosted(varyingSample)},
	"varyingPresets": {op.Quick, op.Page, op.Listing(func() []varyingPreset { return varyingPresets })},

	// Reads a text table, an Excel workbook, or a zip or gzip of a table. Columns that are left out are guessed.
	"read": {op.Reading, op.Public, op.Plain(intake.ReadFile)},
	// Selects, transforms and detrends. The result carries its `recipe`; one that `data` has is undone first.
	"prepare": {op.Reading, op.Public, op.Plain(intake.Prepare)},
	// Reads one layer of a NetCDF file or a GeoTIFF, such as the terrain, for `map` or `sampleRaster`.
	"readRaster": {op.Reading, op.Public, op.Plain(intake.ReadRaster)},
	// Writes a map, or any layers on a grid, as CF NetCDF, GeoTIFF or CSV.
	"writeRaster": {op.Reading, op.Public, op.Plain(intake.WriteRaster)},
	"example":     {op.Reading, op.Page, op.Plain(intake.ReadExample)},
	"preset":      {op.Reading, op.Page, op.Plain(intake.Preset)},
	"preview":     {op.Reading, op.Page, op.Plain(intake.PreviewFile)},

	// Screens and prepares data as read, chooses and fits a model, and says whether the field moves, with the reason for each choice.
	"analyse": {op.Fitting, op.Public, op.Hosted(analyseData)},
	// The Gaussian log-likelihood of the model as given, 2π included.
	"logLikelihood": {op.Fitting, op.Public, op.Hosted(logLikelihood)},
	// Fits a sum of terms and a nugget by maximum likelihood.
	"fit": {op.Fitting, op.Public, op.Hosted(fitModel)},
	// Fits several sums of terms under one conditioning, and ranks them. The default list runs from symmetric to two winds.
	"compare": {op.Fitting, op.Public, op.Hosted(compare)},
	// The log-likelihood along one number of a fit, maximised over the rest.
	"profile": {op.Fitting, op.Public, op.Hosted(profile)},
	// The log-likelihood as the neighbours or lags grow. `exact` asks for the exact value even where it is slow.
	"convergence":        {op.Fitting, op.Public, op.Hosted(convergence)},
	"likelihoodGradient": {op.Fitting, op.Page, op.Hosted(likelihoodGradient)},
	"review":             {op.Quick, op.Page, op.Hosted(reviewFit)},
	"rank":               {op.Quick, op.Page, op.Hosted(rankFits)},

	// How the data are laid out: their stations, time step, calendar step, grid and completeness.
	"design": {op.Quick, op.Public, op.Hosted(describeDesign)},
	// The longitude and latitude of planar places, or the reverse, in the projection that a data set's `units` record.
	"locate": {op.Quick, op.Public, op.Hosted(locate)},
	// The empirical space-time variogram. `lags` defaults to [0, 1, 2, 3], and `bins` to 12.
	"variogram": {op.Long, op.Public, op.Hosted(variogram)},
	// δ and δ̄ of Ma (arXiv:2511.07959). `lags` defaults to [1, 2, 3]. `station` is a position in the result's `sites`.
	"asymmetry": {op.Long, op.Public, op.Hosted(asymmetry)},
	// Tests K(h, u) = K(−h, u) against a drift in any direction. `lag` defaults to 1.
	"symmetryTest": {op.Long, op.Public, op.Hosted(symmetryTest)},
	// Each reading's standardised error given those before it, and whether the errors look right.
	"residuals": {op.Long, op.Public, op.Hosted(residuals)},
	// Kriges at the points `at`, or at every station for `ahead` time steps after the last.
	"predict": {op.Long, op.Public, op.Hosted(predictAt)},
	// A term's velocity at the points `at`, from a `model`, or from a `fit` with standard errors.
	"velocity": {op.Long, op.Public, op.Hosted(velocityAt)},
	// Kriges on a regular grid, in longitude and latitude where the data were in degrees. `writeRaster` makes a file of the result.
	"map": {op.Long, op.Public, op.Hosted(predictMap)},
	// The values of a raster at the points of a data set, to serve as a covariate.
	"sampleRaster": {op.Long, op.Public, op.Plain(sampleRaster)},
	// Draws readings from the model, or with `data` from the model given the data.
	"simulate": {op.Long, op.Public, op.Hosted(simulateAt)},
	// Scores the model, as it is given, on readings that it is not shown.
	"crossValidate": {op.Long, op.Public, op.Hosted(crossValidate)},
	"sample":        {op.Long, op.Page, op.Hosted(sample)},
	"forecastPlan":  {op.Quick, op.Page, op.Hosted(forecastPlan)},
	"restore":       {op.Quick, op.Page, op.Hosted(restore)},

	"store.list":         {op.Storage, op.Page, store.Handler((*store.Store).List)},
	"store.putData":      {op.Storage, op.Page, store.Handler((*store.Store).PutData)},
	"store.getData":      {op.Storage, op.Page, store.Handler((*store.Store).GetData)},
	"store.putFit":       {op.Storage, op.Page, store.Handler((*store.Store).PutFit)},
	"store.rename":       {op.Storage, op.Page, store.Handler((*store.Store).Rename)},
	"store.annotate":     {op.Storage, op.Page, store.Handler((*store.Store).Annotate)},
	"store.delete":       {op.Storage, op.Page, store.Handler((*store.Store).Delete)},
	"store.export":       {op.Storage, op.Page, store.Handler((*store.Store).Export)},
	"store.import":       {op.Storage, op.Page, store.Handler((*store.Store).Import)},
	"store.writeFitFile": {op.Storage, op.Page, op.Plain(store.FitFile.Text)},
	"store.readFitFile":  {op.Storage, op.Page, op.Plain(store.ReadFitFile)},
}
