package objective

// Settings holds the thresholds of the search for a maximum. Gains, losses and tolerances are in
// log-likelihood, where ½ is one standard error. Steps and distances are in a space's coordinates,
// where 1 is about a parameter's typical size.
type Settings struct {
	// Starts. The pilot, a quick symmetric fit, begins with ranges of PilotReach spacings, which link
	// each reading to its neighbours, a rough field, and a nugget that lets every block factorise.
	PilotReach, PilotSmoothness, PilotNuggetShare float64
	// A pilot whose reach or variance is below these shares of the gap between sites and of the data's
	// variance has found no correlation. The likelihood is level there, so no descent could leave it.
	CollapsedReach, CollapsedVariance float64
	// A start keeps this share of the variance as a nugget, since the gradient vanishes on an edge.
	StartNuggetShare float64
	// A start's smoothness and tail are moderate, since the likelihood is nearly level at their extremes.
	StartSmoothness [2]float64
	StartTail       float64
	// Each later term starts with less variance and a longer life, since equal terms never part.
	LaterVariance, LaterDuration float64
	// LongMemory multiplies the durations of one start, to reach an optimum with a slow background.
	LongMemory float64
	// A term that stands in for a station effect reaches a small share of the gap between sites, and lasts long.
	SiteReach, SiteDuration float64
	// A start from a simpler model keeps FreshShare of a fresh start in each parameter that may lie on an edge, which lifts it off.
	FreshShare float64
	// A parameter whose gradient by its logarithm is below this is rounding: the design hides it.
	UnseenGradient float64

	// The race. So many readings, with so many neighbours each, tell the basins apart in milliseconds.
	RaceSize, RaceNeighbors int
	// A matrix of SmallMatrix rows costs no more than that sample. So small data race on the exact likelihood,
	// and a panel of up to RaceSites on a window of about that size, with a count of lags within RaceLags.
	SmallMatrix, RaceSites int
	RaceLags               [2]int
	// A panel with gaps does so if that window takes less than RaceSeconds, as the sample does.
	RaceSeconds float64
	// A grid races on all its readings, in tiles with TileNeighbors. Its tolerance grows with them, as its margin does.
	TileNeighbors           int
	TileTolerancePerReading float64
	// One in InformedShare of a sample's readings gives its information, at about the cost of a gradient.
	InformedShare int
	// Neighbours that suit a short memory would never reveal a longer one, so a share of them
	// are sought on a scale of time that is LookBack times as long.
	LookBack, LookBackShare float64
	// RaceRounds is how often a start descends. The first round may move it so far that it needs other neighbours.
	RaceRounds int
	// RaceTolerance is far below the margins, so that it cannot decide who goes on.
	RaceTolerance float64
	// A start that ends this far behind may yet win on the real likelihood. A sample's noise is
	// constant, whereas the error of a short window grows with the readings.
	SampleMargin, WindowMargin, WindowMarginPerReading float64
	// Finalists limits the starts that go on, since each costs a whole optimisation.
	Finalists int
	// Two starts share a basin if their velocities differ by less than BasinRadius plus BasinShare of their
	// size. Terms can also trade roles at equal velocities, so sums must be within BasinGap in likelihood too.
	BasinRadius, BasinShare, BasinGap float64
	// A descent that comes within MergeDistance of where another ended, in every coordinate, would end there too.
	MergeDistance float64
	// A rival of the best so far descends until it promises less than RivalTolerance, or less than 1/Hope of its lag.
	RivalTolerance, Hope float64
	// Data of twice SemifinalSize choose one finalist on this larger sample, which is still far cheaper than all.
	SemifinalSize, SemifinalNeighbors int
	// SketchNeighbors give an unfinished fit a log-likelihood of all the data, in a few microseconds a reading.
	SketchNeighbors int

	// The final descent. ExactTolerance leaves an estimate within 1/200 of a standard error. Vecchia's own
	// error is larger, and grows with the readings, so more digits there would be wasted.
	ExactTolerance, VecchiaTolerance, VecchiaTolerancePerReading float64
	// A gain below Slack tolerances counts as none, so that a descent which met its tolerance is not sent back by rounding.
	Slack float64
	// Past HeavyWork, in readings × neighbours², one gradient takes the better part of a minute.
	// The optimum is then first found with StandInNeighbors, for about StandInSize of the readings, which give the curvature within a few percent.
	HeavyWork                     float64
	StandInNeighbors, StandInSize int
	// The last steps there stop at HeavyTolerance tolerances, which is still within the Slack.
	HeavyTolerance float64
	// A drift that gains OverwhelmingGain on a stand-in is not weighed again on the real likelihood.
	OverwhelmingGain float64
	// On a panel, a window of at least StandInLags does that for a Vecchia likelihood that takes over StandInSeconds.
	StandInLags    int
	StandInSeconds float64
	// A window that sees no end to a site effect gives way to SemifinalNeighbors, if one evaluation of those takes under FurtherSeconds.
	FurtherSeconds float64
	// The check with twice the neighbours is made on as many readings as take DoublingSeconds, but no fewer than LeastDoublingShare of them.
	DoublingSeconds, LeastDoublingShare float64

	// A descent stops after Patience iterations that together gain less than the tolerance, since one short
	// step proves nothing. MaxTrials ends a line search that is closing in on a cusp.
	Patience, MaxTrials int
	// Its iterations are limited to a base plus so many for each coordinate, against a hang.
	Iterations [2]float64
	// Its steps start at a length of 1, and may grow to LongestStep. The information is found again after a move of
	// InformedReach in any coordinate. More often costs more than the steps that it saves.
	LongestStep, InformedReach float64
	// Wolfe holds the textbook constants of decrease and curvature for a quasi-Newton line search.
	Wolfe [2]float64
	// A trial step that loses RejectedLoss will be taken back, so its gradient need not be accurate.
	RejectedLoss float64
	// Any other gradient is made again if the best mean has moved by more than StaleMean·√tolerance
	// and by StaleMeanShare of the gradient's length. Less than that cannot turn the step.
	StaleMean, StaleMeanShare float64

	// Curvature. Without any information, a descent guesses this much from each reading, which keeps its first step short.
	GuessedCurvature float64
	// Gradients are differenced over DifferenceStep/readings, well within a standard error, but inside
	// DifferenceLimits: below them rounding shows, and above them the third derivative.
	DifferenceStep   float64
	DifferenceLimits [2]float64
	// Below Flat a direction's standard error exceeds 2 and it counts as level. Above Stiff it is below
	// ⅓, and with ManyObservations the likelihood is then quadratic near its optimum.
	Flat, Stiff      float64
	ManyObservations int
	// Otherwise it is measured again after a move that loses NearLoss, a fifth of a standard error, or goes NearDistance.
	NearLoss, NearDistance float64
	// EscapeSteps are tried along a level direction: far enough to leave an edge, and then nearer.
	// Once that has gained less than RidgeGain, a seventh of a standard error's worth, it is not tried again.
	EscapeSteps []float64
	RidgeGain   float64
	// Cycles limits the rounds of measuring the curvature and descending. A smooth likelihood needs one or two.
	Cycles int

	// Cusps. A descent cannot land on the cusp at 0, so a velocity within CuspRadius is tried there, if that loses under CuspLoss.
	CuspRadius, CuspLoss float64
	// CuspSteps are tried off a cusp. They shrink fast, since the slope beyond it can turn at any scale.
	CuspSteps []float64
	// Cusps are true corners up to a smoothness of ½, and sharp enough to stall a descent up to CuspSmoothness.
	CuspSmoothness float64
	// Ripples are smoothed over RippleStep/√readings, about a standard error, for at most RippleRounds descents.
	// RippleGain, half a standard error's worth, may be left.
	RippleStep, RippleGain float64
	RippleRounds           int

	// Edges. One that the curvature puts further than EdgeLoss, four standard errors, is not worth an evaluation.
	// One that loses less than EdgeTolerance is as good as the optimum, and so is no nugget at all within JitterTolerance.
	EdgeLoss, EdgeTolerance, JitterTolerance float64

	// Profiles. ProfileTolerance moves the end of an interval by under 1/1000 of a standard error. A fit whose
	// log-likelihood is out by ProfileMismatch, far more than any tolerance, was made on other data.
	ProfileTolerance, ProfileMismatch float64
}

