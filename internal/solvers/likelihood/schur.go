package likelihood

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/driftfield/driftfield/internal/numerics/linalg"
	"github.com/driftfield/driftfield/internal/numerics/series"
)

// schur runs Whittle's recursion by divide and conquer, in about T·log T·P³ operations where the plain one takes T²P³.
//
// Write the forward and backward filters as polynomials A and B in the lag. One step multiplies X = [A; zB] by a
// 2P × 2P matrix of degree 1, whose gains come from the generator: the coefficients of X times the covariances,
// from the next lag on. So s steps need only s coefficients, and amount to one matrix of degree s. That of the
// first half of the steps brings the generator forward for the second half, by one fast product.
type schur struct {
	ctx          context.Context
	*innovations         // of the order reached
	logDet       float64 // of the time steps before that order's
	progress     func(steps int)
	done         int
}

// plainSteps is the count of steps below which fast products no longer pay.
const plainSteps = 32

// advance takes one step for each coefficient of a generator, and returns the matrix of them all.
func (s *schur) advance(generator series.Series) (series.Series, error) {
	steps := generator.Len
	if steps <= plainSteps {
		return s.advancePlainly(generator)
	}
	period := series.Period(steps)
	first, err := s.advance(generator.Slice(0, period/2))
	if err != nil {
		return first, err
	}
	spectrum := first.Transform(period)
	second, err := s.advance(spectrum.Times(generator.Transform(period)).Invert().Slice(period/2, steps))
	if err != nil {
		return second, err
	}
	wrapped := second.Transform(period).Times(spectrum).Invert()
	if steps < period {
		return wrapped.Slice(0, steps+1), nil
	}
	// The highest power came back onto the constant. That has no lower rows, and the highest power has no upper ones.
	whole, half := series.New(steps+1, wrapped.Rows, wrapped.Cols), wrapped.Rows/2*wrapped.Cols
	for k := range steps {
		copy(whole.At(k), wrapped.At(k))
	}
	floats.ScaleTo(whole.At(steps)[half:], -1, wrapped.At(0)[half:])
	clear(whole.At(0)[half:])
	return whole, nil
}

// advancePlainly keeps the upper and lower halves of the generator and of the matrix as wide matrices, with the
// coefficients side by side. Multiplying a half by z only moves the column at which it starts.
func (s *schur) advancePlainly(generator series.Series) (series.Series, error) {
	steps, p := generator.Len, generator.Cols
	upper, lower := linalg.New(p, steps*p+4), linalg.New(p, steps*p+4)
	top, bottom := linalg.New(p, (steps+1)*2*p+4), linalg.New(p, (steps+1)*2*p+4)
	for i := range p {
		for k := range steps {
			copy(upper.Row(i)[k*p:][:p], generator.At(k)[i*p:])
			copy(lower.Row(i)[k*p:][:p], generator.At(k)[(p+i)*p:])
		}
		top.Set(i, i, 1)
		bottom.Set(i, steps*2*p+p+i, 1)
	}
	for k := range steps {
		if !s.factor() {
			return generator, ErrSingular
		}
		s.logDet += s.innovations.logDet()
		s.step(upper.View(0, k*p, p, p), 1)
		s.mix(upper.View(0, k*p, p, (steps-k)*p), lower.View(0, 0, p, (steps-k)*p))
		s.mix(top.View(0, 0, p, (k+1)*2*p), bottom.View(0, (steps-k)*2*p, p, (k+1)*2*p))
	}
	matrix := series.New(steps+1, 2*p, 2*p)
	for k := range steps + 1 {
		for i := range p {
			copy(matrix.At(k)[i*2*p:][:2*p], top.Row(i)[k*2*p:])
			copy(matrix.At(k)[(p+i)*2*p:][:2*p], bottom.Row(i)[k*2*p:])
		}
	}
	s.done += steps
	s.progress(s.done)
	return matrix, s.ctx.Err()
}

