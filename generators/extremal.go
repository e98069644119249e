package generators

import (
	"fmt"
	"math/rand/v2"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/setcover"
)

// extremalFamilies show how much of each theorem's bound is reached for δ > 1. In
// each, the costs are the coefficients of the first row raised, so all elements
// become tight at once and the greedy takes them in order.
var extremalFamilies = []Family{
	{
		Name: "tight-chain", Application: "explicit", Origin: Tight,
		Summary: "rows that form a chain, b = 2, and cost/OPT near 2δ+a for any δ",
		Params: []Param{
			intParam("delta", 2, 1, 100, "δ"),
			intParam("n", 20, 1, 500, "elements that are taken twice"),
			intParam("a", 0, 0, 1, "1 adds a negative rank, and one element"),
			intParam("big", 1000, 2, maxBig, "the least coefficient"),
		},
		build: tightChain,
	},
	{
		Name: "tight-product-delta", Application: "product", Origin: Tight,
		Summary: "a product system with cost/OPT near k(δ+1) for any δ",
		Params: []Param{
			intParam("k", 2, 1, 16, "the witness ratio"),
			intParam("delta", 2, 1, 8, "δ, up to 1/big"),
			intParam("big", 100, 2, maxBig, "the least coefficient"),
		},
		build: tightProductDelta,
	},
	{
		Name: "tight-windows", Application: "set-cover", Origin: Tight,
		Summary: "sliding windows with cost/OPT = δ − δ(δ−1)/2n, which the clean-up mends",
		Params: []Param{
			intParam("delta", 4, 1, 100, "the width of a window"),
			intParam("n", 12, 1, 100_000, "sets, and members to cover"),
		},
		build: tightWindows,
	},
	{
		Name: "nested-boolean", Application: "explicit", Origin: Tight,
		Summary: "a Boolean lattice in integers, b = 2, a = 0, and cost/dual near f(δ) = δ + 2 ln 2",
		Params: []Param{
			intParam("delta", 2, 2, 100, "δ"),
			intParam("n", 8, 2, 1000, "elements"),
		},
		build: nestedBoolean,
	},
	{
		Name: "tight-boolean", Application: "explicit", Origin: Tight,
		Summary: "a Boolean lattice, b = 2, and cost/OPT near its exact factor f(δ)+a",
		Params: []Param{
			anyDelta,
			intParam("n", 6, 3, 1000, "elements; at least 3δ"),
			intParam("a", 0, 0, 1, "1 adds a negative rank"),
		},
		build: tightBoolean,
	},
}

var anyDelta = Param{"delta", "δ, which may be a fraction", rat.Int(2), rat.Int(1), rat.Int(100), false}

// suffix returns {first, …, n−1}.
func suffix(first, n int) solver.Set { return solver.FullSet(n).Minus(solver.FullSet(first)) }

// tightChain has the rows {i, …, n−1}. Each step lowers the rank by w+1 with an
// element of coefficient w, so the greedy takes it twice, and δ−1 rows further up
// its coefficient has grown to δw. P4 says nothing on a chain, and P5 allows that
// growth. With a = 1 a last element alone is a solution, yet is taken as well.
func tightChain(a args, _ *rand.Rand) (solver.Problem, error) {
	delta, n, extra, w := a.int("delta"), a.int("n"), a.int("a"), a.int64("big")
	rank := func(i int) rat.Rat { return rat.Int(int64(n-i)*(w+1) + int64(extra)) }
	p := &explicit.System{Rows: explicit.NewRows(n + extra)}
	for i := range n + extra {
		row := make([]rat.Rat, n, n+1)
		for e := i; e < n; e++ {
			row[e] = rat.Int(w * int64(min(delta, e-i+1)))
		}
		row = append(row, rank(0))[:n+extra]
		if err := p.Rows.Add(row, rank(i)); err != nil {
			return nil, err
		}
		if i == 0 {
			for _, coef := range row {
				p.Cost = append(p.Cost, coef.Quo(rat.Int(w)))
			}
		}
	}
	return p, p.Rows.Add(make([]rat.Rat, n+extra), rat.Int(int64(-extra)))
}

// tightProductDelta has k groups of δ+1 items and one more item z, all of unit
// cost. Each group is a knapsack with weights w and demand δw+1, which needs all
// its items or z. A further system, raised first, is met by any one item.
func tightProductDelta(a args, _ *rand.Rand) (solver.Problem, error) {
	k, delta, w := a.int("k"), a.int("delta"), a.int64("big")
	z, demand := k*(delta+1), int64(delta)*w+1
	all := solver.FullSet(z + 1)
	v := &solver.View{
		Cost: ones(z + 1), Product: true,
		Priority: func(u int, _ solver.Set) int { return firstSetFirst(u) },
		Systems: []solver.System{solver.Symmetric{Support: all, A: rat.Int(demand), R: func(size int) rat.Rat {
			return rat.Int(demand * int64(size-z))
		}}},
	}
	weight := func(e int) int64 {
		if e == z {
			return demand
		}
		return w
	}
	for g := range k {
		group := suffix(g*(delta+1), (g+1)*(delta+1)).With(z)
		v.Systems = append(v.Systems, solver.Boolean{
			Support: group,
			A:       func(_ solver.Set, e int) rat.Rat { return rat.Int(weight(e)) },
			R: func(s solver.Set) rat.Rat {
				left := demand
				for e := range group.Minus(s).All() {
					left -= weight(e)
				}
				return rat.Int(left)
			},
		})
	}
	return &explicit.Oracle{Of: v}, nil
}

