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
	"slices"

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
	var dual rat.Rat
	if run != nil {
		dual = run.Dual
	}
	return relaxFresh(ctx, func() (*solver.Model, error) { return solver.TruncatedModel(p, run) }, dual, o)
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
	return relaxFresh(ctx, relaxer.Natural, rat.Rat{}, o)
}

// Optimum finds the integer optimum of a problem, starting from a feasible
// solution, or from the greedy's if start is nil. It uses the problem's own
// method if it is a [solver.Optimizer] that accepts the instance. Otherwise it
// runs [Branch] on the first of these that the problem has: its integer model,
// its textbook relaxation, its truncation. The problem itself checks the X returned.
//
// An Optimizer that stops early may return its best x, which is kept. If its error has
// the method LowerBound() rat.Rat, that is taken as a proved bound on the optimum.
func Optimum(ctx context.Context, p solver.Problem, start []rat.Rat, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	start, err := startingPoint(p, start)
	if err != nil {
		return Result{}, err
	}
	best := Result{Status: UpperBound, X: start}
	if start != nil {
		best.Value = p.Objective(start)
	}
	switch err := optimize(ctx, p, &best, o); {
	case err != nil:
		return Result{}, err
	case best.X == nil:
		best.Status = Skipped
	case best.Value.Less(best.Bound):
		return Result{}, fmt.Errorf("the problem's integer model is wrong: it has no solution below %v, but one costs %v", best.Bound, best.Value)
	case best.Value.Equal(best.Bound):
		best.Status, best.Note = Optimal, ""
	}
	return best, nil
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

// bounder is an error that also gives a proved lower bound on the optimum.
type bounder interface {
	error
	LowerBound() rat.Rat
}

// optimize improves best's solution and bound, and notes what stopped it.
func optimize(ctx context.Context, p solver.Problem, best *Result, o Options) (fatal error) {
	if optimizer, ok := p.(solver.Optimizer); ok && best.X != nil {
		x, stop := optimizer.Optimum(ctx, best.X)
		if stop == nil && len(x) != p.Size() {
			return fmt.Errorf("the problem's exact method returned %d entries for %d elements", len(x), p.Size())
		}
		if err := best.offer(p, x); err != nil {
			return err
		}
		if stop == nil {
			best.Bound = p.Objective(x)
			return nil
		}
		if b, ok := errors.AsType[bounder](stop); ok {
			best.Bound = b.LowerBound()
		}
		if !errors.Is(stop, solver.ErrTooLarge) || !best.Bound.Less(best.Value) {
			best.Note, fatal = explain(stop)
			return fatal
		}
	}
	m, err := buildModel(ctx, func() (*solver.Model, error) { return integerModel(p) })
	if err != nil {
		best.Note, fatal = explain(err)
		return fatal
	}
	var cutoff *rat.Rat
	if best.X != nil {
		cutoff = &best.Value
	}
	found, err := branch(ctx, m, cutoff, o)
	if err != nil {
		return err
	}
	if found.X != nil && m.Decode != nil {
		found.X = m.Decode(found.X)
	}
	best.Bound, best.Note = rat.Max(best.Bound, found.Bound), found.Note
	return best.offer(p, found.X)
}

// offer checks x, unless it is nil, and keeps it if it is the cheapest so far.
func (r *Result) offer(p solver.Problem, x []rat.Rat) error {
	if x == nil || slices.EqualFunc(x, r.X, rat.Rat.Equal) && r.X != nil {
		return nil
	}
	if err := p.Feasible(x); err != nil {
		return fmt.Errorf("the integer solution fails the problem's own check: %w", err)
	}
	if cost := p.Objective(x); r.X == nil || cost.Less(r.Value) {
		r.X, r.Value = x, cost
	}
	return nil
}

// buildModel looks at the context before and after a step that cannot be interrupted.
func buildModel(ctx context.Context, build func() (*solver.Model, error)) (*solver.Model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m, err := build()
	if err != nil {
		return nil, err
	}
	return m, ctx.Err()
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
