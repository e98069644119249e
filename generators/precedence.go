package generators

import (
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/precedence"
)

var precedenceFamilies = []Family{
	{
		Name: "tight-precedence", Application: "precedence-knapsack", Origin: Tight,
		Summary: "w dear sources hide one cheap, heavy element: cost/OPT tends to w",
		Params: []Param{
			intParam("w", 4, 1, maxElements, "width"),
			intParam("big", 100, 1, maxBig, "the cost of a source"),
		},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			w := a.int("w")
			return &precedence.Problem{
				Cost:    append(slices.Repeat([]rat.Rat{a["big"]}, w), rat.Int(1)),
				Weights: [][]rat.Rat{append(ones(w), a["w"])},
				Demands: []rat.Rat{a["w"]},
				Arcs:    [][2]int32{{0, int32(w)}},
			}, nil
		},
	},
	{
		Name: "precedence-layered", Application: "precedence-knapsack", Origin: Random,
		Summary: "layers of w elements, each after the one above it and sometimes another; costs and weights from 1 to 100",
		Params: []Param{
			intParam("n", 20, 1, maxElements, "number of elements"),
			intParam("w", 4, 1, maxElements, "width, if it is at most n"),
			intParam("demands", 1, 1, 1000, "number of demands"),
			shareParam("share", rat.Frac(1, 2), "each demand, as a share of the total weight"),
		},
		build: layeredOrder,
	},
	{
		Name: "precedence-chain", Application: "precedence-knapsack", Origin: Stress,
		Summary: "one chain of all the elements",
		Params:  []Param{intParam("n", 20, 1, maxElements, "number of elements")},
		build:   treeOrder(func(e int32) int32 { return e - 1 }),
	},
	{
		Name: "precedence-star", Application: "precedence-knapsack", Origin: Stress,
		Summary: "one element before all the others, so that the front is huge",
		Params:  []Param{intParam("n", 20, 1, maxElements, "number of elements")},
		build:   treeOrder(func(int32) int32 { return 0 }),
	},
}

// weightedOrder gives an order random costs and weights.
func weightedOrder(n int, arcs [][2]int32, demands int, share rat.Rat, rng *rand.Rand) *precedence.Problem {
	p := &precedence.Problem{Cost: uniform(rng, n, 1, 100), Arcs: arcs}
	for range demands {
		weights := uniform(rng, n, 1, 100)
		p.Weights, p.Demands = append(p.Weights, weights), append(p.Demands, rat.Sum(weights).Mul(share).Ceil())
	}
	return p
}

// layeredOrder has width min(n, w): the first layer is an antichain, and the
// columns are chains that hold every element.
func layeredOrder(a args, rng *rand.Rand) (solver.Problem, error) {
	n, w := a.int("n"), a.int("w")
	if err := checkListEntries(n, a.int("demands")); err != nil {
		return nil, err
	}
	var arcs [][2]int32
	for e := w; e < n; e++ {
		arcs = append(arcs, [2]int32{int32(e - w), int32(e)})
	}
	for e := w; e < n; e++ {
		if other := (e/w-1)*w + rng.IntN(w); other != e-w && rng.IntN(2) == 0 {
			arcs = append(arcs, [2]int32{int32(other), int32(e)})
		}
	}
	return weightedOrder(n, arcs, a.int("demands"), a["share"], rng), nil
}

// treeOrder builds the order in which each element but the first follows its parent.
func treeOrder(parent func(e int32) int32) func(args, *rand.Rand) (solver.Problem, error) {
	return func(a args, rng *rand.Rand) (solver.Problem, error) {
		arcs := make([][2]int32, a.int("n")-1)
		for k := range int32(len(arcs)) {
			arcs[k] = [2]int32{parent(k + 1), k + 1}
		}
		return weightedOrder(a.int("n"), arcs, 1, rat.Frac(1, 2), rng), nil
	}
}
