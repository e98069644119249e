package claims

import (
	"errors"
	"fmt"

	"pdcover/generators"
	"pdcover/generators/sample"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
	"pdcover/solver/steiner"
)

// shelf collects the known instances. They are inputs only: what each shows is
// computed like anything else.
type shelf struct {
	specimens []specimen
	err       error
}

func (s *shelf) add(on pool, origin string, p solver.Problem, err error) {
	s.specimens, s.err = append(s.specimens, specimen{problem: p, on: on, origin: origin}), errors.Join(s.err, err)
}

func (s *shelf) family(on pool, name, format string, args ...any) {
	params := fmt.Sprintf(format, args...)
	p, err := generators.Generate(name, params, 0)
	s.add(on, name+" "+params, p, err)
}

// rows has a system's rows, each as its coefficients followed by its rank.
type rows [][]int64

func (s *shelf) listed(on pool, origin string, cost []int64, tables ...rows) {
	in := sample.Instance{Cost: rat.Ints(cost...), Product: on == products}
	for _, rows := range tables {
		var t sample.Table
		for _, row := range rows {
			t.Rows = append(t.Rows, sample.Row{A: rat.Ints(row[:len(cost)]...), R: rat.Int(row[len(cost)])})
		}
		in.Tables = append(in.Tables, t)
	}
	p, err := in.Problem()
	s.add(on, origin, p, err)
}

// cube returns the rows of all subsets of n elements, with one coefficient and a
// rank that depends on the size.
func cube(n int, a int64, rank func(size int64) int64) rows {
	var list rows
	for s := range 1 << n {
		row, size := make([]int64, n+1), int64(0)
		for e := range n {
			if s>>e&1 != 0 {
				row[e], size = a, size+1
			}
		}
		row[n] = rank(size)
		list = append(list, row)
	}
	return list
}

// byHand is the origin of an instance that was built to test one statement.
const byHand = "a constructed instance"

// knownSystems returns the paper's examples, and small instances aimed at single
// statements.
func knownSystems() ([]specimen, error) {
	var s shelf
	s.listed(printedP1|damaged, "the paper's example for P1", []int64{2, 1}, rows{{1, 1, 2}, {1, 0, -2}, {0, 1, 1}})
	s.listed(damaged, byHand, []int64{1, 2}, rows{{2, 1, 2}, {1, 0, 2}, {0, 1, -2}})
	s.listed(damaged, "the paper's example for P2", []int64{1, 6}, rows{{1, 1, 10}, {5, 0, 5}, {0, 5, 5}})
	s.listed(damaged, byHand, []int64{1, 2, 3}, rows{{1, 1, 1, 3}, {0, 1, 0, 2}, {0, 0, 1, 1}})
	a := rat.Frac(5, 2)
	p, err := sample.Instance{Cost: rat.Ints(5, 6), Tables: []sample.Table{{Rows: []sample.Row{
		{A: rat.Ints(5, 5), R: rat.Int(10)}, {A: []rat.Rat{a, {}}, R: rat.Int(5)}, {A: []rat.Rat{{}, a}, R: rat.Int(5)},
	}}}}.Problem()
	s.add(damaged, "the paper's example for P4", p, err)

	chain := rows{{2, 1, 2}, {1, 0, 2}}
	s.listed(systems, byHand, []int64{1, 1}, chain)
	s.listed(products, byHand, []int64{1, 1}, chain)
	s.listed(systems, byHand, []int64{1, 1}, rows{{1, 2, 3}, {1, 0, -1}, {0, 1, -1}, {0, 0, -1}})
	s.listed(systems, byHand, []int64{1, 1}, cube(2, 1, func(size int64) int64 { return 2*size - 2 }))
	s.listed(products, byHand, []int64{1, 1, 1},
		cube(3, 4, func(size int64) int64 { return 4 * (size / 3) }), cube(3, 1, func(size int64) int64 { return size }))
	s.listed(products, byHand, []int64{3, 1}, rows{{4, 0, 4}}, rows{{1, 3, 3}, {1, 0, 0}, {0, 3, 0}})
	s.listed(products, byHand, []int64{1, 1, 1}, cube(3, 2, func(size int64) int64 { return 3 * size }))

	value := rat.Frac(3, 2)
	s.add(fractionalRanks, byHand, &polymatroid.Problem{Cost: rat.Ints(2, 1), Ranks: []polymatroid.Rank{
		polymatroid.Terms{{Set: []int32{0, 1}, Value: rat.Frac(1, 2)}, {Set: []int32{0}, Value: one}},
	}}, nil)
	s.add(fractionalRanks, byHand, &polymatroid.Problem{Cost: rat.Ints(5, 6, 4), Ranks: []polymatroid.Rank{
		polymatroid.Terms{{Set: []int32{0, 1}, Value: value}, {Set: []int32{1, 2}, Value: value}},
	}}, nil)

	// Vertices 0 and 5 are joined by five edges and by one; 6 and 7 hang from them.
	graph := &steiner.Problem{
		Cost:  rat.Ints(10, 10, 10, 10, 10, 22, 1, 1),
		Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {0, 5}, {0, 6}, {5, 7}},
		Pairs: [][2]int{{0, 5}, {0, 6}, {5, 7}},
	}
	s.add(forests, byHand, graph, nil)
	s.add(printedForests, byHand, printedSteiner(graph), nil)
	return s.specimens, s.err
}

// knownFamilies returns the paper's families, and those that approach a bound,
// where a wrong constant would show.
func knownFamilies(quick bool) ([]specimen, error) {
	var s shelf
	largest := 10
	if quick {
		largest = 5
	}
	for i := 2; i <= largest; i++ {
		s.family(knapsackGaps|knapsacks, "knapsack-gap", "demand=%d", 1<<i)
		s.family(linearGaps, "linear-gap", "n=%d", 2*i*(i-1))
		s.family(deltaTights, "delta-tight", "delta=%d n=%d", i, i)
		s.family(deltaTights, "delta-tight", "delta=%d n=%d", i, 8*i)
		s.family(kTights, "k-tight", "k=%d", i)
		s.family(cleanupStars, "cleanup-star", "n=%d", i-1)
	}
	for i := 2; i <= 3; i++ {
		s.family(systems, "linear-gap", "n=%d", 2*i)
		s.family(systems, "tight-chain", "delta=%d n=12 a=%d", i, i%2)
		s.family(systems, "nested-boolean", "delta=%d n=5", i)
		s.family(products, "k-tight", "k=%d", i)
		s.family(products, "tight-product", "k=%d", i)
		s.family(products, "tight-product-delta", "k=%d delta=%d", 4-i, i)
		s.family(covers, "tight-delta", "delta=%d n=4", i)
		s.family(integerRanks, "tight-intersection", "p=%d", i)
		s.family(flows, "tight-flow-lines", "k=%d", i-1)
		s.family(precedences, "tight-precedence", "w=%d", i)
		s.family(forests, "tight-steiner", "n=%d", 2*i-1)
	}
	s.family(systems, "tight-three", "big=100")
	s.family(knapsacks, "tight-knapsack", "big=100")
	s.family(flows, "tight-flow", "big=100")
	s.family(multicuts, "tight-multicut", "big=100")
	return s.specimens, s.err
}