// tightWindows has the sets {e−δ+1, …, e}, cut off at 0, each at the cost of its
// size. Every set adds one member, so the greedy takes all; every δ-th would do.
func tightWindows(a args, _ *rand.Rand) (solver.Problem, error) {
	p := &setcover.Problem{Elements: a.int("n")}
	members := make([]int32, p.Elements)
	for e := range members {
		members[e] = int32(e)
		window := members[max(0, e+1-a.int("delta")) : e+1 : e+1]
		p.Sets, p.Cost = append(p.Sets, window), append(p.Cost, rat.Int(int64(len(window))))
	}
	return p, nil
}

// nestedBoolean gives a set the rank of the longest row {i, …, n−1} inside it.
// An element is taken once or twice, whichever loads the top row more. If twice,
// P4 lets its coefficient grow only in proportion to the rank, which is what keeps
// a Boolean lattice below the 2δ of a chain.
func nestedBoolean(a args, _ *rand.Rand) (solver.Problem, error) {
	delta, n := rat.Int(a.int64("delta")), a.int("n")
	// An element taken once adds δ times its drop only if the drops before it sum
	// to that much. So drops start small and grow by δ/(δ−1), up to a common size.
	const unit = 1_000_000
	growth := delta.Quo(delta.Sub(rat.Int(1)))
	ramp := min(n/2, 3*a.int("delta"))
	rank := make([]rat.Rat, n+1)
	for e, drop := n-1, rat.Int(unit); e >= 0; e-- {
		if e < ramp {
			drop = drop.Quo(growth).Ceil()
		}
		rank[e] = rank[e+1].Add(drop)
	}
	coef := func(i, e int, twice bool) rat.Rat {
		drop := rank[e].Sub(rank[e+1])
		if !twice {
			return drop.Mul(delta)
		}
		return drop.Sub(rat.Int(1)).Mul(rat.Min(delta, rank[min(i, e)].Quo(rank[e])))
	}
	twice, cost := make([]bool, n), make([]rat.Rat, n)
	for e := range n {
		marginal := rank[0].Sub(rank[e+1])
		twice[e] = rat.Min(marginal, coef(0, e, false)).Less(coef(0, e, true).Mul(rat.Int(2)))
		cost[e] = rat.Min(marginal, coef(0, e, twice[e]))
	}
	return &explicit.Oracle{Of: &solver.View{Cost: cost, Systems: []solver.System{solver.Nested{
		Size: n,
		R:    func(height int) rat.Rat { return rank[n-height] },
		A:    func(height, e int) rat.Rat { return coef(n-height, e, twice[e]) },
	}}}}, nil
}

// tightBoolean is the family of Theorem B in docs/theory.md, with ε = 1/1000 and η = 0.
// The theorem's element m has the index n−m, so that the highest wins ties. Every step
// lowers the rank by 1. An element up to 2n/δ is taken twice, and its coefficient grows
// as fast as P4 allows; a higher one is taken once, and weighs δ.
func tightBoolean(a args, _ *rand.Rand) (solver.Problem, error) {
	delta, n, negative := a["delta"], a.int("n"), a.int("a") == 1
	if a["n"].Less(delta.Mul(rat.Int(3))) {
		return nil, fmt.Errorf("n=%d: it must be at least 3·delta = %s", n, FormatValue(delta.Mul(rat.Int(3))))
	}
	const inverse = 1000 // of ε
	lastDouble, _ := rat.Int(int64(2 * n)).Quo(delta).Floor().Int64()
	sys := solver.Nested{
		Size: n,
		R: func(height int) rat.Rat {
			if height == 0 && negative {
				return rat.Frac(-1, inverse)
			}
			return rat.Int(int64(height))
		},
		A: func(height, e int) rat.Rat {
			switch m := int64(n - e); {
			case m == 1 && negative:
				return rat.Int(int64(n + 1))
			case m == 1:
				return rat.Int(1)
			case m <= lastDouble:
				growth := rat.Frac(max(int64(height), m)*inverse+1, m*inverse+1)
				return rat.Min(delta, growth).Mul(rat.Frac(inverse-1, inverse))
			}
			return delta
		},
	}
	return &explicit.Oracle{Of: topRowCosts(sys)}, nil
}

// topRowCosts returns a system whose costs are the top row of its truncation.
func topRowCosts(sys solver.System) *solver.View {
	top := sys.Top()
	cost := make([]rat.Rat, top.Len())
	for e := range cost {
		cost[e] = solver.Truncated(sys, top, e)
	}
	return &solver.View{Cost: cost, Systems: []solver.System{sys}}
}
