package setcover_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"pdcover/instance"
	"pdcover/internal/problemtest"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

func TestModels(t *testing.T) {
	for seed := range uint64(600) {
		problemtest.CheckModels(t, randomProblem(seed, 9))
	}
}

// flower joins copies of a random petal to a common core of members.
func flower(seed uint64) *setcover.Problem {
	rng := rand.New(rand.NewPCG(seed, 2))
	petal, core := randomProblem(20*seed+1, 3), rng.Int32N(3)
	p := &setcover.Problem{Elements: int(core)}
	joined := make([]int32, petal.Size()) // how much of the core each set holds
	for j := range joined {
		joined[j] = rng.Int32N(core + 1)
	}
	joined[0] = core
	for range 2 + rng.IntN(2) {
		for j, set := range petal.Sets {
			members := []int32{0, 1, 2}[:joined[j]]
			for _, i := range set {
				members = append(members, i+int32(p.Elements))
			}
			p.Sets = append(p.Sets, members)
		}
		p.Cost, p.Elements = append(p.Cost, petal.Cost...), p.Elements+petal.Elements
	}
	return p
}

// CheckModels compares the reduced LP with the full one of the view.
func TestSymmetry(t *testing.T) {
	reduced := 0
	for seed := range uint64(90) {
		p := flower(seed)
		problemtest.CheckModels(t, p)
		if m, _ := p.Truncated(nil); len(m.Cost) < p.Size() {
			reduced++
		}
	}
	if reduced < 60 {
		t.Errorf("only %d of 90 symmetric instances were reduced", reduced)
	}
}

// All vertices of a triangle and a 5-cycle look alike, but no symmetry mixes the two.
func TestLookalikesAreNotMerged(t *testing.T) {
	p, err := setcover.VertexCover(slices.Repeat(rat.Ints(1), 8), [][2]int32{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 6}, {6, 7}, {7, 3}})
	if err != nil {
		t.Fatal(err)
	}
	if m, err := p.Truncated(nil); err != nil || len(m.Cost) < 2 {
		t.Errorf("the LP has %d columns; %v", len(m.Cost), err)
	}
}

// measure returns the cost, dual, LP, OPT and δ, which must all be proved.
func measure(t *testing.T, p solver.Problem) []rat.Rat {
	t.Helper()
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lp, err1 := lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{})
	opt, err2 := lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{})
	params, ok := p.(*setcover.Problem).Params()
	if err := errors.Join(err1, err2); err != nil || !ok || lp.Status != lpbound.Optimal || opt.Status != lpbound.Optimal {
		t.Fatalf("LP %s, OPT %s, parameters %v, %v", lp.Status, opt.Status, ok, err)
	}
	return []rat.Rat{s.Cost, s.Dual, lp.Value, opt.Value, params.Delta}
}

func TestDeltaTight(t *testing.T) {
	for delta := int64(2); delta <= 10; delta++ {
		for _, n := range []int64{delta, 1000} {
			p := problemtest.Generate(t, "delta-tight", fmt.Sprintf("delta=%d n=%d", delta, n), 0)
			if got, want := measure(t, p), rat.Ints(n*delta, delta-1+n, n*delta, n*delta, delta); !slices.EqualFunc(got, want, rat.Rat.Equal) {
				t.Errorf("δ = %d, n = %d: cost, dual, LP, OPT and δ are %v, want %v", delta, n, got, want)
			}
			if n <= 8 {
				problemtest.CheckModels(t, p)
			}
		}
	}
}

func TestTightDelta(t *testing.T) {
	for _, size := range [][2]int64{{4, 5}, {2, 1000}, {10, 1000}} {
		delta, n := size[0], size[1]
		p := problemtest.Generate(t, "tight-delta", fmt.Sprintf("delta=%d n=%d big=100", delta, n), 0)
		got, opt := measure(t, p), rat.Int(delta).Add(rat.Frac(101*(n-1), 100))
		if !got[0].Equal(rat.Int(n*delta)) || !got[3].Equal(opt) || !got[4].Equal(rat.Int(delta)) {
			t.Errorf("δ = %d, n = %d: cost, dual, LP, OPT and δ are %v, want cost %d and OPT %v", delta, n, got, n*delta, opt)
		}
		if n == 5 {
			problemtest.CheckModels(t, p)
		}
	}
}

// Past brute force, the search is checked against branch and bound on the LP.
func TestOptimumAt25Sets(t *testing.T) {
	for seed := range uint64(60) {
		family := [][2]string{{"cover-sparse", "delta=5"}, {"cover-equal", "delta=4"}, {"vertex-cover", ""}, {"cover-dense", "ground=60"}}[seed%4]
		p := problemtest.Generate(t, family[0], "n=25 "+family[1], seed).(*setcover.Problem)
		got := measure(t, p)
		m, _ := p.Natural()
		want, err := lpbound.Branch(t.Context(), m, lpbound.Options{})
		if err != nil || !got[3].Equal(want.Value) || got[2].Less(got[1]) || got[3].Less(got[2]) {
			t.Fatalf("%s, seed %d: cost, dual, LP, OPT and δ are %v; want OPT %v; %v", family[0], seed, got, want.Value, err)
		}
	}
}

