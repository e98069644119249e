// Package lpbound computes the LP and integer optima of covering problems.
//
// Floating-point arithmetic only proposes. An LP optimum is confirmed in
// rationals against every row, by the model's exact separation routine, and
// branch and bound prunes only on bounds that are safe against rounding. So a
// value with the status [Optimal] is the exact rational, from either [Engine].
//
// The end of the context or of the work, and an instance that is too large for a
// method, are not errors: the [Result] then has a weaker status, and a note that
// says why.
package lpbound

import (
	"context"

	"pdcover/rat"
	"pdcover/solver"
)

// Status says what is known about a value.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"     // proved in exact arithmetic
	LowerBound Status = "lower-bound" // of an LP: some rows were not separated
	UpperBound Status = "upper-bound" // of an integer program: the best solution known
	Published  Status = "published"   // for callers that take an optimum from a table
	Skipped    Status = "skipped"     // not computed
)

// Options configures a computation. The zero value works.
type Options struct {
	// Engine solves the linear programs. Nil means what Open("auto") returns.
	Engine Engine
	// Work limits each call, in units of which one core does 100 to 200 million in a
	// second; 0 means no limit. Unlike a time limit, it gives the same result on every
	// machine and with either engine. The note is then "work limit reached".
	Work int64
}

func (o Options) engine() Engine {
	if o.Engine == nil {
		return embedded
	}
	return o.Engine
}

// Result is an optimum, or what is known about it.
type Result struct {
	Status Status
	// Value is the optimum, or the bound that Status names. It means nothing if
	// Status is Skipped.
	Value rat.Rat
	// Bound is the best proved lower bound on the optimum.
	Bound rat.Rat
	// X is a feasible point that costs Value, or nil if Status is LowerBound or
	// Skipped. It has an entry for each of the problem's elements after [Optimum],
	// and otherwise for each of the model's columns. Where several points are
	// optimal, the engines may return different ones.
	X []rat.Rat
	// Note says why Status is not Optimal.
	Note string
}

// Truncated solves the truncated LP of a problem, with the statuses of [Relax]. If run
// is not nil it must be the problem's greedy run: its rows come first, and its dual is
// a first bound.
func Truncated(ctx context.Context, p solver.Problem, run *solver.Run, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	return truncatedLP(ctx, p, run, o)
}

func truncatedLP(ctx context.Context, p solver.Problem, run *solver.Run, o Options) (Result, error) {
	var dual rat.Rat
	if run != nil {
		dual = run.Dual
	}
	if d, ok := p.(decomposer); ok {
		return decomposed(ctx, d, dual, o)
	}
	return relax(ctx, builder(p, func() (*solver.Model, error) { return solver.TruncatedModel(p, run) }), dual, o)
}

// Natural solves the textbook relaxation of a problem, with the statuses of [Relax].
// A problem that is not a [solver.Relaxer] has none, and gives [Skipped].
func Natural(ctx context.Context, p solver.Problem, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	relaxer, ok := p.(solver.Relaxer)
	if !ok {
		return Result{Status: Skipped, Note: "the problem has no textbook relaxation"}, nil
	}
	if d, ok := p.(decomposer); ok {
		return decomposed(ctx, d, rat.Rat{}, o)
	}
	return relax(ctx, builder(p, relaxer.Natural), rat.Rat{}, o)
}
