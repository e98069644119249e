// Package bracket holds what a search for the optimum knows at every moment: its best
// solution and its best lower bound. Each application's [solver.Optimizer] reduces,
// bounds, improves, fixes and branches in its own way, and reports here.
package bracket

import (
	"context"
	"fmt"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

// Bracket is an interval that holds the optimum, with a solution at its upper end.
type Bracket struct {
	ctx       context.Context
	problem   solver.Problem
	x         []rat.Rat
	low, high rat.Rat
	fault     error // the first solution or bound that failed its check
}

// New starts from a feasible solution and the bound 0. Each change is reported to the
// context's [effort.Watcher].
func New(ctx context.Context, p solver.Problem, start []rat.Rat) *Bracket {
	return &Bracket{ctx: ctx, problem: p, x: start, high: p.Objective(start)}
}

// X returns the best solution.
func (b *Bracket) X() []rat.Rat { return b.x }

// High returns the cost of the best solution.
func (b *Bracket) High() rat.Rat { return b.high }

// Closed reports whether the best solution is proved optimal.
func (b *Bracket) Closed() bool { return !b.low.Less(b.high) }

// Offer checks x exactly and keeps it, if it is cheaper than the best solution. That
// takes a pass over the instance, so a local search offers its best now and then.
func (b *Bracket) Offer(x []rat.Rat) {
	cost := b.problem.Objective(x)
	if !cost.Less(b.high) {
		return
	}
	if err := b.problem.Feasible(x); err != nil {
		b.fail(fmt.Errorf("the search for the optimum proposed a solution that fails the problem's own check: %w", err))
		return
	}
	b.x, b.high = x, cost
	b.changed()
}

// Raise records a proved lower bound on the optimum. A bound that holds only for the
// solutions cheaper than the best, as after fixing by reduced costs, must first be
// capped at [Bracket.High].
func (b *Bracket) Raise(bound rat.Rat) {
	if b.low.Less(bound) {
		b.low = bound
		b.changed()
	}
}

func (b *Bracket) changed() {
	if b.high.Less(b.low) {
		b.fail(fmt.Errorf("the search for the optimum proved the bound %v, but a solution costs %v", b.low, b.high))
		return
	}
	effort.Report(b.ctx, b.low, b.high)
}

func (b *Bracket) fail(err error) {
	if b.fault == nil {
		b.fault = err
	}
}

// Result returns what [solver.Optimizer] asks for. If the bracket is open and the
// context has not ended, the error wraps [solver.ErrTooLarge], on which the caller may
// go on with branch and cut.
func (b *Bracket) Result() ([]rat.Rat, error) {
	switch {
	case b.fault != nil:
		return nil, b.fault
	case b.Closed():
		return b.x, nil
	case b.ctx.Err() != nil:
		return b.x, stopped{b.ctx.Err(), b.low}
	}
	return b.x, stopped{fmt.Errorf("%w: the problem's own method proves no more", solver.ErrTooLarge), b.low}
}

// stopped is the error of a search that was cut short, with its bound.
type stopped struct {
	error
	bound rat.Rat
}

func (s stopped) Unwrap() error       { return s.error }
func (s stopped) LowerBound() rat.Rat { return s.bound }
