package neighbors

import "math"

// Evenly is [Finder.Sample] with every observation as likely as any other to be a response, and no weights.
// It leaves out the first few, which lack neighbours.
func (f *Finder) Evenly(measures []Measure, count, size int) []Block {
	n := len(f.points) - count - 1
	g, blocks := gatherer{sources: f.sources(measures, count)}, make([]Block, min(size, n))
	for i := range blocks {
		members := make([]int32, count+1)
		members[count] = int32(count + 1 + int(math.Floor(float64(i)*float64(n)/float64(len(blocks)))))
		g.gather(members[count], members[:count])
		blocks[i] = Trailing(members[:count], members[count:])
	}
	return f.inRows(blocks)
}
