package setcover

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Limits of Optimum.
const (
	maxOptimumEntries = 1 << 20
	// optimumBudget counts the entries of sets that the search reads.
	optimumBudget = 1 << 29
	// columnOverhead is what copying and sorting a set at a node counts in those steps.
	columnOverhead = 256
	// totalUnits is what the costs times the members may add up to, in the units of the
	// search. Multipliers never exceed the dearest set, so no sum overflows.
	totalUnits = 1 << 60
)

// Optimum is branch and bound with Lagrangian bounds (Beasley 1990). For any
// multipliers u ≥ 0 on the members, Σu plus the negative reduced costs is a lower bound.
// Costs and multipliers are integers here, so every bound is exact. It gives up with
// [solver.ErrTooLarge] after a fixed number of steps, or at once if the instance or its
// numbers are too large. A search that was cut short returns its best cover, and an error
// whose method LowerBound() rat.Rat gives a bound on the optimum.
func (p *Problem) Optimum(ctx context.Context, start []rat.Rat) ([]rat.Rat, error) {
	if err := p.coverable(); err != nil {
		return nil, err
	}
	entries := csr.Entries(p.Sets)
	if len(p.Sets)+entries > maxOptimumEntries {
		return nil, fmt.Errorf("%w: the sets have more than %d entries", solver.ErrTooLarge, maxOptimumEntries)
	}
	cost, grain, ok := integerCosts(p.Cost, int64(len(p.Sets)+entries+1))
	if !ok {
		return nil, fmt.Errorf("%w: the costs have too many digits for a search in integers", solver.ErrTooLarge)
	}
	t := &tree{ctx: ctx, grain: grain, budget: optimumBudget, upper: math.MaxInt64, count: make([]int32, p.Elements)}
	root := subproblem{u: make([]int64, p.Elements)}
	for j, set := range csr.Distinct(p.Sets) {
		root.columns, t.dearest = append(root.columns, column{id: int32(j), cost: cost[j], members: set}), max(t.dearest, cost[j])
	}
	for i := range int32(p.Elements) {
		root.open = append(root.open, i)
	}
	if p.Feasible(start) == nil {
		t.offer(0, slices.DeleteFunc(slices.Clone(root.columns), func(c column) bool { return start[c.id].IsZero() }))
	}
	root.ascend()
	if t.explore(root, rootRounds) {
		return p.indicator(t.best), nil
	}
	x, cause := p.indicator(t.best), ctx.Err()
	if cause == nil {
		cause = fmt.Errorf("%w: the Lagrangian search reached its limit", solver.ErrTooLarge)
	}
	lower := rat.Frac(t.lower, grain).Ceil().Mul(rat.Int(grain))
	return x, stopped{cause, lower.Mul(p.Objective(x)).Quo(rat.Int(max(t.upper, 1)))}
}

// stopped is the error of a search that was cut short, with the bound at its root.
type stopped struct {
	error
	bound rat.Rat
}

func (s stopped) Unwrap() error       { return s.error }
func (s stopped) LowerBound() rat.Rat { return s.bound }

// integerCosts scales the costs to multiples of grain, as large as terms of them can be
// summed. Two covers then differ by a whole grain or not at all.
func integerCosts(exact []rat.Rat, terms int64) (cost []int64, grain int64, ok bool) {
	room := rat.Int(totalUnits / terms)
	scale, dearest := rat.Int(1), rat.Rat{}
	for _, c := range exact {
		_, den, small := c.Mul(scale).Frac64()
		scale, dearest = scale.Mul(rat.Int(den)), rat.Max(dearest, c)
		if !small || room.Less(scale) {
			return nil, 0, false
		}
	}
	grain, _ = room.Quo(rat.Max(dearest.Mul(scale), rat.Int(1))).Floor().Int64()
	if grain == 0 {
		return nil, 0, false
	}
	for _, c := range exact {
		units, _ := c.Mul(scale).Int64()
		cost = append(cost, units*grain)
	}
	return cost, grain, true
}

