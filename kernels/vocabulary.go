package kernels

import (
	"math"

	"github.com/driftfield/driftfield/internal/model/param"
)

// The parameters that more than one family has. A name means the same everywhere.
var (
	variance = Parameter{
		Name: "variance", Role: param.Variance, Kind: Scalar, Symbol: "σ²", Unit: Unit{Value: 2}, Domain: positive,
		Default: 1, Slider: Slider{Min: 0.1, Max: 10, Log: true},
		Meaning: "How much the field varies. It scales the whole covariance.",
	}
	spaceRange = Parameter{
		Name: "range", Role: param.Range, Kind: Scalar, Symbol: "φ", Unit: Unit{Length: 1}, Domain: positive,
		Default: 0.8, Slider: Slider{Min: 0.1, Max: 5, Log: true},
		Meaning: "The size of a pattern in space. A longer range reaches further.",
	}
	smoothness = Parameter{
		Name: "smoothness", Role: param.Smoothness, Kind: Scalar, Symbol: "ν", Domain: positive,
		Default: 0.5, Slider: Slider{Min: 0.1, Max: 5, Log: true},
		Meaning: "Roughness up close. At ½ the field is jagged; above 1 it has a slope everywhere.",
	}
	tail = Parameter{
		Name: "tail", Role: param.Tail, Kind: Scalar, Symbol: "α", Domain: positive,
		Default: 0.8, Slider: Slider{Min: 0.05, Max: 10, Log: true},
		Meaning: "How fast distant correlation dies. A small tail lets it linger far away.",
	}
	decay = Parameter{
		Name: "decay", Role: param.Decay, Kind: Scalar, Symbol: "a", Domain: Domain{Min: 1, Max: math.Inf(1), AtLeastDimension: true},
		Default: 3, Slider: Slider{Min: 1, Max: 8},
		Meaning: "How fast a pattern is forgotten as it travels. It is at least the dimension of space.",
	}
	velocity = Parameter{
		Name: "velocity", Role: param.Velocity, Kind: Vector, Symbol: "λ", Unit: Unit{Length: 1, Time: -1}, Domain: anyReal,
		Default: 0.6, Slider: Slider{Min: -2, Max: 2},
		Meaning: "The average drift of patterns. It is the source of the asymmetry.",
	}
	spread = Parameter{
		Name: "spread", Role: param.Spread, Kind: Matrix, Symbol: "Λ", Unit: Unit{Time: -2}, Domain: anyReal,
		Default: 1, Slider: Slider{Min: 0, Max: 5},
		Meaning: "How much the velocity varies. More spread deforms patterns sooner.",
	}
	velocityCovariance = Parameter{
		Name: "velocityCovariance", Role: param.VelocityCovariance, Kind: Matrix, Symbol: "Σ", Unit: Unit{Length: 2, Time: -2}, Domain: anyReal,
		Default: 0.5, Slider: Slider{Min: 0, Max: 5},
		Meaning: "The covariance of the velocity, the same for patterns of every size.",
	}
	anisotropy = Parameter{
		Name: "anisotropy", Role: param.Anisotropy, Kind: Matrix, Symbol: "A", Domain: anyReal,
		Default: 1, Slider: Slider{Min: 1, Max: 5, Log: true},
		Meaning: "How patterns are stretched: longer in one direction and narrower across it, with the same area.",
	}
	timeRange = Parameter{
		Name: "timeRange", Role: param.TimeRange, Kind: Scalar, Symbol: "φₜ", Unit: Unit{Time: 1}, Domain: positive,
		Default: 1, Slider: Slider{Min: 0.1, Max: 5, Log: true},
		Meaning: "How long a pattern lasts.",
	}
	timePower = Parameter{
		Name: "timePower", Role: param.Shape, Kind: Scalar, Symbol: "pₜ", Domain: Domain{Max: 2, Open: true},
		Default: 1.5, Slider: Slider{Min: 0.1, Max: 2},
		Meaning: "Roughness in time, from jagged near 0 to smooth at 2.",
	}
	timeTail = Parameter{
		Name: "timeTail", Role: param.Shape, Kind: Scalar, Symbol: "αₜ", Domain: nonNegative,
		Default: 0.5, Slider: Slider{Min: 0, Max: 4},
		Meaning: "How fast correlation dies over long times.",
	}
)