// DefaultSettings returns the settings of every fit.
func DefaultSettings() Settings {
	return Settings{
		PilotReach: 2, PilotSmoothness: 0.6, PilotNuggetShare: 0.1, CollapsedReach: 1.0 / 8, CollapsedVariance: 0.01,
		StartNuggetShare: 0.005, StartSmoothness: [2]float64{0.3, 2.5}, StartTail: 2, LaterVariance: 0.3, LaterDuration: 3,
		LongMemory: 6, SiteReach: 1.0 / 12, SiteDuration: 10, FreshShare: 0.05, UnseenGradient: 1e-10,

		RaceSize: 700, RaceNeighbors: 14, SmallMatrix: 110, RaceSites: 66, RaceLags: [2]int{2, 12}, RaceSeconds: 0.002, TileNeighbors: 10, TileTolerancePerReading: 4e-6, InformedShare: 10,
		LookBack: 32, LookBackShare: 0.2,
		RaceRounds: 2, RaceTolerance: 0.02, SampleMargin: 10, WindowMargin: 8, WindowMarginPerReading: 0.002, Finalists: 3,
		BasinRadius: 0.05, BasinShare: 0.2, BasinGap: 0.5, MergeDistance: 0.15, RivalTolerance: 0.01, Hope: 100, SemifinalSize: 3000, SemifinalNeighbors: 20, SketchNeighbors: 8,

		ExactTolerance: 1e-5, VecchiaTolerance: 1e-4, VecchiaTolerancePerReading: 2e-7, Slack: 10, HeavyWork: 2e9, StandInNeighbors: 30, StandInSize: 30_000, HeavyTolerance: 4, OverwhelmingGain: 300,
		StandInLags: 3, StandInSeconds: 0.2, FurtherSeconds: 0.2, DoublingSeconds: 1, LeastDoublingShare: 1.0 / 16,
		Patience: 3, MaxTrials: 12, Iterations: [2]float64{40, 20}, LongestStep: 4, InformedReach: 0.5, Wolfe: [2]float64{1e-4, 0.9},
		RejectedLoss: 5, StaleMean: 3, StaleMeanShare: 1.0 / 300,

		GuessedCurvature: 0.1, DifferenceStep: 0.02, DifferenceLimits: [2]float64{1e-6, 1e-4}, Flat: 0.25, Stiff: 10,
		ManyObservations: 5000, NearLoss: 0.02, NearDistance: 0.1, EscapeSteps: []float64{6, -6, 1.5, -1.5}, RidgeGain: 0.01, Cycles: 8,

		CuspRadius: 0.1, CuspLoss: 1, CuspSteps: []float64{0.1, 0.02, 0.004, 0.0008}, CuspSmoothness: 0.75,
		RippleStep: 0.3, RippleGain: 0.125, RippleRounds: 3,

		EdgeLoss: 8, EdgeTolerance: 1e-3, JitterTolerance: 0.01, ProfileTolerance: 1e-3, ProfileMismatch: 0.5,
	}
}
