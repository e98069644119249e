package precedence_test

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pdcover/instance"
	"pdcover/internal/problemtest"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/precedence"
)

// randomProblem is rich in ties, zeros and repeated arcs, and is not numbered in
// topological order. It may have no solution.
func randomProblem(seed uint64, most int) *precedence.Problem {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := 1 + rng.IntN(most)
	numbers := func(below int64) []rat.Rat {
		out := make([]rat.Rat, n)
		for e := range out {
			out[e] = rat.Frac(rng.Int64N(below), 1+rng.Int64N(8)/7)
		}
		return out
	}
	p := &precedence.Problem{Cost: numbers(2 + rng.Int64N(6))}
	for range 1 + rng.IntN(3) {
		weights := numbers(2 + rng.Int64N(8))
		p.Weights, p.Demands = append(p.Weights, weights), append(p.Demands, rat.Sum(weights).Mul(rat.Frac(rng.Int64N(42), 40)).Floor())
	}
	label := rng.Perm(n)
	for range rng.IntN(2 * n) {
		if u, v := rng.IntN(n), rng.IntN(n); u != v {
			p.Arcs = append(p.Arcs, [2]int32{int32(label[min(u, v)]), int32(label[max(u, v)])})
		}
	}
	return p
}

func TestSmallInstances(t *testing.T) {
	for seed := range uint64(4000) {
		problemtest.Check(t, randomProblem(seed, 7))
	}
}

func TestModels(t *testing.T) {
	for seed := range uint64(600) {
		problemtest.CheckModels(t, randomProblem(seed, 9))
	}
}

// Narrow orders have few ideals, so their views reach sizes that fill several buckets.
func TestSameAsGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(10) {
		problemtest.CheckRun(t, problemtest.Generate(t, "precedence-layered", "n=80 w=3 demands=2", seed))
	}
}

func TestAwkwardNumbers(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProblem(seed, 6)
		p.Cost, p.Weights[0] = problemtest.Awkward(seed, p.Size()), problemtest.Awkward(seed+1, p.Size())
		p.Demands[0] = rat.Sum(p.Weights[0][:(p.Size()+1)/2])
		problemtest.Check(t, p)
		problemtest.CheckModels(t, p)
	}
}

func TestDegenerate(t *testing.T) {
	for _, p := range []*precedence.Problem{
		{},
		{Weights: [][]rat.Rat{{}}, Demands: rat.Ints(0)},
		{Weights: [][]rat.Rat{{}}, Demands: rat.Ints(1)},
		{Cost: rat.Ints(1, 2), Arcs: [][2]int32{{1, 0}, {1, 0}}},
		{Cost: rat.Ints(0, 0), Weights: [][]rat.Rat{rat.Ints(1, 0)}, Demands: rat.Ints(1), Arcs: [][2]int32{{1, 0}}},
		{Cost: rat.Ints(1, 1, 9), Weights: [][]rat.Rat{{rat.Frac(1, 10), rat.Frac(7, 10), rat.Int(1e8)}}, Demands: []rat.Rat{rat.Frac(8, 10)}},
	} {
		problemtest.Check(t, p)
		problemtest.CheckModels(t, p)
	}
}