// The polyhedra are equal: each member's textbook row follows from one row of the listed
// truncation, which has equal coefficients and rank, on sets that all hold the member.
// CheckModels compares the optima.
func TestTruncationImpliesTextbookRows(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProblem(20*seed+1, 8)
		view, err1 := p.View()
		listed, err2 := solver.ScanModel(view, nil)
		textbook, err3 := p.Natural()
		if err := errors.Join(err1, err2, err3); err != nil {
			t.Fatal(err)
		}
		for i, member := range textbook.Rows {
			implies := func(row solver.Row) bool {
				for k, j := range row.Cols {
					if !row.Coef(k).Equal(row.RHS) || !slices.Contains(member.Cols, j) {
						return false
					}
				}
				return true
			}
			if !slices.ContainsFunc(listed.Rows, implies) {
				t.Fatalf("no row of the truncation implies that of member %d in %+v", i, p)
			}
		}
	}
}

func TestTruncatedLPOfScp41(t *testing.T) {
	lp, err := lpbound.Truncated(t.Context(), readFile(t, "orlib-scp/scp41.txt"), nil, lpbound.Options{})
	if err != nil || lp.Status != lpbound.Optimal || !lp.Value.Equal(rat.Int(429)) {
		t.Errorf("the LP is %v (%s), %v; want 429, optimal", lp.Value, lp.Status, err)
	}
}

func readFile(t testing.TB, name string) *setcover.Problem {
	t.Helper()
	read, err := instance.ReadFile(filepath.Join(testenv.Data(t), name), instance.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return read[0].Problem.(*setcover.Problem)
}

// The expected values come from an independent program, and the optima are published.
func TestPublicFiles(t *testing.T) {
	for _, c := range []struct {
		name            string
		cost, cleaned   float64
		dual, dualSlack float64
		tieSlack        float64 // share by which floating-point ties may move the costs
		optimum         int64   // 0 if it is not to be proved here
	}{
		{"orlib-scp/scp41.txt", 488, 445, 348.848474978, 1e-9, 0, 429},
		{"orlib-scp/scp42.txt", 649, 541, 424.8, 0.05, 0, 512},
		{"orlib-scp/scp51.txt", 316, 270, 207.8, 0.05, 0, 253},
		{"orlib-scp/scpa1.txt", 305, 261, 188.1, 0.05, 0, 253},
		{"orlib-scp/scpnrg1.txt", 239, 184, 101.6, 0.05, 0, 0},
		{"orlib-rail/rail516.txt", 317, 230, 155.9, 0.05, 0.03, 0},
		{"steiner-triple/data.27", 19, 19, 9, 0, 0, 18},
	} {
		p := readFile(t, c.name)
		s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
		if err != nil {
			t.Fatal(err)
		}
		cost, cleaned, dual := p.Objective(s.Run.X).Float64(), s.Cost.Float64(), s.Dual.Float64()
		if math.Abs(cost/c.cost-1) > c.tieSlack || math.Abs(cleaned/c.cleaned-1) > c.tieSlack || math.Abs(dual-c.dual) > c.dualSlack {
			t.Errorf("%s: got %v, %v and %v; want %v, %v and %v", c.name, cost, cleaned, dual, c.cost, c.cleaned, c.dual)
		}
		problemtest.CheckFloat(t, p)
		if c.optimum == 0 {
			continue
		}
		if x, err := p.Optimum(t.Context(), s.X); err != nil || !s.Run.Exact || p.Feasible(x) != nil || !p.Objective(x).Equal(rat.Int(c.optimum)) {
			t.Errorf("%s: optimum %v, exact run %v, %v; want %d", c.name, p.Objective(x), s.Run.Exact, err, c.optimum)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "cover-sparse", "cover-equal", "vertex-cover")
}

func BenchmarkAgainstChvatal(b *testing.B) {
	for _, name := range []string{"rail507.txt", "rail516.txt", "cover-sparse", "cover-equal"} {
		b.Run(name, func(b *testing.B) {
			var p *setcover.Problem
			if filepath.Ext(name) != "" {
				p = readFile(b, "orlib-rail/"+name)
			} else {
				p = problemtest.Generate(b, name, "n=1e6 delta=8", 1).(*setcover.Problem)
			}
			b.Run("primal-dual", func(b *testing.B) {
				for b.Loop() {
					run, err := p.Greedy(solver.Auto)
					if err != nil {
						b.Fatal(err)
					}
					p.Cleanup(run)
				}
			})
			b.Run("chvatal", func(b *testing.B) {
				for b.Loop() {
					if _, _, err := p.Baseline(); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}
