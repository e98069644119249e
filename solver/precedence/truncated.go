package precedence

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/number"
)

// Limits of the truncated LP. Separating its rows includes the knapsack problem.
const (
	maxModelElements = 1 << 11
	// provableElements is the size up to which a model gets the large budget. A larger
	// one is proved only if it is easy, and should otherwise end soon with a lower bound.
	provableElements = 40
	// Steps of search that all separations of one model may take together.
	largeBudget, smallBudget = 1 << 29, 1 << 23
	// roundCost is what a call counts in those steps, for the LP solve that follows it.
	roundCost = 1 << 15
	// stepWork is the work of a step, between that in floating point and in rationals.
	stepWork = 2
	// guessSlack is the violation below which a rounded x may well be feasible.
	guessSlack = 1e-6
)

// Truncated returns the truncated LP: x(P(A)) ≥ 1 for each ideal A that misses a
// demand. Separate gives up with [solver.ErrTooLarge] after a fixed number of steps,
// and Truncated itself above 2,048 elements.
func (p *Problem) Truncated(run *solver.Run) (*solver.Model, error) {
	spare, err := p.spare()
	if err != nil {
		return nil, err
	}
	n := len(p.Cost)
	if n > maxModelElements {
		return nil, fmt.Errorf("%w: the truncated LP is limited to %d elements", solver.ErrTooLarge, maxModelElements)
	}
	t := &truncation{Problem: p, spare: spare, blocks: make([]solver.Set, n), budget: largeBudget}
	if n > provableElements {
		t.budget = smallBudget
	}
	t.charged = t.budget
	next := p.successors()
	order, _ := p.topological(next)
	for _, e := range slices.Backward(order) {
		t.blocks[e] = solver.SetOf(e)
		for _, f := range next.At(e) {
			t.blocks[e] = t.blocks[e].Union(t.blocks[f])
		}
	}
	m := &solver.Model{Cost: p.Cost, Guess: t.guess, Separate: t.separate, Decode: t.largestIdeal}
	for i := 0; run != nil && i < len(run.Raises); i++ {
		outside := solver.FullSet(n).Minus(solver.SetOf(run.Order[:run.Raises[i].Step]...))
		m.Rows = append(m.Rows, solver.Row{Cols: t.front(outside), RHS: rat.Int(1)})
	}
	return m, nil
}

// truncation is the state of one model.
type truncation struct {
	*Problem
	spare  []rat.Rat    // for each demand, the weight that may be left out
	blocks []solver.Set // each element with all that come after it
	budget int          // the steps of search that are left
	// charged is what was left of the budget when work was last spent on the meter.
	charged int
}

// charge spends the latest steps on the context's meter, and returns the context's error.
func (t *truncation) charge(ctx context.Context) error {
	steps := t.charged - t.budget
	t.charged = t.budget
	return effort.Of(ctx).Spend(stepWork * steps)
}

// largestIdeal drops the elements of x that lack a predecessor.
func (t *truncation) largestIdeal(x []rat.Rat) []rat.Rat {
	var blocked solver.Set
	for e, v := range x {
		if v.IsZero() {
			blocked = blocked.Union(t.blocks[e])
		}
	}
	ideal := slices.Repeat(rat.Ints(1), len(x))
	for e := range blocked.All() {
		ideal[e] = rat.Rat{}
	}
	return ideal
}

// front returns the elements outside an ideal whose predecessors are all inside.
func (t *truncation) front(outside solver.Set) (front []int32) {
	hidden := make([]bool, len(t.Cost))
	for _, arc := range t.Arcs {
		hidden[arc[1]] = hidden[arc[1]] || outside.Has(int(arc[0]))
	}
	for e := range outside.All() {
		if !hidden[e] {
			front = append(front, int32(e))
		}
	}
	return front
}

// appendRow adds a row for the elements that are blocked, if without them demand d
// fails. The row is a minimal part of their front that still blocks too much. It sheds
// elements of large x first.
func appendRow[T number.Number[T]](t *truncation, rows []solver.Row, d int, blocked solver.Set, x []T) []solver.Row {
	front, blockers := t.front(blocked), make([]int32, len(x))
	excess := t.spare[d].Neg()
	for e := range blocked.All() {
		excess = excess.Add(t.Weights[d][e])
	}
	if excess.Sign() <= 0 {
		return rows
	}
	count := func(e, change int32) {
		for f := range t.blocks[e].All() {
			blockers[f], t.budget = blockers[f]+change, t.budget-1
		}
	}
	for _, e := range front {
		count(e, 1)
	}
	slices.SortStableFunc(front, func(e, f int32) int { return cmp.Or(x[f].Cmp(x[e]), t.Cost[e].Cmp(t.Cost[f])) })
	front = slices.DeleteFunc(front, func(e int32) bool {
		left := excess
		for f := range t.blocks[e].All() {
			if blockers[f] == 1 {
				left = left.Sub(t.Weights[d][f])
			}
		}
		if left.Sign() > 0 {
			excess = left
			count(e, -1)
		}
		return left.Sign() > 0
	})
	slices.Sort(front)
	if slices.ContainsFunc(rows, func(r solver.Row) bool { return slices.Equal(r.Cols, front) }) {
		return rows
	}
	return append(rows, solver.Row{Cols: front, RHS: rat.Int(1)})
}

func (t *truncation) guess(ctx context.Context, x []float64) []solver.Row {
	if !number.FitsFloat(t.Weights...) {
		return nil
	}
	rough := make([]number.Float, len(x))
	for e, v := range x {
		rough[e] = number.Float(max(v, 0))
	}
	rows, _ := violated(ctx, t, rough, 1-guessSlack)
	return rows
}

func (t *truncation) separate(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
	switch rows, complete := violated(ctx, t, x, rat.Int(1)); {
	case complete || len(rows) > 0:
		return rows, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("%w: separation is NP-hard, and its search on %d elements reached the limit", solver.ErrTooLarge, len(x))
}
