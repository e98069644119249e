package lpbound

// What integrality adds to a linear program: a step between objective values,
// and tighter rows and bounds.

import (
	"context"
	"math"

	"pdcover/internal/arith"
	"pdcover/rat"
	"pdcover/solver"
)

// incumbent is the best solution so far.
type incumbent struct {
	known bool
	value rat.Rat
	// x is a point of the model. If it is nil, solution may be one of the problem.
	x, solution []rat.Rat
	// step divides the cost of every solution. It is 0 if nothing is known to.
	step rat.Rat
	// target is scaled, and no better solution costs more. margin is how far that
	// lies below value.
	target, margin float64
}

func newIncumbent(model *solver.Model) incumbent {
	b := incumbent{target: math.Inf(1), margin: math.Inf(1)}
	for j, c := range model.Cost {
		if model.Continuous != nil && model.Continuous[j] && !c.IsZero() {
			return incumbent{target: b.target, margin: b.margin}
		}
		b.step = arith.GCD(b.step, c)
	}
	return b
}

// roundUp returns the least cost that a solution can have, from bound on.
func (b *incumbent) roundUp(bound rat.Rat) rat.Rat {
	if b.step.IsZero() {
		return bound
	}
	return bound.Quo(b.step).Ceil().Mul(b.step)
}

// excludes reports whether a lower bound leaves no room for a better solution.
func (b *incumbent) excludes(bound rat.Rat) bool { return b.known && !b.roundUp(bound).Less(b.value) }

// tooClose reports whether floating point cannot tell an objective from the
// incumbent's value, nor that from the next lower one.
func (b *incumbent) tooClose(objective float64) bool {
	return b.known && b.margin <= nearTie*b.target && objective >= b.target*(1-progress)
}

// setCutoff confines the search to solutions that cost less than value.
func (s *search) setCutoff(value rat.Rat) {
	b := &s.best
	b.known, b.value = true, value
	b.target = s.image(b.roundUp(value).Sub(b.step), math.Inf(1))
	b.margin = scaleDown(b.step, s.costExponent)
	s.refix = true
}

// accept takes a feasible integer point, if it is better than the incumbent.
func (s *search) accept(ctx context.Context, x []rat.Rat) {
	if value := rat.Dot(s.model.Cost, x); !s.best.excludes(value) {
		s.setCutoff(value)
		s.best.x = x
		s.report(ctx)
	}
}

// acceptSolution takes a feasible solution of the problem, if it is better than the
// incumbent.
func (s *search) acceptSolution(ctx context.Context, x []rat.Rat, value rat.Rat) {
	if s.best.known && !value.Less(s.best.value) {
		return
	}
	s.setCutoff(value)
	s.best.x = nil
	s.best.solution = x
	if s.model.Decode == nil && len(x) == len(s.model.Cost) {
		s.best.x = x
	}
	s.report(ctx)
}

// boundColumns gives the unbounded columns of a model with only covering rows, all
// of them listed, the value at which they satisfy each of their rows alone.
func (s *search) boundColumns() {
	enough := make([]rat.Rat, len(s.model.Cost))
	for i := range s.pool {
		row := s.pool[i].exact
		for k, j := range row.Cols {
			if a := row.Coef(k); s.upper[j].Sign() < 0 && a.Sign() > 0 {
				enough[j] = rat.Max(enough[j], row.RHS.Quo(a))
			}
		}
	}
	for j, value := range enough {
		if s.upper[j].Sign() < 0 {
			s.apply(change{int32(j), true, value.Ceil()})
			s.keep(int32(j))
		}
	}
}

// tighten returns a row with the same non-negative integer solutions and fewer
// fractional ones. The right-hand side rises to a multiple of the coefficients'
// gcd, and in a covering row no coefficient exceeds it.
func tighten(row solver.Row, integer func(col int32) bool) solver.Row {
	var step rat.Rat
	covering := row.RHS.Sign() > 0
	oversized := false
	for k, j := range row.Cols {
		if !integer(j) {
			return row
		}
		covering = covering && row.Coef(k).Sign() >= 0
	}
	for k := range row.Cols {
		// One unit of such a column satisfies a covering row alone.
		if a := row.Coef(k); covering && !a.Less(row.RHS) {
			oversized = oversized || !a.Equal(row.RHS)
		} else {
			step = arith.GCD(step, a)
		}
	}
	old := row
	if !step.IsZero() {
		row.RHS = row.RHS.Quo(step).Ceil().Mul(step)
	}
	if covering && (oversized || !row.RHS.Equal(old.RHS)) {
		row.Coefs = make([]rat.Rat, 0, len(row.Cols))
		for k := range row.Cols {
			a := old.Coef(k)
			if !a.Less(old.RHS) {
				a = row.RHS
			}
			row.Coefs = append(row.Coefs, a)
		}
	}
	return row
}
