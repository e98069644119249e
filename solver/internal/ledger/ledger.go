// Package ledger records the dual solution y of a direct greedy, in the numbers that
// the greedy computes with, and turns it into a [solver.Run] whose dual is feasible
// in exact arithmetic.
package ledger

import (
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

// Entry is a [solver.Raise] in machine numbers, with the rank of its row. In floating
// point, Rank is the nearest float64 to the rank, or less.
type Entry[T any] struct {
	System, Step int
	Y, Rank      T
}

// Ledger is a dual solution under construction. The zero value is y = 0.
type Ledger[T interface{ Sign() int }] struct {
	// Rationals need no further work, and go straight into the form that a run has.
	raises []solver.Raise
	value  rat.Rat

	Entries  []Entry[T] // the raises, if T is any other type
	overload float64    // the largest load/cost − 1 of a column, or 0
}

// Len returns the number of raises.
func (l *Ledger[T]) Len() int { return len(l.raises) + len(l.Entries) }

// Reserve makes room for n more raises.
func (l *Ledger[T]) Reserve(n int) {
	if _, exact := any(l).(*Ledger[rat.Rat]); exact {
		l.raises = slices.Grow(l.raises, n)
	} else {
		l.Entries = slices.Grow(l.Entries, n)
	}
}

// Raise records y, unless it is 0, on the row that a system has after the given
// number of steps.
func (l *Ledger[T]) Raise(system, step int, y, rank T) {
	if y.Sign() <= 0 {
		return
	}
	entry := Entry[T]{system, step, y, rank}
	if e, exact := any(&entry).(*Entry[rat.Rat]); exact {
		l.raises = append(l.raises, e.WithY(e.Y))
		l.value = l.value.Add(e.Y.Mul(e.Rank))
	} else {
		l.Entries = append(l.Entries, entry)
	}
}

// Column records the load Σ a′·y of a column, as a floating-point greedy computed it.
// A column that is not recorded counts as loaded up to its cost. A load on a column of
// cost 0 leaves y = 0 as the only safe answer, so a greedy must not raise a row that
// holds one.
func (l *Ledger[T]) Column(load, cost float64) {
	if math.IsNaN(load) {
		l.overload = math.Inf(1)
	} else if load > cost {
		l.overload = max(l.overload, load/cost-1)
	}
}

// Run returns the finished run.
//
// In floating point, the caller vouches that the true load of a column exceeds the
// recorded one by at most roundings·2⁻⁵³ times the larger of the load and the cost.
// For a sum of products of non-negative numbers, or a cost from which they are
// subtracted, twice the number of terms will do. The inputs of the greedy must have
// passed [number.FitsFloat], so that nothing overflows or underflows.
func Run[T number.Number[T]](l *Ledger[T], x []rat.Rat, order []int32, roundings int) *solver.Run {
	if l, rounded := any(l).(*Ledger[number.Float]); rounded {
		raises, dual := certify(l, roundings)
		return &solver.Run{X: x, Order: order, Raises: raises, Dual: dual}
	}
	return &solver.Run{X: x, Order: order, Raises: l.raises, Dual: l.value, Exact: true}
}

// WithY returns the raise of the entry's row by y.
func (e Entry[T]) WithY(y rat.Rat) solver.Raise {
	return solver.Raise{System: e.System, Step: e.Step, Y: y}
}
