package lpbound

// Mixed-integer rounding cuts from single rows (Marchand and Wolsey, 2001). For integers
// z ≥ 0 with Σ a·z ≥ b, a divisor δ and r = b mod δ > 0,
//
//	Σ (r·⌊a/δ⌋ + min(a mod δ, r))·z ≥ r·⌈b/δ⌉.
//
// Here z is a column, or what it lacks of its upper bound. The divisor and the columns to
// be so complemented are chosen in floating point, and the cut is then derived exactly.
// A row with k entries takes O(k) time for each of a few choices.

import (
	"context"
	"math"
	"slices"

	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// maxDivisors is the number of fractional columns whose coefficients are tried.
	maxDivisors = 8
	// minDepth is the distance by which a cut must miss the point to be worth its row.
	minDepth = 0.02
	// minRemainder keeps r/δ from 0 and 1, where the cut is the row again.
	minRemainder = 0.02
)

// mirChoice chooses the cut of one row.
type mirChoice struct {
	row          lp.Row
	x, upper     []float64 // of the row's columns
	complemented []bool
	work         int
}

// roundingCuts returns cuts that x violates, from the listed rows with unequal
// coefficients.
func (s *search) roundingCuts(ctx context.Context, x []float64) (cuts []solver.Row) {
	var r mirChoice
	for i := range s.model.Rows {
		p := &s.pool[i]
		if p.exact.Coefs == nil || slices.ContainsFunc(p.exact.Cols, func(j int32) bool { return !s.integer(j) }) {
			continue
		}
		r = mirChoice{p.float, r.x[:0], r.upper[:0], r.complemented[:0], len(p.float.Cols)}
		for _, j := range p.float.Cols {
			upper := upperImage(s.upper[j])
			r.x = append(r.x, x[j])
			r.upper = append(r.upper, upper)
			r.complemented = append(r.complemented, x[j] > upper/2)
		}
		if k := r.choose(); k >= 0 {
			if cut, ok := s.roundingCut(p.exact, p.exact.Coefs[k], r.complemented); ok {
				cuts = append(cuts, cut)
			}
		}
		if s.spend(ctx, r.work) != nil {
			return nil
		}
	}
	return cuts
}

// choose returns the entry whose coefficient is the best divisor, or −1 if no cut is
// deep enough. For that divisor it tries each fractional column the other way round.
func (r *mirChoice) choose() (divisor int) {
	var fractional []int
	for k, v := range r.x {
		if math.Abs(v-math.Round(v)) > inUse && r.row.Coefs[k] > 0 && len(fractional) < maxDivisors {
			fractional = append(fractional, k)
		}
	}
	divisor = -1
	deepest := math.Inf(-1)
	for _, k := range fractional {
		if depth := r.depth(r.row.Coefs[k]); depth > deepest {
			divisor, deepest = k, depth
		}
	}
	for _, k := range fractional {
		if divisor < 0 || math.IsInf(r.upper[k], 1) {
			continue
		}
		r.complemented[k] = !r.complemented[k]
		improved := false
		for _, d := range []int{divisor, k} {
			if depth := r.depth(r.row.Coefs[d]); depth > deepest {
				divisor, deepest, improved = d, depth, true
			}
		}
		if !improved {
			r.complemented[k] = !r.complemented[k]
		}
	}
	if deepest < minDepth {
		return -1
	}
	return divisor
}

// depth returns the distance by which the cut of a divisor misses the point.
func (r *mirChoice) depth(divisor float64) float64 {
	r.work += 3 * len(r.x)
	rhs := r.row.RHS
	for k, a := range r.row.Coefs {
		if r.complemented[k] {
			rhs -= float64(a * r.upper[k])
		}
	}
	rhs /= divisor
	remainder := rhs - math.Floor(rhs)
	if !(remainder > minRemainder && remainder < 1-minRemainder) {
		return math.Inf(-1)
	}
	short := math.Ceil(rhs)
	norm := 0.0
	for k, a := range r.row.Coefs {
		z := r.x[k]
		if a /= divisor; r.complemented[k] {
			a, z = -a, r.upper[k]-z
		}
		whole := math.Floor(a)
		a = whole + min((a-whole)/remainder, 1)
		short -= float64(a * z)
		norm += float64(a * a)
	}
	return short / math.Sqrt(norm)
}

// roundingCut derives a cut exactly, with the bounds that hold everywhere.
func (s *search) roundingCut(row solver.Row, divisor rat.Rat, complemented []bool) (cut solver.Row, ok bool) {
	if divisor.Sign() <= 0 {
		return cut, false
	}
	divide := func(a rat.Rat) (whole, rest rat.Rat) {
		whole = a.Quo(divisor).Floor()
		return whole, a.Sub(whole.Mul(divisor))
	}
	rhs := row.RHS
	for k, j := range row.Cols {
		if complemented[k] {
			rhs = rhs.Sub(row.Coefs[k].Mul(s.upper[j]))
		}
	}
	_, remainder := divide(rhs)
	round := func(a rat.Rat) rat.Rat {
		whole, rest := divide(a)
		return remainder.Mul(whole).Add(rat.Min(rest, remainder))
	}
	cut.RHS = round(rhs)
	for k, j := range row.Cols {
		a := round(row.Coefs[k])
		if complemented[k] {
			a = round(row.Coefs[k].Neg()).Neg()
			cut.RHS = cut.RHS.Add(a.Mul(s.upper[j]))
		}
		if !a.IsZero() {
			cut.Cols = append(cut.Cols, j)
			cut.Coefs = append(cut.Coefs, a)
		}
	}
	return cut, !remainder.IsZero()
}
