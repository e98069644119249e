package lpbound

// The search for a problem's integer optimum. Every problem goes through the same
// stages, each of which may close the bracket between the best bound and the best
// solution: the greedy, the problem's own method, branch and cut, and the truncated LP.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// searchShare is the part of a limit that goes to the searches. The rest is for the
	// truncated LP, in case their bound is weaker.
	searchShare = 0.95
	// quickLP is the most work that this LP gets, and maxQuickLP the number of elements
	// past which that would be spent on little more than building it.
	quickLP, maxQuickLP = effort.PerSecond, 200_000
)

// Optimum finds the integer optimum of a problem. It starts from the greedy's solution
// after its clean-up, or from start, which is feasible or nil, if that is no dearer. It
// uses the problem's own method if it is a [solver.Optimizer]. If there is none, or that
// declines to go on, it runs [Branch] on the first of these that the problem has: its
// integer model, its textbook relaxation, its truncation. The problem itself checks the
// X returned.
//
// If the search is cut short, Bound is at least the greedy's dual, and at least the
// truncated LP where that is quick to solve. Both count only for a problem that has a
// factor in its [solver.Guarantee], since another may not be a greedy system.
//
// An Optimizer that stops early may return its best x, which is kept. If its error has
// the method LowerBound() rat.Rat, that is taken as a proved bound on the optimum.
func Optimum(ctx context.Context, p solver.Problem, start []rat.Rat, o Options) (Result, error) {
	if err := solver.Validate(p); err != nil {
		return Result{}, err
	}
	b := bracket{problem: p}
	if err := b.offer(start); err != nil {
		return Result{}, fmt.Errorf("the starting point: %w", err)
	}
	run, err := p.Greedy(solver.Auto)
	if err != nil && start == nil {
		return Result{}, err
	} else if err == nil {
		b.adopt(run, p.Cleanup(run))
	}
	return b.close(ctx, o)
}

// OptimumFrom is [Optimum] for a caller that has run the greedy already: s is what
// [solver.Solve] returned for p, without an error. lp is the truncated LP or a bound on
// it, which is then not computed again, or else 0. It counts only where the dual does.
func OptimumFrom(ctx context.Context, p solver.Problem, s *solver.Solution, lp rat.Rat, o Options) (Result, error) {
	if p == nil || s == nil || s.Run == nil {
		return Result{}, errors.New("there is no problem, or no solution to start from")
	}
	b := bracket{problem: p, best: Result{X: s.X, Value: s.Cost}}
	if s.Cleaned {
		b.adopt(s.Run, nil)
	} else {
		b.adopt(s.Run, p.Cleanup(s.Run))
	}
	if b.run != nil && lp.Sign() > 0 {
		b.best.Bound = rat.Max(b.best.Bound, lp)
		b.run = nil
	}
	return b.close(ctx, o)
}

// bracket is what is known about a problem's optimum.
type bracket struct {
	problem solver.Problem
	best    Result
	run     *solver.Run // the greedy's, if the truncated LP is a bound and is not yet known
}

// adopt takes the greedy's dual, and its solution if that is feasible, as it is on a
// greedy system.
func (b *bracket) adopt(run *solver.Run, x []rat.Rat) {
	if b.offer(x) == nil && b.problem.Guarantee().Factor != nil {
		b.run, b.best.Bound = run, run.Dual
	}
}

// offer checks x, unless it is nil, and keeps it if it is the cheapest so far.
func (b *bracket) offer(x []rat.Rat) error {
	if x == nil || b.best.X != nil && slices.EqualFunc(x, b.best.X, rat.Rat.Equal) {
		return nil
	}
	if err := b.problem.Feasible(x); err != nil {
		return err
	}
	if cost := b.problem.Objective(x); b.best.X == nil || cost.Less(b.best.Value) {
		b.best.X, b.best.Value = x, cost
	}
	return nil
}

// record takes what a stage has found.
func (b *bracket) record(x []rat.Rat, bound rat.Rat) error {
	b.best.Bound = rat.Max(b.best.Bound, bound)
	if err := b.offer(x); err != nil {
		return fmt.Errorf("the integer solution fails the problem's own check: %w", err)
	}
	return nil
}

func (b *bracket) closed() bool { return b.best.X != nil && !b.best.Bound.Less(b.best.Value) }