// column is a set within a subproblem.
type column struct {
	id            int32
	cost, reduced int64
	members       []int32 // those still open
}

// subproblem is what remains to be covered at a node of the search.
type subproblem struct {
	paid    int64
	open    []int32
	columns []column
	u       []int64 // the multipliers, over all members
}

// tree is the state of the search.
type tree struct {
	ctx            context.Context
	grain, dearest int64
	budget         int

	path  []int32 // the sets taken on the way to the node
	best  []int32
	upper int64   // the cost of best
	lower int64   // the bound at the root
	count []int32 // scratch space for each member
}

// offer keeps the path and the given columns if they are the cheapest cover so far.
func (t *tree) offer(paid int64, cover []column) {
	for _, c := range cover {
		paid += c.cost
	}
	if paid < t.upper {
		t.upper, t.best = paid, slices.Clone(t.path)
		for _, c := range cover {
			t.best = append(t.best, c.id)
		}
	}
}

// tally sets count to the number of the columns that hold each open member.
func (t *tree) tally(open []int32, columns []column) {
	for _, i := range open {
		t.count[i] = 0
	}
	for _, c := range columns {
		for _, i := range c.members {
			t.count[i]++
		}
	}
}

// explore searches a subproblem, and returns false if it was cut short.
func (t *tree) explore(s subproblem, rounds int) bool {
	t.tally(s.open, s.columns)
	if slices.ContainsFunc(s.open, func(i int32) bool { return t.count[i] == 0 }) {
		return true
	}
	gap := t.tighten(&s, rounds)
	if gap < 0 {
		return true
	}
	if t.budget < 0 || t.ctx.Err() != nil {
		return false
	}
	// A set whose reduced cost exceeds the gap is in no better cover.
	s.columns = slices.DeleteFunc(s.columns, func(c column) bool { return c.reduced > gap })
	slices.SortStableFunc(s.columns, func(a, b column) int { return cmp.Compare(a.reduced, b.reduced) })
	t.tally(s.open, s.columns)
	// Branch on a member that is dear and has few sets.
	worth := func(i int32) float64 { return float64(s.u[i]+1) / (float64(t.count[i]) - 0.9) }
	member := slices.MaxFunc(s.open, func(i, k int32) int {
		return cmp.Or(cmp.Compare(min(t.count[k], 1), min(t.count[i], 1)), cmp.Compare(worth(i), worth(k)))
	})
	for gap >= 0 {
		k := slices.IndexFunc(s.columns, func(c column) bool { return slices.Contains(c.members, member) })
		if k < 0 {
			break
		}
		c, upper := s.columns[k], t.upper
		s.columns = slices.Delete(s.columns, k, k+1)
		if c.reduced <= gap {
			t.path = append(t.path, c.id)
			if !t.explore(t.take(s, c), nodeRounds) {
				return false
			}
			t.path = t.path[:len(t.path)-1]
		}
		gap += t.upper - upper + min(c.reduced, 0) // later branches do without c
	}
	return true
}

// take returns what is left of s once c is taken.
func (t *tree) take(s subproblem, c column) subproblem {
	const gone = -1
	child := subproblem{paid: s.paid + c.cost, u: slices.Clone(s.u), columns: make([]column, 0, len(s.columns))}
	t.budget -= len(s.u) + columnOverhead*len(s.columns)
	t.tally(s.open, nil)
	for _, i := range c.members {
		t.count[i] = gone
	}
	isGone := func(i int32) bool { return t.count[i] == gone }
	child.open = slices.DeleteFunc(slices.Clone(s.open), isGone)
	for _, other := range s.columns {
		if slices.ContainsFunc(other.members, isGone) {
			other.members = slices.DeleteFunc(slices.Clone(other.members), isGone)
		}
		if len(other.members) > 0 {
			child.columns = append(child.columns, other)
		}
	}
	return child
}
