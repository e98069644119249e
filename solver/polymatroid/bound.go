package polymatroid

import (
	"context"
	"fmt"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
)

// Guarantee returns p for integer ranks. The paper states that factor for all ranks,
// but it fails for fractional ones, where x is rounded up and the truncation is not
// binary. The factor is then p·b·δ, with b and δ bounded from the data, or nil for a
// [RankFunc] too large to be tabulated.
//
// Proof: let S be a raised row. An element e that is chosen at a later row T has x_e
// from one function's drop there, so a′_{S,e}·x_e ≤ δ·a′_{T,e}·x_e ≤ δ·b·drop. Each
// function's drops sum to its rank at S, and none of the p ranks exceeds the raised one.
func (p *Problem) Guarantee() solver.Guarantee {
	g := solver.Guarantee{Product: len(p.Ranks) > 1}
	count := rat.Int(int64(max(len(p.Ranks), 1)))
	if p.integerTyped() {
		g.Factor = &count
		return g
	}
	drops := make(dropRanges, len(p.Cost))
	for _, r := range p.Ranks {
		if !drops.add(r) {
			g.Note = "the ranks may be fractional, so only a measured bound applies; use an IntFunc for integer ranks"
			return g
		}
	}
	b, delta := int64(1), one
	for _, d := range drops {
		if d.fractional && one.Less(d.most) {
			b = 2
		}
		if !d.least.IsZero() {
			delta = rat.Max(delta, rat.Min(d.most, one).Quo(rat.Min(d.least, one)))
		}
	}
	if g.Factor = new(count.Mul(rat.Int(b)).Mul(delta)); !g.Factor.Equal(count) {
		g.Note = fmt.Sprintf("the ranks are fractional, so the factor is not p = %v but p·b·δ, with b ≤ %d and δ ≤ %v", count, b, delta)
	}
	return g
}

var one = rat.Int(1)

func (p *Problem) integerTyped() bool {
	return !slices.ContainsFunc(p.Ranks, func(r Rank) bool { return !integerTyped(r) })
}

// dropRange bounds an element's positive drops r(S)⁺ − r(S∖e)⁺. All is 0 if it has none.
type dropRange struct {
	least, most rat.Rat
	fractional  bool
}

func (d *dropRange) include(least, most rat.Rat) {
	if least.Sign() > 0 {
		if d.least.IsZero() || least.Less(d.least) {
			d.least = least
		}
		d.most, d.fractional = rat.Max(d.most, most), d.fractional || !least.IsInt()
	}
}

// dropRanges has one entry for each element.
type dropRanges []dropRange

// add widens the ranges to hold the drops of r, or returns false if they are unknown.
func (drops dropRanges) add(r Rank) bool {
	if ts, ok := plain(r); ok {
		for _, t := range ts {
			for _, e := range t.Set {
				drops[e].include(t.Value, drops[e].most.Add(t.Value))
			}
		}
		return true
	}
	if integerTyped(r) {
		for e := range drops {
			drops[e].include(one, rat.Int(2)) // all drops above 1 count alike
		}
		return true
	}
	t, small := tabulate(r, len(drops))
	for s, value := range t.values {
		for i, e := range t.elements {
			drop := value.Pos().Sub(t.values[s&^(1<<i)].Pos())
			drops[e].include(drop, drop)
		}
	}
	return small
}

// Params returns δ = b = 1 for one function whose form shows integer ranks.
func (p *Problem) Params() (solver.Params, bool) {
	if len(p.Ranks) > 1 || !p.integerTyped() {
		return solver.Params{}, false
	}
	params := solver.Params{Delta: one, B: 1, Binary: true, IntegerRanks: true}
	if len(p.Ranks) == 1 && p.Ranks[0].Value(solver.Set{}).Sign() < 0 {
		params.A = 1
	}
	return params, true
}

// Optimum returns the greedy's x where its dual proves it optimal, as it always does
// for one function with integer ranks. For other instances the error wraps
// [solver.ErrTooLarge].
func (p *Problem) Optimum(context.Context, []rat.Rat) ([]rat.Rat, error) {
	if len(p.Ranks) <= 1 && p.integerTyped() {
		run, err := p.Greedy(solver.Exact)
		if err != nil {
			return nil, err
		}
		if p.Objective(run.X).Equal(run.Dual) {
			return run.X, nil
		}
	}
	return nil, fmt.Errorf("%w: the greedy is exact only for one function with integer ranks", solver.ErrTooLarge)
}
