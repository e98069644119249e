package lpbound

// Tests of the cuts, the blocks and the heuristics, on programs too large to enumerate.
// Their rows lie in a band, so dynamic programming finds the optimum.

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

const band = 4

// bandedModel has row j on the columns j to j+band−1. The seed chooses among ordinary,
// tied, partly zero and partly huge costs, and between one and two copies.
func bandedModel(seed uint64, n int) *solver.Model {
	r := rand.New(rand.NewPCG(seed, 5))
	m := new(solver.Model)
	for range n {
		cost := rat.Int(1 + r.Int64N(50))
		switch kind := seed % 4; {
		case kind == 1:
			cost = rat.Int(1)
		case kind == 2 && r.IntN(4) == 0:
			cost = rat.Rat{}
		case kind == 3 && r.IntN(4) == 0:
			cost = cost.Add(number("1e18")).Quo(rat.Int(3))
		}
		m.Cost, m.Upper = append(m.Cost, cost), append(m.Upper, rat.Int(1+r.Int64N(1+int64(seed/4%2))))
	}
	for first := range int32(n - band + 1) {
		var row solver.Row
		for j := first; j < first+band; j++ {
			row.Cols, row.Coefs = append(row.Cols, j), append(row.Coefs, rat.Frac(1+r.Int64N(30), 1+r.Int64N(2)))
		}
		row.RHS = row.Activity(m.Upper).Mul(rat.Frac(2+r.Int64N(5), 10))
		m.Rows = append(m.Rows, row)
	}
	return m
}

func bandedOptimum(m *solver.Model) rat.Rat {
	least := map[[band]int64]rat.Rat{{}: {}} // by the values of the last columns
	for j, upper := range m.Upper {
		next := map[[band]int64]rat.Rat{}
		for last, cost := range least {
			copy(last[:], last[1:])
			for last[band-1] = 0; !upper.Less(rat.Int(last[band-1])); last[band-1]++ {
				if i := j - band + 1; i >= 0 && rat.Dot(m.Rows[i].Coefs, rat.Ints(last[:]...)).Less(m.Rows[i].RHS) {
					continue
				}
				total := cost.Add(m.Cost[j].Mul(rat.Int(last[band-1])))
				if old, seen := next[last]; !seen || total.Less(old) {
					next[last] = total
				}
			}
		}
		least = next
	}
	best := rat.Dot(m.Cost, m.Upper)
	for _, cost := range least {
		best = rat.Min(best, cost)
	}
	return best
}

const bandedSeeds = 24

func TestBranchAgainstDynamicProgramming(t *testing.T) {
	for seed := range uint64(bandedSeeds) {
		long, short := bandedModel(seed, 50), bandedModel(seed, 16)
		got, err := Branch(t.Context(), long, Options{})
		agree(t, seed, long, got, err, new(bandedOptimum(long)))
		got, err = Branch(t.Context(), lazy(short), Options{})
		agree(t, seed, short, got, err, new(bandedOptimum(short)))
	}
}

// Each stage runs in turn, from the solution that takes everything.
func TestStagesKeepTheOptimumBracketed(t *testing.T) {
	gains := map[string]int{}
	for seed := range uint64(bandedSeeds) {
		m, ctx := bandedModel(seed, 120), t.Context()
		want := bandedOptimum(m)
		s, err := newSearch(m, embedded)
		if err != nil || s.start(ctx) != nil {
			t.Fatal(err)
		}
		s.accept(ctx, m.Upper)
		stage := func(name string, run func() error) {
			low, high := s.openBound(), s.best.value
			if err := run(); err != nil || want.Less(s.openBound()) || !feasible(m, s.best.x) || !rat.Dot(m.Cost, s.best.x).Equal(s.best.value) {
				t.Fatalf("seed %d, %s: %v to %v, %v; the optimum is %v", seed, name, s.openBound(), s.best.value, err, want)
			}
			if name == "blocks" && low.Less(s.openBound()) || name != "blocks" && s.best.value.Less(high) {
				gains[name]++
			}
		}
		stage("root", func() error { return s.solveRoot(ctx) })
		stage("neighbourhood", func() error { return s.step(ctx) })
		stage("dive", func() error {
			if solved, err := s.solveNode(ctx, s.root); !solved {
				return err
			}
			_, err := s.dive(ctx, s.root)
			return err
		})
		stage("blocks", func() error {
			_, err := s.boundByBlocks(ctx, 4+int(seed%12))
			return err
		})
	}
	for _, name := range []string{"neighbourhood", "dive", "blocks"} {
		if gains[name] < bandedSeeds/4 {
			t.Errorf("%s gained on only %d programs", name, gains[name])
		}
	}
}

// A cut must hold at every integer point of its row, whatever the divisor and the
// complemented columns.
func TestRoundingCutsAgainstEnumeration(t *testing.T) {
	cuts := 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 6))
		m := randomModel(r)
		s, _ := newSearch(m, embedded)
		if len(m.Rows) == 0 || len(m.Rows[0].Cols) == 0 {
			continue
		}
		row := m.Rows[0]
		complemented := make([]bool, len(row.Cols))
		for k := range complemented {
			complemented[k] = r.IntN(2) == 0
		}
		cut, ok := s.roundingCut(row, row.Coefs[r.IntN(len(row.Cols))], complemented)
		if !ok {
			continue
		}
		cuts++
		supply := &solver.Model{Cost: make([]rat.Rat, len(m.Cost)), Upper: m.Upper, Rows: slices.Clone(m.Rows[:1])}
		for k, j := range cut.Cols {
			supply.Cost[j] = cut.Coefs[k]
		}
		if least := enumerate(supply, nil); least != nil && least.Less(cut.RHS) {
			t.Fatalf("seed %d: %+v gives the cut %+v, whose left side can be %v", seed, row, cut, least)
		}
	}
	if cuts < 100 {
		t.Errorf("only %d cuts were tested", cuts)
	}
}