func TestInvalid(t *testing.T) {
	three := rat.Ints(1, 1, 1)
	for want, p := range map[string]precedence.Problem{
		"cost[0]: -1 is negative":             {Cost: rat.Ints(-1)},
		"demands[0]: -1 is negative":          {Weights: [][]rat.Rat{{}}, Demands: rat.Ints(-1)},
		"of element 1 is negative":            {Cost: three, Weights: [][]rat.Rat{rat.Ints(1, -1, 1)}, Demands: rat.Ints(1)},
		"1 weights but 3 costs":               {Cost: three, Weights: [][]rat.Rat{rat.Ints(1)}, Demands: rat.Ints(1)},
		"look transposed":                     {Cost: three, Weights: [][]rat.Rat{three[:1], three[:1], three[:1]}, Demands: rat.Ints(1)},
		"look 1-based":                        {Cost: three, Arcs: [][2]int32{{1, 3}}},
		"arcs[1]: it lies on the cycle 2 → 2": {Cost: three, Arcs: [][2]int32{{0, 2}, {2, 2}, {2, 1}}},
		"cycle 1 → 2 → 0 → 1":                 {Cost: three, Arcs: [][2]int32{{0, 1}, {1, 2}, {2, 0}}},
	} {
		err := p.Validate()
		if _, ok := errors.AsType[*solver.InvalidError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestInfeasibleNamesTheDemand(t *testing.T) {
	p := &precedence.Problem{Cost: rat.Ints(1), Weights: [][]rat.Rat{rat.Ints(2), rat.Ints(2)}, Demands: rat.Ints(2, 3)}
	_, err := solver.Solve(p, solver.Options{})
	if want := "no feasible solution: demand 1 is 3, but all elements together weigh 2"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// The largest antichain is found by trying every set.
func TestWidth(t *testing.T) {
	for seed := range uint64(1500) {
		p := randomProblem(seed, 12)
		after := make([]uint, p.Size())
		for range after {
			for _, arc := range p.Arcs {
				after[arc[0]] |= after[arc[1]] | 1<<arc[1]
			}
		}
		want, above := 0, make([]uint, 1<<p.Size())
		for set := uint(1); int(set) < len(above); set++ {
			if above[set] = above[set&(set-1)] | after[bits.TrailingZeros(set)]; above[set]&set == 0 {
				want = max(want, bits.OnesCount(set))
			}
		}
		if got, exact := p.Width(); got != want || !exact {
			t.Fatalf("arcs %v: width %d, exact %v; want %d", p.Arcs, got, exact, want)
		}
	}
}

// In an hourglass, paths must share the waist, which the greedy linking cannot do.
func TestWidthOfLargeOrders(t *testing.T) {
	for _, side := range []int32{1000, 100_000} {
		p := &precedence.Problem{Cost: make([]rat.Rat, 2*side+1)}
		for e := range side {
			p.Arcs = append(p.Arcs, [2]int32{e, side}, [2]int32{side, side + 1 + e})
		}
		w, exact := p.Width()
		if small := side == 1000; exact != small || w < int(side) || exact && w != int(side) || (p.Guarantee().Note == "") != exact {
			t.Errorf("side %d: width %d, exact %v, note %q", side, w, exact, p.Guarantee().Note)
		}
	}
}

func TestMineLib(t *testing.T) {
	read, err := instance.ReadFile(filepath.Join(testenv.Data(t), "minelib", "newman1.cpit"), instance.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// 117 is 1,060 less a maximum matching in the transitive closure, found by NetworkX.
	if w, exact := read[0].Problem.(*precedence.Problem).Width(); w != 117 || !exact {
		t.Errorf("width %d, exact %v; want 117", w, exact)
	}
	problemtest.CheckFloat(t, read[0].Problem)
}

func TestTightFamily(t *testing.T) {
	const big = 100
	for w := int64(2); w <= 8; w++ {
		p := problemtest.Generate(t, "tight-precedence", fmt.Sprintf("w=%d big=%d", w, big), 0)
		s, err := solver.Solve(p, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := []rat.Rat{s.Cost, problemtest.Optimum(t, p), *s.Guarantee.Factor}
		if want := rat.Ints(w*big, big+1, w); !slices.EqualFunc(got, want, rat.Rat.Equal) {
			t.Errorf("w = %d: cost, OPT and factor are %v, want %v", w, got, want)
		}
	}
}

func TestProvedLP(t *testing.T) {
	equal := slices.Repeat(rat.Ints(2), 25)
	for i, p := range []solver.Problem{
		problemtest.Generate(t, "precedence-layered", "n=25 w=8 demands=3", 1),
		problemtest.Generate(t, "precedence-layered", "n=25 w=25", 1),
		problemtest.Generate(t, "precedence-star", "n=25", 1),
		&precedence.Problem{Cost: equal, Weights: [][]rat.Rat{equal}, Demands: rat.Ints(25)},
	} {
		if r, err := lpbound.Truncated(t.Context(), p, nil, lpbound.Options{}); err != nil || r.Status != lpbound.Optimal {
			t.Errorf("instance %d: %+v, %v", i, r, err)
		}
	}
}

func TestSeparationEnds(t *testing.T) {
	large := problemtest.Generate(t, "precedence-chain", "n=5000", 1).(*precedence.Problem)
	if _, err := large.Truncated(nil); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("5,000 elements: got %v", err)
	}
	if _, err := large.View(); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("view of 5,000 elements: got %v", err)
	}
	m, err := problemtest.Generate(t, "precedence-star", "n=25", 1).(*precedence.Problem).Truncated(nil)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if rows, err := m.Separate(ctx, slices.Repeat([]rat.Rat{rat.Frac(1, 2)}, 25)); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended: got %v, %v", rows, err)
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "precedence-layered", "precedence-chain", "precedence-star")
}
