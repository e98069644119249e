package generators

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

var explicitFamilies = []Family{
	{
		Name: "linear-gap", Application: "explicit", Origin: Paper,
		Summary: "a truncation whose integrality gap grows linearly in n",
		Params:  []Param{intParam("n", 8, 2, 512, "elements; an even number")},
		build:   linearGap,
	},
	{
		Name: "k-tight", Application: "product", Origin: Paper,
		Summary: "a binary product system whose dual is k times too low",
		Params:  []Param{intParam("k", 4, 1, 256, "elements, and the witness ratio")},
		build:   kTight,
	},
	{
		Name: "cleanup-star", Application: "product", Origin: Paper,
		Summary: "the cuts of a star, where the clean-up saves a factor of (n+1)/2",
		Params:  []Param{intParam("n", 6, 1, 13, "edges")},
		build:   cleanupStar,
	},
	{
		Name: "tight-three", Application: "explicit", Origin: Tight,
		Summary: "δ = 1, b = 2, a = 1, and cost/OPT near bδ+a = 3",
		Params:  []Param{intParam("big", 100, 2, maxBig, "the first element's coefficient")},
		build:   tightThree,
	},
	{
		Name: "tight-product", Application: "product", Origin: Tight,
		Summary: "a binary product system with cost/OPT near k",
		Params: []Param{
			intParam("k", 4, 1, 256, "the witness ratio"),
			intParam("big", 100, 2, maxBig, "the cost of the k dear elements"),
		},
		build: tightProduct,
	},
}

// linearGap has a = 2ⁿ, r(S) = 2^|S| − 2^(n/2) and unit costs.
func linearGap(a args, _ *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	if n%2 != 0 {
		return nil, errors.New("n must be even")
	}
	power := func(k int) rat.Rat { return rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(k))) }
	ranks := make([]rat.Rat, n+1)
	for size := range ranks {
		ranks[size] = power(size).Sub(power(n / 2))
	}
	sys := solver.Symmetric{Support: solver.FullSet(n), A: power(n), R: func(size int) rat.Rat { return ranks[size] }}
	return &explicit.Oracle{Of: &solver.View{Cost: ones(n), Systems: []solver.System{sys}}}, nil
}

// hitting returns the product that asks for an element of each set, and raises
// the sets of highest priority first.
func hitting(cost []rat.Rat, sets []solver.Set, priority func(u int) int) solver.Problem {
	v := &solver.View{Cost: cost, Product: true, Priority: func(u int, _ solver.Set) int { return priority(u) }}
	for _, s := range sets {
		v.Systems = append(v.Systems, solver.Hit(s))
	}
	return &explicit.Oracle{Of: v}
}

// firstSetFirst puts set 0 before all others.
func firstSetFirst(u int) int { return 1 - min(u, 1) }

// kTight has 𝒰 = {E} and all singletons, with unit costs.
func kTight(a args, _ *rand.Rand) (solver.Problem, error) {
	k := a.int("k")
	sets := []solver.Set{solver.FullSet(k)}
	for e := range k {
		sets = append(sets, solver.SetOf(e))
	}
	return hitting(ones(k), sets, firstSetFirst), nil
}

// cleanupStar has the s-t cuts of a star with centre s, whose i-th edge costs i
// and whose last edge ends in t. The cut nearest to s is raised first.
func cleanupStar(a args, _ *rand.Rand) (solver.Problem, error) {
	n := a.int("n")
	cost := make([]rat.Rat, n)
	cuts := []solver.Set{solver.SetOf(n - 1)}
	for e := range n {
		cost[e] = rat.Int(int64(e + 1))
		if e < n-1 {
			for _, cut := range cuts {
				cuts = append(cuts, cut.With(e))
			}
		}
	}
	return hitting(cost, cuts, func(u int) int { return cuts[u].Len() }), nil
}

// tightThree makes the greedy round one element up to two copies and then take
// the other, which alone is a solution.
func tightThree(a args, _ *rand.Rand) (solver.Problem, error) {
	w := a.int64("big")
	coefs := rat.Ints(w, w+2)
	ranks := map[solver.Set]int64{{}: -w - 1, solver.SetOf(0): 0, solver.SetOf(1): 1, solver.FullSet(2): w + 2}
	return explicit.FromView(&solver.View{Cost: rat.Ints(w, w+3), Systems: []solver.System{solver.Boolean{
		Support: solver.FullSet(2),
		R:       func(s solver.Set) rat.Rat { return rat.Int(ranks[s]) },
		A:       func(_ solver.Set, e int) rat.Rat { return coefs[e] },
	}}})
}

// tightProduct has k dear elements X and a cheap one z, with 𝒰 = {X} and all
// {i, z}. Raising X first makes all of X tight before z is looked at.
func tightProduct(a args, _ *rand.Rand) (solver.Problem, error) {
	k := a.int("k")
	sets := []solver.Set{solver.FullSet(k)}
	for e := range k {
		sets = append(sets, solver.SetOf(e, k))
	}
	return hitting(append(slices.Repeat([]rat.Rat{a["big"]}, k), rat.Int(1)), sets, firstSetFirst), nil
}
