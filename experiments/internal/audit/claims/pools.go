package claims

import (
	"fmt"
	"math/rand/v2"

	"pdcover/generators"
	"pdcover/generators/sample"
	"pdcover/solver"
	"pdcover/solver/steiner"
)

// pool is a set of kinds of instance, one bit each.
type pool uint32

const (
	systems  pool = 1 << iota // listed systems, with or without P5
	products                  // listed products, with or without P5
	damaged                   // listed systems that may break any property
	printedP1
	integerRanks // contra-polymatroids and their intersections
	fractionalRanks
	knapsacks
	covers
	flows
	precedences
	forests
	printedForests // Steiner instances as products, with the printed order
	multicuts
	knapsackGaps
	linearGaps
	deltaTights
	cleanupStars
	kTights

	// listed are the pools in which corners are counted.
	listed = systems | products | damaged | printedP1
)

// specimen is an instance, and where it comes from.
type specimen struct {
	problem solver.Problem
	on      pool
	origin  string
	random  bool
}

// source draws the random instances of a pool.
type source struct {
	name        string
	on          pool
	quick, full int // how many
	draw        func(rng *rand.Rand) (p solver.Problem, origin string, err error)
}

// sources returns the random instances of the audit. They are small, because most
// statements range over all rows or all pairs of rows, and because a statement that
// fails at all tends to fail on few elements.
func sources() []source {
	deltas := []int{1, 2, 3, 4, 8}
	sizes := func(low, high int) []int {
		var list []int
		for n := low; n <= high; n++ {
			list = append(list, n)
		}
		return list
	}
	n := func(high int) choice { return choice{"n", sizes(4, high)} }
	ranks := func(denominators ...int) []drawer {
		d := choice{"denominator", denominators}
		return []drawer{
			family("polymatroid-random", choice{"n", sizes(2, 6)}, d),
			family("intersection-random", choice{"n", sizes(2, 6)}, d, choice{"p", sizes(2, 4)}),
		}
	}
	weights, copies := choice{"range", []int{4, 30, 1000}}, choice{"copies", []int{2, 3}}
	forest := choice{"forest", []int{0, 1}}
	graphs := oneOf(family("steiner-random", n(9), forest), family("steiner-grid", n(9), forest), family("steiner-equal", n(9), forest))
	return []source{
		{"systems", systems, 600, 12_000, family("system-random", choice{"n", []int{1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6}}, choice{"delta", deltas})},
		{"systems-p4", systems, 800, 8000, withoutP5(deltas, 0)},
		{"products", products, 500, 10_000, family("product-random", choice{"n", sizes(1, 5)}, choice{"delta", deltas}, choice{"p", sizes(1, 4)})},
		{"products-p4", products, 300, 3000, withoutP5(deltas, 3)},
		{"damaged", damaged, 1000, 20_000, damage},
		{"integer-ranks", integerRanks, 60, 1000, oneOf(ranks(1)...)},
		{"fractional-ranks", fractionalRanks, 60, 1000, oneOf(ranks(2, 3)...)},
		{"knapsacks", knapsacks, 50, 1000, oneOf(
			family("knapsack-uncorrelated", n(8), weights), family("knapsack-correlated", n(8), weights), family("knapsack-subset-sum", n(8), weights),
			family("knapsack-copies", n(5), weights, copies), family("knapsack-convex", n(5), weights, copies))},
		{"covers", covers, 30, 500, oneOf(
			family("cover-sparse", n(7), choice{"delta", sizes(1, 4)}), family("cover-dense", n(7)), family("vertex-cover", n(7)))},
		{"flows", flows, 40, 1000, oneOf(family("flow-random", n(9), choice{"k", sizes(1, 3)}, weights), family("flow-equal", n(9), choice{"k", sizes(1, 3)}))},
		{"precedences", precedences, 30, 500, family("precedence-layered", n(8), choice{"w", sizes(1, 4)}, choice{"demands", sizes(1, 3)})},
		{"forests", forests, 30, 500, graphs},
		{"printed-forests", printedForests, 10, 100, asPrinted(graphs)},
		{"multicuts", multicuts, 30, 500, oneOf(family("multicut-deep", n(9)), family("multicut-bushy", n(9)), family("multicut-star", n(9)))},
	}
}

type drawer = func(rng *rand.Rand) (p solver.Problem, origin string, err error)

// choice lists the values that a parameter of a family is drawn from.
type choice struct {
	name   string
	values []int
}

func pick[T any](rng *rand.Rand, list []T) T { return list[rng.IntN(len(list))] }

func oneOf(drawers ...drawer) drawer {
	return func(rng *rand.Rand) (solver.Problem, string, error) { return pick(rng, drawers)(rng) }
}

func family(name string, choices ...choice) drawer {
	return func(rng *rand.Rand) (solver.Problem, string, error) {
		params := ""
		for _, c := range choices {
			params += fmt.Sprintf(" %s=%d", c.name, pick(rng, c.values))
		}
		seed := uint64(rng.Uint32())
		p, err := generators.Generate(name, params, seed)
		return p, fmt.Sprintf("%s%s, seed %d", name, params, seed), err
	}
}

// withoutP5 draws with the paper's four properties only: a system, or a product of
// up to the given number of systems.
func withoutP5(deltas []int, systems int) drawer {
	return func(rng *rand.Rand) (solver.Problem, string, error) {
		o := sample.Options{Elements: 3 + rng.IntN(3), Delta: pick(rng, deltas[1:]), WithoutP5: true}
		origin := "a random system with P1–P4"
		if systems > 0 {
			o.Systems, origin = 1+rng.IntN(systems), "a random product with P1–P4"
		}
		in, err := sample.Draw(rng, o)
		if err != nil {
			return nil, origin, err
		}
		p, err := in.Problem()
		return p, origin, err
	}
}

func damage(rng *rand.Rand) (solver.Problem, string, error) {
	const origin = "a random system with one change"
	in, err := sample.Draw(rng, sample.Options{Elements: 2 + rng.IntN(2), Delta: 1 + rng.IntN(3)})
	if err != nil {
		return nil, origin, err
	}
	p, err := sample.Damage(rng, in).Problem()
	return p, origin, err
}

func asPrinted(graphs drawer) drawer {
	return func(rng *rand.Rand) (solver.Problem, string, error) {
		p, origin, err := graphs(rng)
		if graph, ok := p.(*steiner.Problem); ok {
			p = printedSteiner(graph)
		}
		return p, origin, err
	}
}
