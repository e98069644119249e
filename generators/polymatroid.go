package generators

import (
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

var polymatroidFamilies = []Family{
	{
		Name: "tight-intersection", Application: "intersection", Origin: Tight,
		Summary: "one cheap element could serve all functions but the first: cost/OPT tends to p",
		Params: []Param{
			intParam("p", 3, 2, 1000, "number of rank functions"),
			intParam("big", 100, 1, maxBig, "the cost of the p dear elements, and the value of a term"),
		},
		build: tightIntersection,
	},
	{
		Name: "polymatroid-random", Application: "contra-polymatroid", Origin: Random,
		Summary: "n terms of up to three elements, with values from 1 to 9 and costs from 1 to 100",
		Params:  []Param{intParam("n", 8, 1, maxElements, "number of elements"), denominatorParam},
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			return randomTerms(a, 1, a.int("n"), rng)
		},
	},
	{
		Name: "intersection-random", Application: "intersection", Origin: Random,
		Summary: "p functions like that of polymatroid-random, with n/2 terms each",
		Params: []Param{
			intParam("n", 8, 1, maxElements, "number of elements"),
			intParam("p", 2, 1, 1000, "number of rank functions"),
			denominatorParam,
		},
		build: func(a args, rng *rand.Rand) (solver.Problem, error) {
			return randomTerms(a, a.int("p"), (a.int("n")+1)/2, rng)
		},
	},
}

var denominatorParam = intParam("denominator", 1, 1, 1000, "divides the values; above 1 the ranks are fractional")

// tightIntersection has dear elements 0 to p−1 and the cheap element p. The first
// function has the largest rank, so all the dear elements are tight before the cheap
// one carries any load.
func tightIntersection(a args, _ *rand.Rand) (solver.Problem, error) {
	count, big := int32(a.int("p")), a["big"]
	dear := make([]int32, count)
	p := &polymatroid.Problem{
		Cost:  append(slices.Repeat([]rat.Rat{big}, len(dear)), rat.Int(1)),
		Ranks: []polymatroid.Rank{polymatroid.Terms{{Set: []int32{0}, Value: big}, {Set: dear, Value: rat.Int(1)}}},
	}
	for j := int32(1); j < count; j++ {
		dear[j] = j
		p.Ranks = append(p.Ranks, polymatroid.Terms{{Set: []int32{j, count}, Value: big}})
	}
	return p, nil
}

// randomTerms makes one term in seven a singleton, which forces its element and leaves
// the greedy no choice. The others have two or three elements.
func randomTerms(a args, functions, count int, rng *rand.Rand) (solver.Problem, error) {
	const largest = 3
	n := a.int("n")
	if err := checkListEntries(functions*count, largest); err != nil {
		return nil, err
	}
	p := &polymatroid.Problem{Cost: uniform(rng, n, 1, 100)}
	for range functions {
		terms, storage := make(polymatroid.Terms, count), make([]int32, count*largest)
		for i := range terms {
			size := min(1+(rng.IntN(7)+2)/3, n)
			terms[i].Set = fillDistinct(storage[i*largest:i*largest:i*largest+size], size, n, rng)
			terms[i].Value = rat.Int(1 + rng.Int64N(9)).Quo(a["denominator"])
		}
		p.Ranks = append(p.Ranks, terms)
	}
	return p, nil
}
