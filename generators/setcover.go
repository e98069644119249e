package generators

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"pdcover/internal/arith"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

var setCoverFamilies = []Family{
	{
		Name: "delta-tight", Application: "set-cover", Origin: Paper,
		Summary: "n sets share δ−1 elements and have one each of their own: cost/dual tends to δ",
		Params: []Param{
			intParam("delta", 4, 1, 10_000, "size of each set"),
			intParam("n", 4, 1, maxElements, "number of sets"),
		},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) { return sunflower(a.int("delta"), a.int("n"), nil) },
	},
	{
		Name: "tight-delta", Application: "set-cover", Origin: Tight,
		Summary: "delta-tight with a cheap singleton for each set's own element: cost/OPT tends to δ",
		Params: []Param{
			intParam("delta", 4, 1, 10_000, "size of each large set"),
			intParam("n", 5, 1, maxElements/2, "number of large sets"),
			intParam("big", 100, 1, maxBig, "a singleton costs 1 + 1/big"),
		},
		build: func(a args, _ *rand.Rand) (solver.Problem, error) {
			return sunflower(a.int("delta"), a.int("n"), new(a["big"].Add(rat.Int(1)).Quo(a["big"])))
		},
	},
	{
		Name: "chvatal-tight", Application: "set-cover", Origin: Rival,
		Summary: "n singletons and one set of everything, where Chvátal's greedy pays 1 + 1/2 + … + 1/n times OPT, nearly",
		Params:  []Param{intParam("n", 10, 1, 10_000, "size of the ground set")},
		build:   chvatalTight,
	},
	{
		Name: "cover-sparse", Application: "set-cover", Origin: Random,
		Summary: "sets of δ random elements, with costs from 1 to 100",
		Params:  sparseCoverParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			return sparseCover(a, func(n int) []rat.Rat { return uniform(rng, n, 1, 100) }, rng)
		},
	},
	{
		Name: "cover-dense", Application: "set-cover", Origin: Random,
		Summary: "each set holds each element with a given probability; costs from 1 to 100",
		Params: []Param{
			intParam("n", 20, 1, maxElements, "number of sets"),
			shareParam("density", rat.Frac(3, 10), "probability that a set holds an element"),
			intParam("ground", 0, 0, maxElements, "size of the ground set; 0 means n, but at most 200"),
		},
		build: denseCover,
	},
	{
		Name: "vertex-cover", Application: "set-cover", Origin: Random,
		Summary: "vertex cover of a random multigraph, with costs from 1 to 100",
		Params: []Param{
			intParam("n", 20, 2, maxElements, "number of vertices"),
			intParam("degree", 4, 1, 1000, "mean degree"),
		},
		build: randomVertexCover,
	},
	{
		Name: "cover-equal", Application: "set-cover", Origin: Stress,
		Summary: "cover-sparse with unit costs, so that every set starts in one tie",
		Params:  sparseCoverParams,
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			return sparseCover(a, ones, rng)
		},
	},
}

var sparseCoverParams = []Param{
	intParam("n", 20, 1, maxElements, "number of sets"),
	intParam("delta", 8, 1, 10_000, "size of each set"),
	intParam("ground", 0, 0, maxElements, "size of the ground set, from delta to n·delta; 0 means n+delta−1"),
}

// sunflower returns the paper's set cover whose dual is poor: n sets of cost δ with
// a common core. With a cost for singletons, it adds one for each petal.
func sunflower(delta, n int, singleton *rat.Rat) (solver.Problem, error) {
	if err := checkListEntries(n, delta); err != nil {
		return nil, err
	}
	core := make([]int32, delta-1)
	for i := range core {
		core[i] = int32(i)
	}
	p := &setcover.Problem{Elements: len(core) + n}
	for i := range n {
		p.Sets = append(p.Sets, append(slices.Clip(core), int32(len(core)+i)))
		p.Cost = append(p.Cost, rat.Int(int64(delta)))
	}
	for i := 0; singleton != nil && i < n; i++ {
		p.Sets = append(p.Sets, []int32{int32(len(core) + i)})
		p.Cost = append(p.Cost, *singleton)
	}
	return p, nil
}

// chvatalTight has the singletons {i−1} at cost 1/i, and last the whole ground set at
// 1 + 1/1000. With i members left, that set costs a little more for each than the
// cheapest singleton. Up to n = 22 the costs are scaled to integers.
func chvatalTight(a args, _ *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	p := &setcover.Problem{Elements: n}
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
		p.Sets = append(p.Sets, []int32{int32(i)})
		p.Cost = append(p.Cost, rat.Frac(1, int64(i+1)))
	}
	p.Sets = append(p.Sets, all)
	p.Cost = append(p.Cost, rat.Frac(1001, 1000))

	const maxScale = 10_000_000_000
	var unit rat.Rat
	for _, c := range p.Cost {
		if unit = arith.GCD(unit, c); unit.Less(rat.Frac(1, maxScale)) {
			return p, nil
		}
	}
	for j, c := range p.Cost {
		p.Cost[j] = c.Quo(unit)
	}
	return p, nil
}

// sparseCover deals the ground set out among the sets, so that there is a cover,
// and fills each set up at random.
func sparseCover(a args, costs func(n int) []rat.Rat, rng *rand.Rand) (solver.Problem, error) {
	n, delta, ground := a.int("n"), a.int("delta"), a.int("ground")
	if err := checkListEntries(n, delta); err != nil {
		return nil, err
	}
	if ground == 0 {
		ground = n + delta - 1
	}
	if ground < delta || ground > n*delta {
		return nil, fmt.Errorf("ground=%d: it must lie between delta=%d and n·delta=%d", ground, delta, n*delta)
	}
	p := &setcover.Problem{Cost: costs(n), Sets: make([][]int32, n), Elements: ground}
	storage, deck := make([]int32, n*delta), rng.Perm(ground)
	for j := range p.Sets {
		set := storage[j*delta : j*delta : (j+1)*delta]
		for k := j; k < ground; k += n {
			set = append(set, int32(deck[k]))
		}
		p.Sets[j] = fillDistinct(set, delta, ground, rng)
	}
	return p, nil
}

// denseCover also puts each element in one random set, so that there is a cover.
func denseCover(a args, rng *rand.Rand) (solver.Problem, error) {
	n, ground, density := a.int("n"), a.int("ground"), a["density"].Float64()
	if ground == 0 {
		ground = min(n, 200)
	}
	if err := checkListEntries(n, ground); err != nil {
		return nil, err
	}
	p := &setcover.Problem{Cost: uniform(rng, n, 1, 100), Sets: make([][]int32, n), Elements: ground}
	for i := range int32(ground) {
		planted := rng.IntN(n)
		for j := range p.Sets {
			if rng.Float64() < density || j == planted {
				p.Sets[j] = append(p.Sets[j], i)
			}
		}
	}
	return p, nil
}

func randomVertexCover(a args, rng *rand.Rand) (solver.Problem, error) {
	n, degree := a.int("n"), a.int("degree")
	if err := checkListEntries(n, degree); err != nil {
		return nil, err
	}
	edges := make([][2]int32, n*degree/2)
	for k := range edges {
		u := rng.IntN(n)
		edges[k] = [2]int32{int32(u), int32((u + 1 + rng.IntN(n-1)) % n)}
	}
	return setcover.VertexCover(uniform(rng, n, 1, 100), edges)
}
