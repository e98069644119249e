package generators

import (
	"errors"
	"math/rand/v2"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// cleanupFamilies are the worst single systems known for b = 2 once the clean-up has run.
var cleanupFamilies = []Family{
	{
		Name: "tight-chain-cleanup", Application: "explicit", Origin: Tight,
		Summary: "a chain on which cost/OPT after the clean-up is near its exact factor, which grows like ln δ",
		Params:  []Param{anyDelta, intParam("n", 20, 1, 500, "elements that are taken once")},
		build:   tightChainCleanup,
	},
	{
		Name: "geometric-boolean", Application: "explicit", Origin: Tight,
		Summary: "a Boolean lattice on which the clean-up removes nothing, and cost/OPT is near 2δ·ln δ/(δ−1)",
		Params: []Param{
			{"delta", "δ, which may be a fraction", rat.Int(2), rat.Int(1), rat.Int(16), false},
			intParam("n", 4, 2, 12, "elements that are taken twice"),
		},
		build: geometricBoolean,
	},
}

// tightChainCleanup is the family of Theorem J in docs/theory.md, with the rows
// {i, …, n+1}. Each of the last n elements lowers the rank by 1, and is needed once.
// Element 1 lowers it by s, and is needed twice. Only in the top row, which element 0
// raises by (δ−1)·s, do their coefficients grow, as far as P5 allows.
func tightChainCleanup(a args, _ *rand.Rand) (solver.Problem, error) {
	delta, n := a["delta"], a.int("n")
	const inverse = 1000 // element 1 falls short of its drop by 1/inverse
	topRow := func(s rat.Rat) (row []rat.Rat, rank rat.Rat) {
		row = []rat.Rat{rat.Max(delta.Mul(s).Sub(s), rat.Frac(1, inverse)), delta.Mul(s.Sub(rat.Frac(1, inverse)))}
		for i := range int64(n) {
			above := rat.Int(i + 1)
			row = append(row, delta.Mul(s).Add(above).Quo(s.Add(above)))
		}
		return row, delta.Mul(s).Add(a["n"])
	}
	// Choose s among values about 3% apart, by the top row's load to six decimals.
	var s, worst rat.Rat
	for try := int64(1); try <= int64(inverse*n); try += try/32 + 1 {
		row, rank := topRow(rat.Int(try))
		row[0] = row[1] // the clean-up keeps no copy of element 0, and two of element 1
		var load rat.Rat
		for _, coef := range row {
			load = load.Add(coef.Mul(rat.Int(1e6)).Floor())
		}
		if ratio := load.Quo(rank); worst.Less(ratio) {
			s, worst = rat.Int(try), ratio
		}
	}
	top, rank := topRow(s)
	p := &explicit.System{Cost: top, Rows: explicit.NewRows(n + 2)}
	err := p.Rows.Add(top, rank)
	row := append([]rat.Rat{{}, s.Sub(rat.Frac(1, inverse))}, ones(n)...)
	err = errors.Join(err, p.Rows.Add(row, s.Add(a["n"])))
	for e := 1; e <= n; e++ {
		row[e] = rat.Rat{}
		err = errors.Join(err, p.Rows.Add(row, rat.Int(int64(n+1-e))))
	}
	return p, err
}

// geometricBoolean is the family of Theorem K in docs/theory.md. A row with k of the
// first n elements gives each of them a weight that grows geometrically in k, from 1 to
// δ, and its rank is the sum of the first k weights. Each element falls just short of
// its own row, and so is needed twice. Every row of positive rank also holds a last
// element, whose copies are a solution at the cost of the dual.
func geometricBoolean(a args, _ *rand.Rand) (solver.Problem, error) {
	delta, n := a["delta"], a.int("n")
	const inverse = 1000 // of the shortfall, of the last element's share, and of the step in the growth
	weight := make([]rat.Rat, n+1)
	for growth := int64(inverse); weight[n].Less(delta); growth++ {
		weight[1] = rat.Int(1)
		for k := 2; k <= n; k++ {
			weight[k] = rat.Min(delta, weight[k-1].Mul(rat.Frac(growth, inverse)))
		}
	}
	unit := rat.Sum(weight).Quo(rat.Int(inverse))
	sys := solver.Boolean{
		Support: solver.FullSet(n + 1),
		R: func(s solver.Set) rat.Rat {
			if !s.Has(n) {
				return rat.Rat{}
			}
			return rat.Sum(weight[:s.Len()]).Add(unit)
		},
		A: func(s solver.Set, e int) rat.Rat {
			if e == n {
				return unit
			}
			return weight[s.Without(n).Len()].Mul(rat.Frac(inverse-1, inverse))
		},
	}
	return explicit.FromView(topRowCosts(sys))
}
