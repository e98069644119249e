package generators

import (
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
)

// flowParams has the default of the longest item as its argument.
func flowParams(length int64) []Param {
	return []Param{
		itemsParam,
		intParam("k", 1, 1, 64, "number of paths, and the most through one edge"),
		intParam("length", length, 0, maxElements, "most edges of an item; 0 means a whole path"),
		weightRangeParam,
	}
}

var bigDemandParam = intParam("big", 1000, 3, maxBig, "the demand of a side edge")

var flowCoverFamilies = []Family{
	{
		Name: "tight-flow", Application: "flow-cover", Origin: Tight,
		Summary: "the greedy takes four items where one covers all three edges: cost/OPT tends to 4",
		Params:  []Param{bigDemandParam},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			r := a.int64("big")
			p := sharedMiddle(1, r)
			addItem(p, flowcover.Item{From: 0, To: 2}, r+1, r+2)
			return p, nil
		},
	},
	{
		Name: "tight-flow-lines", Application: "flow-cover", Origin: Tight,
		Summary: "k paths of three edges share their middle: cost/OPT tends to 4k",
		Params:  []Param{intParam("k", 2, 1, 100_000, "number of paths"), bigDemandParam},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			r := a.int64("big")
			p := sharedMiddle(a.int("k"), r)
			for path := range int32(len(p.Paths)) {
				addItem(p, flowcover.Item{Path: path, From: 0, To: 0}, r, 1)
				addItem(p, flowcover.Item{Path: path, From: 2, To: 2}, r, 1)
			}
			addItem(p, flowcover.Item{From: 1, To: 1}, r+1, r+2)
			return p, nil
		},
	},
	{
		Name: "flow-random", Application: "flow-cover", Origin: Random,
		Summary: "short random items on k paths that share about half their edges; each demand is a random share of its supply",
		Params:  flowParams(8),
		build:   randomFlow,
	},
	{
		Name: "flow-long", Application: "flow-cover", Origin: Stress,
		Summary: "flow-random with both ends of an item anywhere on its path",
		Params:  flowParams(0),
		build:   randomFlow,
	},
	{
		Name: "flow-equal", Application: "flow-cover", Origin: Stress,
		Summary: "flow-random with unit costs and nearly all demands equal, so that most edges are raised at once",
		Params:  flowParams(8),
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			p, supply := randomSupply(a, rng)
			p.Cost = ones(p.Size())
			demand := rat.Sum(supply).Quo(rat.Int(int64(2 * len(supply)))).Ceil()
			for _, most := range supply {
				p.Demand = append(p.Demand, rat.Min(demand, most))
			}
			return p, nil
		},
	},
}

func addItem(p *flowcover.Problem, it flowcover.Item, weight, cost int64) {
	p.Items, p.Weight, p.Cost = append(p.Items, it), append(p.Weight, rat.Int(weight)), append(p.Cost, rat.Int(cost))
}

// sharedMiddle returns k paths of three edges through edge 0, which has the demand
// r+1. Each other edge has the demand r, and two items that just miss it and reach
// over edge 0.
func sharedMiddle(k int, r int64) *flowcover.Problem {
	p := &flowcover.Problem{Demand: append(rat.Ints(r+1), slices.Repeat(rat.Ints(r), 2*k)...)}
	for path := range int32(k) {
		p.Paths = append(p.Paths, []int32{2*path + 1, 0, 2*path + 2})
		for _, from := range []int32{0, 0, 1, 1} {
			addItem(p, flowcover.Item{Path: path, From: from, To: from + 1}, r-1, r-1)
		}
	}
	return p
}

func randomFlow(a args, rng *rand.Rand) (solver.Problem, error) {
	p, supply := randomSupply(a, rng)
	for _, most := range supply {
		p.Demand = append(p.Demand, most.Mul(rat.Frac(25+rng.Int64N(36), 100)).Ceil())
	}
	return p, nil
}

// randomSupply returns an instance without its demands, and the weight that all items
// give to each edge.
func randomSupply(a args, rng *rand.Rand) (*flowcover.Problem, []rat.Rat) {
	const itemsPerPosition = 4
	n, k, most := a.int("n"), a.int("k"), a.int64("range")
	length := max(n/(itemsPerPosition*k), 3)
	p := &flowcover.Problem{Weight: uniform(rng, n, 1, most), Cost: uniform(rng, n, 1, most), Items: make([]flowcover.Item, n)}
	var edges int32
	p.Paths, edges = braid(k, length, rng)

	change := make([]rat.Rat, k*length+1)
	for e := range p.Items {
		path, from, to := rng.IntN(k), rng.IntN(length), rng.IntN(length)
		if longest := a.int("length"); longest > 0 && longest < length {
			to = min(from+rng.IntN(longest), length-1)
		}
		from, to = min(from, to), max(from, to)
		p.Items[e] = flowcover.Item{Path: int32(path), From: int32(from), To: int32(to)}
		first, end := &change[path*length+from], &change[path*length+to+1]
		*first, *end = first.Add(p.Weight[e]), end.Sub(p.Weight[e])
	}
	supply := make([]rat.Rat, edges)
	var sum rat.Rat
	for position, edge := range slices.Concat(p.Paths...) {
		sum = sum.Add(change[position])
		supply[edge] = supply[edge].Add(sum)
	}
	return p, supply
}

// braid returns k paths of the given length, and the number of their edges. They run
// side by side. In the middle all share an edge, and elsewhere each path shares the
// edge of the one before it half of the time.
func braid(k, length int, rng *rand.Rand) (paths [][]int32, edges int32) {
	paths = make([][]int32, k)
	for position := range length {
		for i := range paths {
			if i == 0 || position != length/2 && rng.IntN(2) == 0 {
				edges++
			}
			paths[i] = append(paths[i], edges-1)
		}
	}
	return paths, edges
}
