package polymatroid

import (
	"context"
	"fmt"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

// thinBudget is the number of nodes, times the number of elements, that all searches
// of one model may take for one function.
const thinBudget = 1 << 20

// thinSearch separates the truncated rows of a function whose drops may lie between 0
// and 1. Their coefficients min(1, drop) depend on the row, so the violation is not
// supermodular, and a minimum cut alone would miss rows.
//
// It branches on whether an element is in the row. Drops grow with the row, so the
// elements known to be in it give each coefficient a lower bound, and with these fixed
// coefficients the worst set is a submodular minimisation again. If no drop is below 1,
// the first one decides.
type thinSearch struct {
	r       Rank
	support solver.Set
	least   dropRanges // all 0 where they are unknown
	budget  int
}

func newThinSearch(r Rank, n int) *thinSearch {
	t := &thinSearch{r: r, support: solver.SetOf(support(r, n)...), least: make(dropRanges, n), budget: thinBudget}
	t.least.add(r)
	return t
}

// violated returns a violated row that holds in and avoids out, if a minimal one does.
// In a minimal one every element has a positive drop, and x_e < max(1, drop): else the
// row without e would be violated too.
func (t *thinSearch) violated(ctx context.Context, x []rat.Rat, in, out solver.Set) ([]solver.Row, error) {
	if t.budget -= len(x); t.budget < 0 {
		return nil, fmt.Errorf("%w: the search for a truncated row of fractional ranks reached its limit", solver.ErrTooLarge)
	}
	const elementWork = 50 // a few operations on rationals
	if err := effort.Of(ctx).Spend(elementWork * len(x)); err != nil {
		return nil, err
	}
	for before, first := out, true; first || out != before; first = false {
		before = out
		possible := t.support.Minus(out)
		drop := dropsIn(t.r, possible)
		for e := range possible.All() {
			if d := drop(e); d.Sign() <= 0 || !x[e].Less(rat.Max(one, d)) {
				out = out.With(e)
			}
		}
	}
	if in.Intersect(out) != (solver.Set{}) {
		return nil, nil
	}
	// An element that is in costs nothing here, and is charged apart; one that is out
	// costs more than any rank.
	weighted := make([]rat.Rat, len(x))
	barred := t.r.Value(t.support).Pos().Add(one)
	var charged rat.Rat
	for e := range t.support.All() {
		if weighted[e] = barred; out.Has(e) {
			continue
		}
		if weighted[e] = x[e]; !x[e].IsZero() && t.least[e].least.Less(one) {
			drop := t.r.Value(in.With(e)).Pos().Sub(t.r.Value(in.Without(e)).Pos())
			weighted[e] = x[e].Mul(rat.Min(one, rat.Max(drop, t.least[e].least)))
		}
		if in.Has(e) {
			charged, weighted[e] = charged.Add(weighted[e]), rat.Rat{}
		}
	}
	worst, err := worstSet(ctx, t.r, weighted)
	if err != nil || !charged.Less(worst.lack) {
		return nil, err
	}
	if found := row(t.r, solver.SetOf(worst.elements...).Union(in), true); found.Activity(x).Less(found.RHS) {
		return []solver.Row{found}, nil
	}
	// The bounds were too low, so the set has an element that is not yet decided.
	open := slices.DeleteFunc(worst.elements, func(e int32) bool { return in.Has(int(e)) })
	if len(open) == 0 {
		return nil, solver.Invalidf("ranks", -1, "a function is not monotone and supermodular")
	}
	e := int(slices.MaxFunc(open, func(e, f int32) int { return x[e].Sub(weighted[e]).Cmp(x[f].Sub(weighted[f])) }))
	if rows, err := t.violated(ctx, x, in.With(e), out); err != nil || len(rows) > 0 {
		return rows, err
	}
	return t.violated(ctx, x, in, out.With(e))
}
