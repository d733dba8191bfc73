package dataset

// Recipe records how a data set was prepared, with all that it takes to return to the original units.
type Recipe struct {
	Options Preparation `json:"options"`        // what was asked for, with the preset filled in
	Unit    string      `json:"unit,omitempty"` // the unit of the original values
	Steps   []Step      `json:"steps"`          // each step in words, beside the constants that were fitted for it
	// The last t that the recipe and any fit use, where later rows are held out.
	HoldOutAfter *float64 `json:"holdOutAfter,omitempty"`
}

// HoldOut returns the last time that a fit may use, if later rows are held out. The recipe may be nil.
func (r *Recipe) HoldOut() (t float64, ok bool) {
	if r == nil || r.HoldOutAfter == nil {
		return 0, false
	}
	return *r.HoldOutAfter, true
}

// Training returns the rows that are not held out. The recipe may be nil.
func (r *Recipe) Training(d Data) Data {
	last, ok := r.HoldOut()
	if !ok {
		return d
	}
	return d.Rows(d.RowsWhere(func(i int) bool { return d.T[i] <= last }))
}

// Step is one stage of a recipe, with the constants that were fitted for it.
type Step struct {
	// "select", "without", "holdOut", "censor", "sqrt", "cbrt", "log", "power", "normal-scores", "season",
	// "calendarDays", "regression", "siteSeason", "siteMeans", "seasonalScale", "siteScale" or "timeScale".
	Kind string `json:"kind"`
	Text string `json:"text"` // the step in words

	Limit  *float64  `json:"limit,omitempty"`  // readings at or below this are censored
	Floor  *float64  `json:"floor,omitempty"`  // the least value that is given back, such as 0 for a dry day
	Power  float64   `json:"power,omitempty"`  // the exponent of a "power"
	Scores []float64 `json:"scores,omitempty"` // the normal score of each of `values`; the transform is linear between them

	Offset    float64  `json:"offset,omitempty"`    // added before a root, a power or a logarithm
	Period    float64  `json:"period,omitempty"`    // the length of the season in units of t
	Cycles    []Cycle  `json:"cycles,omitempty"`    // in place of the period, where there are several or a trend
	TrendFrom *float64 `json:"trendFrom,omitempty"` // the t at which the trend is 0, if there is a trend

	// The constant, then the slope of each name, or the cosine and sine of each harmonic and last the slope of the trend.
	// A "siteSeason" has such a list for each site in turn, and a "seasonalScale" has one for the logarithm of the variance.
	Coefficients []float64           `json:"coefficients,omitempty"`
	Names        []string            `json:"names,omitempty"`      // the covariates of a regression
	Covariates   map[string]*Surface `json:"covariates,omitempty"` // those of them that are properties of a station, such as its height

	Sites *Surface `json:"sites,omitempty"` // the mean or the standard deviation of each site
	// The mean products of the errors with which the other sites predict each one's coefficients, row by row.
	Doubt []float64 `json:"doubt,omitempty"`

	Times []float64 `json:"times,omitempty"` // the times that have a scale
	// The scale at each of those times, the mean of each day of a leap year, the least and greatest seasonal scale, or the values that have scores.
	Values   []float64 `json:"values,omitempty"`
	Calendar *Calendar `json:"calendar,omitempty"` // finds the day of the year
}

// Surface is a quantity that is known at stations, and interpolated between them.
type Surface struct {
	X      []float64 `json:"x"`
	Y      []float64 `json:"y,omitempty"`
	Z      []float64 `json:"z,omitempty"`
	Values []float64 `json:"values"`

	Variance float64 `json:"variance"` // the mean squared error with which the other stations predict each one
	Spacing  float64 `json:"spacing"`  // the mean distance from a station to the nearest other

	Kriged *Kriged `json:"kriged,omitempty"` // present if the quantity is kriged, and not weighted by inverse distances
}

// Kriged is a surface whose value is mean + Σ weights[i]·exp(−distance to station i / range).
type Kriged struct {
	Range   float64   `json:"range"`
	Mean    float64   `json:"mean"`
	Weights []float64 `json:"weights"`
}
