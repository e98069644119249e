// Package ledger collects the dual solution of a greedy that is written once for
// exact and floating-point numbers.
package ledger

import (
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
	"pdcover/solver/internal/safedual"
)

// Ledger is a dual solution under construction. The zero value is y = 0.
type Ledger[T number.Number[T]] struct {
	exact []solver.Raise
	dual  rat.Rat
	rough []safedual.Raise
}

// Exact reports whether T is exact.
func (l *Ledger[T]) Exact() bool {
	_, exact := any(l).(*Ledger[rat.Rat])
	return exact
}

// Reserve makes room for n raises.
func (l *Ledger[T]) Reserve(n int) {
	if l.Exact() {
		l.exact = slices.Grow(l.exact, n)
	} else {
		l.rough = slices.Grow(l.rough, n)
	}
}

// Raise records y on a row of the given rank, unless y is 0.
func (l *Ledger[T]) Raise(system, step int, y T, rank rat.Rat) {
	switch {
	case y.Sign() <= 0:
	case l.Exact():
		l.exact = append(l.exact, solver.Raise{System: system, Step: step, Y: number.ToRat(y)})
		l.dual = l.dual.Add(number.ToRat(y).Mul(rank))
	default:
		l.rough = append(l.rough, safedual.Raise{System: system, Step: step, Y: y.Float64(), Rank: rank.Float64()})
	}
}

// Run returns the finished run. In floating point, the caller vouches that no
// column's load exceeds its cost by more than roundings·2⁻⁵³ of it.
func (l *Ledger[T]) Run(x []rat.Rat, order []int32, roundings int) *solver.Run {
	run := &solver.Run{X: x, Order: order, Raises: l.exact, Dual: l.dual, Exact: l.Exact()}
	if !run.Exact {
		run.Raises, run.Dual = new(safedual.Audit).Certify(l.rough, roundings)
	}
	return run
}