// close runs the stages that follow the greedy.
func (b *bracket) close(ctx context.Context, o Options) (Result, error) {
	ctx, cancel := o.limit(narrowing(ctx))
	defer cancel()
	b.report(ctx)
	if err := b.search(ctx, o); err != nil {
		return Result{}, err
	}
	if err := b.boundByLP(ctx); err != nil {
		return Result{}, err
	}
	switch best := &b.best; {
	case best.X == nil:
		best.Status = Skipped
	case best.Value.Less(best.Bound):
		return Result{}, fmt.Errorf("the problem's model or dual is wrong: it has no solution below %v, but one costs %v", best.Bound, best.Value)
	case b.closed():
		best.Status, best.Note = Optimal, ""
	default:
		best.Status = UpperBound
	}
	b.report(ctx)
	return b.best, nil
}

// search runs the problem's own method and then branch and cut, and notes what
// stopped them.
func (b *bracket) search(ctx context.Context, o Options) (fatal error) {
	if b.closed() {
		return nil
	}
	if b.wantsLP() {
		var cancel context.CancelFunc
		ctx, cancel = effort.Share(ctx, searchShare)
		defer cancel()
	}
	stop := b.optimize(ctx)
	if errors.Is(stop, solver.ErrTooLarge) && !b.closed() {
		stop = b.branch(ctx, o)
	}
	b.best.Note, fatal = explain(ctx, stop)
	return fatal
}

// wantsLP reports whether the truncated LP may quickly raise the bound.
func (b *bracket) wantsLP() bool {
	_, separated := b.problem.(solver.Truncator) // the others list all their rows
	return separated && b.problem.Size() <= maxQuickLP && b.run != nil && !b.closed()
}

// boundByLP raises the bound to the truncated LP, or as near as little work gets.
func (b *bracket) boundByLP(ctx context.Context) error {
	if !b.wantsLP() || ctx.Err() != nil {
		return nil
	}
	lp, err := truncatedLP(ctx, b.problem, b.run, Options{Work: quickLP})
	b.best.Bound = rat.Max(b.best.Bound, lp.Bound)
	return err
}

// bounder is an error that also gives a proved lower bound on the optimum.
type bounder interface {
	error
	LowerBound() rat.Rat
}

// optimize returns what stopped the problem's own method, or [solver.ErrTooLarge] if
// there is none.
func (b *bracket) optimize(ctx context.Context) error {
	p := b.problem
	optimizer, ok := p.(solver.Optimizer)
	if !ok || b.best.X == nil {
		return solver.ErrTooLarge
	}
	x, stop := optimizer.Optimum(ctx, b.best.X)
	var bound rat.Rat
	if stop == nil {
		if len(x) != p.Size() {
			return fmt.Errorf("the problem's exact method returned %d entries for %d elements", len(x), p.Size())
		}
		bound = p.Objective(x)
	} else if e, ok := errors.AsType[bounder](stop); ok {
		bound = e.LowerBound()
	}
	if err := b.record(x, bound); err != nil {
		return err
	}
	return stop
}

// branch returns what stopped branch and cut.
func (b *bracket) branch(ctx context.Context, o Options) error {
	source := builder(b.problem, func() (*solver.Model, error) { return integerModel(b.problem) })
	found, stop := o.withEngine(ctx, func(ctx context.Context, engine Engine) (Result, error) {
		model, err := source(ctx)
		if err != nil {
			return Result{}, err
		}
		return branch(ctx, model, engine, b)
	})
	if err := b.record(found.X, found.Bound); err != nil {
		return err
	}
	return stop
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

func (b *bracket) report(ctx context.Context) {
	if b.best.X != nil {
		effort.Report(ctx, b.best.Bound, b.best.Value)
	}
}

// narrowing returns a context that passes on the intersection of all the intervals
// reported, whenever that shrinks. Each stage reports only what it knows itself.
func narrowing(ctx context.Context) context.Context {
	var low, high rat.Rat
	first := true
	return effort.Watch(ctx, func(l, h rat.Rat) {
		if first {
			high = h
		}
		if first || low.Less(l) || h.Less(high) {
			low = rat.Max(low, l)
			high = rat.Min(high, h)
			effort.Report(ctx, low, high)
		}
		first = false
	})
}
