package diagnose

// mean is a running mean.
type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (m mean) value() float64 { return m.sum / m.count }
