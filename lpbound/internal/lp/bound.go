package lp

import "math"

const (
	// Tiny is the least magnitude of a non-zero number in a Program. With the
	// range of the multipliers it rules out underflow and overflow in Bound.
	Tiny = 1e-100
	// Multipliers outside this range count as 0: the small ones are noise that
	// would make free columns look profitable, the large ones a breakdown.
	minMultiplier, maxMultiplier = 1e-13, 1e100
	// ulp is twice the relative error of one operation; the factor of two covers
	// the second-order terms of the error analysis.
	ulp = 0x1p-52
)

// Bounder turns any multipliers into a lower bound that holds in spite of
// rounding (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer
// linear programming", 2004). It holds for every program whose costs,
// coefficients and right-hand sides round to those of the Program.
//
// For y ≥ 0 and d = c − Aᵀy, every feasible x has c·x ≥ y·b + d·x. The source
// evaluates this with directed rounding, which Go lacks, so each sum is lowered
// by the a priori bound on its error instead. The source also needs every
// column bounded; here the unbounded columns with d < 0 take at most ρ·(c·x)
// from the bound, where ρ is their largest −d/c, so it is divided by 1+ρ.
type Bounder struct {
	// Reduced says, after Bound, how much the bound rises at least for each unit
	// that a column lies above its lower bound (if positive) or below its upper
	// bound (if negative).
	Reduced   []float64
	magnitude []float64
}

// Bound returns a non-negative lower bound on the optimum of p. It takes time
// linear in the columns and in the rows with y > 0.
func (b *Bounder) Bound(p *Program, y []float64) float64 {
	b.Reduced = append(b.Reduced[:0], p.Cost...)
	b.magnitude = append(b.magnitude[:0], p.Cost...)
	reduced, magnitude := b.Reduced, b.magnitude
	var sum, size float64
	terms := 8 // the roundings of the data and of the last few operations
	for i, multiplier := range y {
		if !(multiplier > minMultiplier && multiplier < maxMultiplier) {
			continue
		}
		row := p.Rows[i]
		sum += float64(multiplier * row.RHS)
		size += float64(multiplier * math.Abs(row.RHS))
		terms++
		for k, col := range row.Cols {
			v := float64(multiplier * row.Coefs[k])
			reduced[col] -= v
			magnitude[col] += math.Abs(v)
		}
	}
	columnError := float64(terms) * ulp
	rho := 0.0
	for j := range reduced {
		d := reduced[j] - float64(columnError*magnitude[j])
		at := p.Lower[j]
		if d < 0 {
			at = p.Upper[j]
		}
		if math.IsInf(at, 1) {
			rho = max(rho, -d/p.Cost[j])
			d, at = 0, 0
		}
		reduced[j] = d
		if at != 0 {
			sum += float64(d * at)
			size += float64(math.Abs(d) * at)
			terms++
		}
	}
	shrink := (1 - 8*ulp) / (1 + rho)
	for j := range reduced {
		reduced[j] *= shrink
	}
	sum -= float64(float64(terms) * ulp * size)
	if sum < 0 {
		// Shrinking would raise a negative bound.
		clear(reduced)
		return 0
	}
	return sum * shrink
}

// Repaired returns the better of the bounds from y and from a copy in which each row is
// scaled down just enough for its own unbounded columns. Where y is far from dual
// feasible in a few columns, that loses much less than scaling all rows alike.
func (b *Bounder) Repaired(p *Program, y []float64) float64 {
	load := make([]float64, len(p.Cost))
	for i, multiplier := range y {
		if row := p.Rows[i]; multiplier > 0 {
			for k, col := range row.Cols {
				load[col] += float64(multiplier * row.Coefs[k])
			}
		}
	}
	scaled := make([]float64, len(y))
	for i, multiplier := range y {
		if row := p.Rows[i]; multiplier > 0 {
			share := 1.0
			for k, col := range row.Cols {
				if load[col] > p.Cost[col] && row.Coefs[k] > 0 && math.IsInf(p.Upper[col], 1) {
					share = min(share, p.Cost[col]/load[col])
				}
			}
			scaled[i] = share * multiplier
		}
	}
	return max(b.Bound(p, scaled), b.Bound(p, y))
}
