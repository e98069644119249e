package knapsack

import (
	"context"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/knapcover"
)

// model has a column for each lot, bounded by its copies, and no rows.
func (p *Problem) model(l lots) *solver.Model {
	upper := l.Copies
	if upper == nil {
		upper = slices.Repeat([]rat.Rat{one}, len(l.cost))
	}
	return &solver.Model{Cost: l.cost, Upper: upper, Decode: gather(p.Size(), l.items)}
}

// Natural returns the textbook LP, which has the one row u·x ≥ D. An item with
// marginals has a column for each copy.
func (p *Problem) Natural() (*solver.Model, error) {
	l := p.lots()
	m := p.model(l)
	m.Rows = []solver.Row{l.Plain()}
	return m, nil
}

// Truncated returns the LP of the knapsack-cover inequalities (Carr, Fleischer,
// Leung and Phillips). By symmetry an optimum spreads evenly over identical copies,
// so they share a column. The bounds on the columns do not change the optimum.
//
// The model starts from the top row and from the last rows that run raised. The
// earlier ones truncate few items or none, and each has n entries.
//
// The truncated optimum lies between the natural and the integer one. Where a short
// search shows these to be equal, as is usual for subset sum, the model is the natural
// one: separation would have to cut through a large optimal face, vertex by vertex.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	l := p.lots()
	m := p.model(l)
	if n := len(l.cost); minShortcut <= n && n <= maxShortcut {
		if sorted, _ := l.byDensity(); l.HasNoGap(l.cost, sorted) {
			return p.Natural()
		}
	}
	m.Guess, m.Separate = l.Guess, l.Separate
	if p.Demand.IsZero() {
		return m, nil
	}
	taken := make([]rat.Rat, len(l.cost))
	m.Rows = []solver.Row{l.Row(taken)}
	if run == nil {
		return m, nil
	}
	next := make([]int, p.Size()) // each item's first lot that is not yet taken
	for lot := len(l.cost) - 1; lot >= 0; lot-- {
		next[l.item(int32(lot))] = lot
	}
	rows := min(len(run.Raises), maxStartRows, knapcover.MaxStartEntries/max(len(l.cost), 1))
	step := 0
	for _, raise := range run.Raises[len(run.Raises)-rows:] {
		for ; step < raise.Step; step++ {
			e := run.Order[step]
			taken[next[e]] = l.Count(next[e])
			next[e]++
		}
		if step > 0 {
			m.Rows = append(m.Rows, l.Row(taken))
		}
	}
	return m, nil
}

const (
	// maxStartRows is how many of the greedy's rows the truncated LP starts from.
	maxStartRows = 32
	// With fewer lots than minShortcut separation is always quick, and with more than
	// maxShortcut even a short search would hold up a caller with a deadline.
	minShortcut, maxShortcut = 25, 100_000
)

// Optimum returns an optimal x by dynamic programming around the break item. It
// looks only for solutions that cost less than start, which is feasible or nil. If the
// context ends or the states outgrow their limit, it returns the best x found, with the
// context's error or one that wraps [solver.ErrTooLarge].
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	if start == nil {
		var err error
		if _, start, err = p.Baseline(); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return start, err
	}
	l := p.lots()
	sorted, _ := l.byDensity()
	x, err := l.Cheapest(ctx, l.cost, sorted, p.Objective(start))
	if x == nil {
		return start, err
	}
	if l.items != nil {
		x = gather(p.Size(), l.items)(x)
	}
	return x, err
}
