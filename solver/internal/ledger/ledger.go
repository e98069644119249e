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

// Entry is a [solver.Raise] with the rank of its row. In floating point, Rank is the
// nearest float64 to the rank, or less.
type Entry[T any] struct {
	System, Step int32
	Y, Rank      T
}

// Ledger is a dual solution under construction. The zero value is y = 0.
type Ledger[T interface{ Sign() int }] struct {
	Entries  []Entry[T]
	overload float64 // the largest load/cost − 1 of a column, or 0
}

// Reserve makes room for n more raises.
func (l *Ledger[T]) Reserve(n int) { l.Entries = slices.Grow(l.Entries, n) }

// Raise records y, unless it is 0, on the row that a system has after the given
// number of steps.
func (l *Ledger[T]) Raise(system, step int, y, rank T) {
	if y.Sign() > 0 {
		l.Entries = append(l.Entries, Entry[T]{int32(system), int32(step), y, rank})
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
	run := &solver.Run{X: x, Order: order}
	switch l := any(l).(type) {
	case *Ledger[number.Float]:
		run.Raises, run.Dual = certify(l, roundings)
	case *Ledger[rat.Rat]:
		run.Exact = true
		run.Raises = slices.Grow(run.Raises, len(l.Entries))
		for _, e := range l.Entries {
			run.Raises = append(run.Raises, e.WithY(e.Y))
			run.Dual = run.Dual.Add(e.Y.Mul(e.Rank))
		}
	}
	return run
}

// WithY returns the raise of the entry's row by y.
func (e Entry[T]) WithY(y rat.Rat) solver.Raise {
	return solver.Raise{System: int(e.System), Step: int(e.Step), Y: y}
}