// whitenedFilters returns [b; a] for the whole record: the backward and forward filters, oldest step first, each
// scaled to give errors of variance 1. The covariances are those of lags 0 to T − 1, with the nugget.
func (s *schur) whitenedFilters(covariances series.Series) (series.Series, error) {
	times, p := covariances.Len, covariances.Rows
	generator := series.New(times-1, 2*p, p)
	for k := range times - 1 {
		copy(generator.At(k), covariances.At(k+1))
		copy(generator.At(k)[p*p:], covariances.At(k))
	}
	matrix, err := s.advance(generator)
	if err == nil && !s.factor() {
		err = ErrSingular
	}
	if err != nil {
		return matrix, err
	}
	s.logDet += s.innovations.logDet()
	// The steps began from [I; zI].
	coefficient := func(power, row, col int) (sum float64) {
		if power < times {
			sum = matrix.At(power)[row*2*p+col]
		}
		if power > 0 {
			sum += matrix.At(power - 1)[row*2*p+p+col]
		}
		return sum
	}
	forward, backward := linalg.New(p, times*p), linalg.New(p, times*p)
	for i := range p {
		for j := range times * p {
			forward.Set(i, j, coefficient(times-1-j/p, i, j%p))
			backward.Set(i, j, coefficient(times-j/p, p+i, j%p))
		}
	}
	return s.whiten(forward, backward, times), nil
}

// evaluateQuickly returns the exact sums, and the derivative by each site lag's covariance if there are contrasts.
// Fast products lose digits on a nearly singular matrix, so it reports whether K times its K⁻¹Y gave back the data.
func (t *toeplitz) evaluateQuickly(ctx context.Context, covariances []float64, nugget float64, contrasts [][]float64) (sums Sums, weights []float64, ok bool) {
	p, times, columns := len(t.data.Sites), len(t.data.Times), len(t.data.Columns)
	s := &schur{ctx: ctx, innovations: newInnovations(p, covariances, nugget), progress: func(steps int) { t.pool.report(0.9 * float64(steps) / float64(times)) }}
	lags, observed := series.New(times, p, p), series.New(times, p, columns)
	for i, value := range covariances {
		lags.At(i / (p * p))[i%(p*p)] = s.flushed(value)
	}
	for i := range p {
		lags.At(0)[i*p+i] += nugget
	}
	for i, row := range t.data.Panel {
		for c, column := range t.data.Columns {
			observed.At(i / p)[i%p*columns+c] = column[row]
		}
	}
	filters, err := s.whitenedFilters(lags)
	if err != nil {
		return sums, nil, false
	}

	// By Gohberg and Heinig, K⁻¹ is the sum over shifts of bᵀb, less that of aᵀa from the first shift on.
	errors := series.Product(filters.Reversed(), observed).Slice(times-1, 2*times-1)
	clear(errors.At(0)[p*columns:])
	for k := range times {
		floats.Scale(-1, errors.At(k)[p*columns:])
	}
	solved := series.Product(filters.Transposed(), errors).Slice(0, times)

	// With x for K⁻¹y, the sum xᵀ(2y − Kx) is right to second order in the error of x.
	past, future := series.Product(lags, solved), series.Product(lags.Slice(1, times).Transposed().Reversed(), solved)
	sums, rows := t.data.newSums(), linalg.New(columns, times*p)
	missed := make([]float64, columns)
	for k := range times {
		for e, x := range solved.At(k) {
			rows.Set(e%columns, k*p+e/columns, x)
			for c := range columns {
				at := e - e%columns + c
				residual := observed.At(k)[at] - past.At(k)[at]
				if k < times-1 {
					residual -= future.At(k + times - 1)[at]
				}
				half := x * (observed.At(k)[at] + residual) / 2
				if sums.Gram[e%columns*columns+c] += half; at == e {
					missed[c] += math.Abs(x * residual)
				}
				sums.Gram[c*columns+e%columns] += half
			}
		}
	}
	for c, miss := range missed {
		if !(miss <= 1e-8*sums.Gram[c*columns+c]) {
			return sums, nil, false
		}
	}
	if sums.LogDet = s.logDet; contrasts != nil {
		weights = lagWeights(filters, rows, contrasts)
	}
	return sums, weights, true
}
