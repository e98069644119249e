package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lptest"
)

func TestOptimalByDuality(t *testing.T) { lptest.Run(t, Engine{}, 1, 5000) }
func TestCancel(t *testing.T)           { lptest.Cancel(t, Engine{}) }

// Wide programs go through the core and the primal method. Rows that ask for much make
// the first core infeasible.
func TestWideProgramsByDuality(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for i := range 24 {
		rows := minCoreRows + r.IntN(40)
		p := lptest.Cover(r, rows, 40*rows, []float64{1, math.Inf(1)}[i%2])
		if i%3 == 0 {
			p.Rows[0].RHS = float64(len(p.Rows[0].Cols) - 1)
		}
		s := New()
		s.Load(p, lp.Basis{})
		if s.Run(t.Context(), -1); !s.core.partial {
			t.Fatal("the program got no core")
		}
		s.Release()
		first := *p
		first.Rows = p.Rows[:rows-i%4]
		lptest.Check(t, Engine{}, p, lptest.Check(t, Engine{}, &first, lp.Basis{}).Basis)
	}
}

func TestDegenerateProgramByDuality(t *testing.T) {
	lptest.Check(t, Engine{}, lptest.Cover(rand.New(rand.NewPCG(4, 0)), 500, 1000, math.Inf(1)), lp.Basis{})
}

func TestSingularStart(t *testing.T) {
	row := lp.Row{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, RHS: 1}
	p := &lp.Program{Cost: []float64{1, 1}, Lower: []float64{0, 0}, Upper: []float64{1, 1}, Rows: []lp.Row{row, row}}
	lptest.Check(t, Engine{}, p, lp.Basis{Columns: []int32{0, 1}, Rows: []int32{0, 1}})
}

// A long probe must find what a run with those bounds finds, and leave no trace.
// Where the run finds no solution, its ray must prove any bound.
func TestProbeAndRay(t *testing.T) {
	r, s := rand.New(rand.NewPCG(2, 0)), New()
	defer s.Release()
	const cutoff = 1e4
	rays := 0
	for range 1000 {
		p := lptest.Random(r, 12, 8)
		for j := range p.Upper {
			p.Upper[j] = min(p.Upper[j], 9)
		}
		s.Load(p, lp.Basis{})
		if s.Run(t.Context(), math.Inf(1)) != Optimal || len(s.Basis().Columns) == 0 {
			continue
		}
		j, x := s.Basis().Columns[0], slices.Clone(s.X())
		estimate := s.Probe(t.Context(), int(j), p.Lower[j], p.Lower[j], cutoff, 1000)
		if !slices.Equal(x, s.X()) {
			t.Fatalf("the probe moved x from %v to %v", x, s.X())
		}
		p.Upper[j] = p.Lower[j]
		outcome := s.Run(t.Context(), math.Inf(1))
		y := s.Y(nil)
		if outcome == Infeasible {
			s.FollowRay(y, 2*cutoff)
			rays++
		}
		if bound := min(new(lp.Bounder).Bound(p, y), cutoff); math.Abs(bound-estimate) > 1e-6 {
			t.Fatalf("the probe gives %v and the run %v", estimate, bound)
		}
	}
	if rays == 0 {
		t.Error("no program became infeasible")
	}
}

func BenchmarkSolve(b *testing.B) {
	p := lptest.Random(rand.New(rand.NewPCG(1, 0)), 200, 400)
	for b.Loop() {
		lptest.Check(b, Engine{}, p, lp.Basis{})
	}
}
