// Package lpbound computes the LP and integer optima of covering problems.
//
// Floating-point arithmetic only proposes. An LP optimum is confirmed in
// rationals against every row, by the model's exact separation routine, and
// branch and bound prunes only on bounds that are safe against rounding. So a
// value with the status [Optimal] is the exact rational, from either [Engine].
//
// The end of the context, and an instance that is too large for a method, are
// not errors: the [Result] then has a weaker status, and a note that says why.
package lpbound

import (
	"context"
	"errors"
	"fmt"

	"pdcover/lpbound/internal/exact"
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
}

func (o Options) engine() Engine {
	if o.Engine == nil {
		return automatic()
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

// Truncated solves the truncated LP of a problem. If run is not nil it must be
// the problem's greedy run: its rows come first, and its dual is a first bound.
func Truncated(ctx context.Context, p solver.Problem, run *solver.Run, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	var dual rat.Rat
	if run != nil {
		dual = run.Dual
	}
	return relaxFresh(ctx, func() (*solver.Model, error) { return solver.TruncatedModel(p, run) }, dual, o)
}

// Natural solves the textbook relaxation of a problem. The status is [Skipped]
// unless the problem is a [solver.Relaxer].
func Natural(ctx context.Context, p solver.Problem, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	relaxer, ok := p.(solver.Relaxer)
	if !ok {
		return Result{Status: Skipped, Note: "the problem has no textbook relaxation"}, nil
	}
	return relaxFresh(ctx, relaxer.Natural, rat.Rat{}, o)
}

// Optimum finds the integer optimum of a problem, starting from a feasible
// solution, or from the greedy's if start is nil. It uses the problem's own
// method if it is a [solver.Optimizer] that accepts the instance. Otherwise it
// runs [Branch] on the first of these that the problem has: its integer model,
// its textbook relaxation, its truncation. The problem itself checks the X returned.
func Optimum(ctx context.Context, p solver.Problem, start []rat.Rat, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	start, err := startingPoint(p, start)
	if err != nil {
		return Result{}, err
	}
	result := Result{Status: UpperBound, X: start}
	if start != nil {
		result.Value = p.Objective(start)
	}
	found, err := optimize(ctx, p, result, o)
	if err != nil {
		return Result{}, err
	}
	if found.X != nil {
		if err := p.Feasible(found.X); err != nil {
			return Result{}, fmt.Errorf("the integer solution fails the problem's own check: %w", err)
		}
		if cost := p.Objective(found.X); start == nil || cost.Less(result.Value) {
			result.X, result.Value = found.X, cost
		}
	}
	result.Bound = found.Bound
	switch {
	case result.X == nil:
		return found, nil
	case result.Value.Less(result.Bound):
		return Result{}, fmt.Errorf("the problem's integer model is wrong: it has no solution below %v, but one costs %v", result.Bound, result.Value)
	case result.Value.Equal(result.Bound):
		result.Status = Optimal
	default:
		result.Note = found.Note
	}
	return result, nil
}

// startingPoint returns a feasible solution, or nil if the greedy finds none on
// a system that is not a greedy one.
func startingPoint(p solver.Problem, start []rat.Rat) ([]rat.Rat, error) {
	if start != nil {
		if err := p.Feasible(start); err != nil {
			return nil, fmt.Errorf("the starting point: %w", err)
		}
		return start, nil
	}
	solution, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if _, violated := errors.AsType[*solver.ViolationError](err); violated {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return solution.X, nil
}

// optimize tries to improve on a known solution. The result's X is in the
// problem's elements, and nil if there is nothing better.
func optimize(ctx context.Context, p solver.Problem, known Result, o Options) (Result, error) {
	if optimizer, ok := p.(solver.Optimizer); ok && known.X != nil {
		switch x, err := optimizer.Optimum(ctx, known.X); {
		case err == nil && len(x) != p.Size():
			return Result{}, fmt.Errorf("the problem's exact method returned %d entries for %d elements", len(x), p.Size())
		case err == nil:
			return Result{X: x, Bound: p.Objective(x)}, nil
		case !errors.Is(err, solver.ErrTooLarge):
			result, err := skip(err)
			result.X = x
			return result, err
		}
	}
	m, err := integerModel(p)
	if err != nil {
		return skip(err)
	}
	var cutoff *rat.Rat
	if known.X != nil {
		cutoff = &known.Value
	}
	result, err := branch(ctx, m, cutoff, o)
	if result.X != nil && m.Decode != nil {
		result.X = m.Decode(result.X)
	}
	return result, err
}

func integerModel(p solver.Problem) (*solver.Model, error) {
	switch p := p.(type) {
	case solver.IntegerModeler:
		return p.Integer()
	case solver.Relaxer:
		return p.Natural()
	}
	return solver.TruncatedModel(p, nil)
}

// explain returns the note for an error that only cuts a computation short, or
// else the error to report.
func explain(err error) (note string, fatal error) {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "timed out", nil
	case errors.Is(err, context.Canceled):
		return "interrupted", nil
	case errors.Is(err, solver.ErrTooLarge):
		return err.Error(), nil
	case errors.Is(err, exact.ErrInfeasible):
		return "", &solver.InfeasibleError{Cause: err.Error()}
	}
	return "", err
}

func skip(err error) (Result, error) {
	note, err := explain(err)
	if err != nil {
		return Result{}, err
	}
	return Result{Status: Skipped, Note: note}, nil
}
