// Package neighbors builds the conditioning plan of a Vecchia approximation: it orders
// the observations, finds each one's nearest earlier neighbours, and groups those whose
// neighbours overlap (Guinness 2018). A plan depends on its inputs alone.
package neighbors

// Measure is the distance between points in (x − t·Velocity, t·TimeScale).
type Measure struct {
	Velocity  []float64 `json:"velocity,omitempty"`
	TimeScale float64   `json:"timeScale"`
	// Share is the fraction of the neighbours that this measure picks. The first
	// measure of a list has none: it fills the places that the others leave.
	Share float64 `json:"share,omitempty"`
}

// Block is a set of observations with one covariance matrix. Each response is
// conditioned on all the members before it.
type Block struct {
	Members   []int32 // rows of the data, in conditioning order
	Responses []int32 // increasing positions in Members
	Weight    float64 // of a block in a sample; 0 stands for 1
}

// Whole returns the block in which each of n rows is conditioned on all before it.
func Whole(n int) Block { return Block{Members: givenRows(n), Responses: givenRows(n)} }
