package solver

import (
	"context"

	"pdcover/rat"
)

// Problem is an instance of one application. A solution x has one non-negative
// integer for each element. Methods do not modify the problem and are safe for
// concurrent use. Use [Solve] to run one: it calls Validate first, which every
// other method assumes to have passed.
//
// A problem may also implement [Truncator], [Relaxer], [IntegerModeler],
// [Compacter], [Optimizer], [Parameterizer], [Sharpener], [Baseliner] and [DualChecker].
type Problem interface {
	// Kind returns the "problem" field of the instance file.
	Kind() string
	// Size returns the number of elements.
	Size() int
	// Validate returns an [*InvalidError] if the data is malformed.
	Validate() error
	// Objective returns the cost of x.
	Objective(x []rat.Rat) rat.Rat
	// Feasible checks x exactly against the problem's own constraints, and
	// returns a [*ViolationError] for one that x breaks.
	Feasible(x []rat.Rat) error
	// Greedy runs the primal-dual greedy without the clean-up. It returns an
	// [*InfeasibleError] if the instance has no solution.
	Greedy(mode Arithmetic) (*Run, error)
	// Cleanup returns a copy of run.X in which each element, in the reverse of
	// run.Order, is lowered as far as feasibility allows.
	Cleanup(run *Run) []rat.Rat
	// Guarantee returns what Table 1 of the paper promises for the instance.
	Guarantee() Guarantee
	// View returns the instance as a greedy (product) system, or an error that
	// wraps [ErrTooLarge] if that would take more than [MaxViewSize] systems or
	// added elements.
	View() (*View, error)
}

// MaxViewSize bounds what [Problem.View] builds where a view is exponentially
// larger than its problem: vertex sets, ideals, or copies of items.
const MaxViewSize = 1 << 12

// Guarantee is an application's approximation factor, known before any run.
type Guarantee struct {
	// Factor satisfies cost ≤ Factor·dual. It is at least 1, or nil if the
	// problem has no factor other than the one measured by [Analyze].
	Factor *rat.Rat
	// Product says that the problem is a product system, whose algorithm and
	// factor include the clean-up.
	Product bool
	// Note explains a factor that is not the table's own.
	Note string
}

// Arithmetic selects the numbers that a greedy computes with.
type Arithmetic int

// The choices of arithmetic. A problem whose greedy is always cheap in exact
// numbers, or whose numbers do not suit float64, may answer Float exactly.
const (
	Auto  Arithmetic = iota // exact up to the application's documented size
	Exact                   // rationals at any size
	Float                   // float64, with the dual made safe against rounding
)

// Run is what the dual and primal phases produce.
type Run struct {
	// X is the primal solution before any clean-up.
	X []rat.Rat
	// Order lists the bottleneck elements e₁, e₂, … as they became tight.
	Order []int32
	// Raises is the dual solution y. It is feasible in exact arithmetic, also
	// where the run was not exact. Entries with y = 0 may be left out.
	Raises []Raise
	// Dual is the value of y, or a lower bound on it if the run was not exact.
	Dual rat.Rat
	// Exact says that every choice was made in exact arithmetic.
	Exact bool
}

// Raise is one dual variable: Y on the row that System has once the first Step
// elements of the run's Order are chosen. An application documents how it
// numbers its systems; it may merge raises of rows that are the same inequality.
type Raise struct {
	System int
	Step   int
	Y      rat.Rat
}

// Truncator is a problem with its own separation routine for the truncated LP.
// For any other problem, [TruncatedModel] scans the rows of the view.
type Truncator interface {
	// Truncated returns a model with the optimum of the truncated LP. It starts
	// from the rows that run raised, if run is not nil.
	Truncated(run *Run) (*Model, error)
}

// Relaxer is a problem with a textbook relaxation.
type Relaxer interface {
	// Natural returns a model with the optimum of the textbook LP. Unless the
	// problem is both an [IntegerModeler] and a [Compacter], the model's integer
	// optimum is the problem's.
	Natural() (*Model, error)
}

// IntegerModeler is a problem with a better model for branch and bound than its
// textbook relaxation.
type IntegerModeler interface {
	// Integer returns a model whose integer optimum is the problem's.
	Integer() (*Model, error)
}

// Compacter is a problem whose textbook relaxation has too many rows to write.
type Compacter interface {
	// Compact returns a model that lists all its rows, and whose integer optimum
	// is the problem's.
	Compact() (*Model, error)
}

// Optimizer is a problem with an exact method of its own.
type Optimizer interface {
	// Optimum returns an optimal x, given a feasible one. If it stops early it
	// returns the best x found, or nil, with the context's error or, if the method
	// does not fit the instance, one that wraps [ErrTooLarge]. Either may have the
	// method LowerBound() rat.Rat, for a proved bound on the optimum.
	Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error)
}

// Parameterizer is a single system that finds δ, b and a from its structure,
// without listing rows.
type Parameterizer interface {
	// Params returns false if that is too costly on this instance.
	Params() (Params, bool)
}

// Baseliner is a problem with a heuristic that a practitioner would try first.
type Baseliner interface {
	// Baseline returns the heuristic's name and its feasible x.
	Baseline() (name string, x []rat.Rat, err error)
}

// Params holds the characteristics of a truncation that enter the bounds.
type Params struct {
	Delta rat.Rat // δ ≥ 1, the range of a column's coefficients
	B     int     // 1 if the primal phase never rounds, else 2
	A     int     // 0 if no rank is negative, else 1
	// Binary says that every truncated coefficient is 0 or 1, and IntegerRanks
	// that every positive rank is an integer. Only product systems need them.
	Binary, IntegerRanks bool
}
