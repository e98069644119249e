package generators

import (
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

var (
	itemsParam       = intParam("n", 20, 1, maxElements, "number of items")
	weightRangeParam = intParam("range", 1000, 1, maxBig, "largest weight")
	knapsackParams   = []Param{itemsParam, weightRangeParam, shareParam("share", rat.Frac(1, 2), "the demand, as a share of the total weight")}
)

var knapsackFamilies = []Family{
	{
		Name: "knapsack-gap", Application: "knapsack-cover", Origin: Paper,
		Summary: "two items on which the LP before truncation stays below 2 while OPT is the demand",
		Params:  []Param{intParam("demand", 10, 2, maxBig, "the demand D; the weights are D and D−1")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			d := a.int64("demand")
			return &knapsack.Problem{Cost: rat.Ints(d, 1), Weight: rat.Ints(d, d-1), Demand: rat.Int(d)}, nil
		},
	},
	{
		Name: "tight-knapsack", Application: "knapsack-cover", Origin: Tight,
		Summary: "the greedy takes two large items where a large and a small one suffice: cost/OPT tends to 2",
		Params:  []Param{intParam("big", 100, 2, maxBig, "the demand")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			n := a.int64("big")
			return &knapsack.Problem{
				Cost:   append(rat.Ints(n-1, n-1), rat.Frac(n+1, n)),
				Weight: rat.Ints(n-1, n-1, 1),
				Demand: rat.Int(n),
			}, nil
		},
	},
	{
		Name: "tight-knapsack-two", Application: "knapsack-cover", Origin: Tight,
		Summary: "the greedy takes both items where one suffices: cost/OPT tends to 2, which the clean-up mends",
		Params:  []Param{intParam("big", 100, 2, maxBig, "the demand")},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			n := a.int64("big")
			return &knapsack.Problem{Cost: rat.Ints(n-1, n+1), Weight: rat.Ints(n-1, n), Demand: rat.Int(n)}, nil
		},
	},
	{
		Name: "knapsack-uncorrelated", Application: "knapsack-cover", Origin: Random,
		Summary: "weights and costs drawn independently from 1 to range",
		Params:  knapsackParams,
		build:   func(a args, rng *rand.Rand) (solver.Problem, error) { return withShare(a, uncorrelated(a, rng)), nil },
	},
	{
		Name: "knapsack-correlated", Application: "knapsack-cover", Origin: Random,
		Summary: "strongly correlated: each cost is the weight plus a tenth of the range",
		Params:  knapsackParams,
		build: pricedKnapsack(func(a args, weight rat.Rat) rat.Rat {
			return weight.Add(rat.Int(int64(a.int("range")+9) / 10))
		}),
	},
	{
		Name: "knapsack-subset-sum", Application: "knapsack-cover", Origin: Random,
		Summary: "each cost equals the weight",
		Params:  knapsackParams,
		build:   pricedKnapsack(func(_ args, weight rat.Rat) rat.Rat { return weight }),
	},
	{
		Name: "knapsack-copies", Application: "knapsack-cover", Origin: Random,
		Summary: "knapsack-uncorrelated with a random number of copies of each item",
		Params:  append(slices.Clip(knapsackParams), intParam("copies", 5, 1, 1_000_000_000_000, "most copies of an item")),
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			p := uncorrelated(a, rng)
			p.Copies = uniform(rng, p.Size(), 1, a.int64("copies"))
			p.Demand = rat.Dot(p.Weight, p.Copies).Mul(a["share"]).Ceil()
			return p, nil
		},
	},
	{
		Name: "knapsack-convex", Application: "knapsack-cover", Origin: Random,
		Summary: "items whose copies have rising costs and falling weights",
		Params:  append(slices.Clip(knapsackParams), intParam("copies", 3, 1, 1_000_000, "most copies of an item")),
		build:   convexKnapsack,
	},
	{
		Name: "knapsack-equal", Application: "knapsack-cover", Origin: Stress,
		Summary: "random weights with unit costs",
		Params:  knapsackParams,
		build:   pricedKnapsack(func(args, rat.Rat) rat.Rat { return rat.Int(1) }),
	},
	{
		Name: "knapsack-heavy", Application: "knapsack-cover", Origin: Stress,
		Summary: "small cheap items wear the demand down, so that the large ones come to exceed it one by one",
		Params:  []Param{itemsParam},
		build:   heavyKnapsack,
	},
}

// uncorrelated returns a knapsack without its demand.
func uncorrelated(a args, rng *rand.Rand) *knapsack.Problem {
	n, most := a.int("n"), a.int64("range")
	return &knapsack.Problem{Weight: uniform(rng, n, 1, most), Cost: uniform(rng, n, 1, most)}
}

func withShare(a args, p *knapsack.Problem) *knapsack.Problem {
	p.Demand = rat.Sum(p.Weight).Mul(a["share"]).Ceil()
	return p
}

// pricedKnapsack builds knapsacks in which the weight decides the cost.
func pricedKnapsack(price func(a args, weight rat.Rat) rat.Rat) func(args, *rand.Rand) (solver.Problem, error) {
	return func(a args, rng *rand.Rand) (solver.Problem, error) {
		p := uncorrelated(a, rng)
		for e, weight := range p.Weight {
			p.Cost[e] = price(a, weight)
		}
		return withShare(a, p), nil
	}
}

func convexKnapsack(a args, rng *rand.Rand) (solver.Problem, error) {
	n, most := a.int("n"), a.int64("range")
	if err := checkListEntries(n, 2*a.int("copies")); err != nil {
		return nil, err
	}
	p := &knapsack.Problem{Cost: make([]rat.Rat, n), Weight: make([]rat.Rat, n), Marginals: make(map[int]knapsack.Marginals, n)}
	var total rat.Rat
	for e := range n {
		copies := 1 + rng.IntN(a.int("copies"))
		m := knapsack.Marginals{Cost: uniform(rng, copies, 1, most), Weight: uniform(rng, copies, 1, most)}
		slices.SortFunc(m.Cost, rat.Rat.Cmp)
		slices.SortFunc(m.Weight, func(u, v rat.Rat) int { return v.Cmp(u) })
		p.Marginals[e], total = m, total.Add(rat.Sum(m.Weight))
	}
	p.Demand = total.Mul(a["share"]).Ceil()
	return p, nil
}

// heavyKnapsack has one small item in four, which together just meet the demand.
// The others weigh up to twice the demand, and cost more for their weight.
func heavyKnapsack(a args, rng *rand.Rand) (solver.Problem, error) {
	const smallest, dearest = 10, 1000
	n := a.int("n")
	p := &knapsack.Problem{Weight: uniform(rng, n, 1, smallest), Cost: uniform(rng, n, 1, dearest)}
	for e := 0; e < n; e += 4 {
		p.Demand = p.Demand.Add(p.Weight[e])
	}
	demand, _ := p.Demand.Int64()
	for e := range n {
		if e%4 != 0 {
			weight := 1 + rng.Int64N(2*demand)
			p.Weight[e], p.Cost[e] = rat.Int(weight), rat.Int(dearest*weight+rng.Int64N(dearest))
		}
	}
	return p, nil
}
