package pdhg

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lptest"
	"pdcover/lpbound/internal/simplex"
)

func TestBoundNearsTheSimplexOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for i := range 10 {
		p := lptest.Cover(r, 100, 300, []float64{1, math.Inf(1)}[i%2])
		optimum := lp.Row{Coefs: p.Cost}
		for j := range p.Cost {
			optimum.Cols = append(optimum.Cols, int32(j))
		}
		want := optimum.Slack(lptest.Check(t, simplex.Engine{}, p, lp.Basis{}).X)

		var m Method
		half := *p
		half.Rows = p.Rows[:50]
		m.Run(t.Context(), &half, 100)
		if !m.Run(t.Context(), p, 100_000) {
			t.Errorf("program %d: no convergence", i)
		}
		if got := new(lp.Bounder).Repaired(p, m.Y); got > want || got < 0.999*want {
			t.Errorf("program %d: the bound is %v and the optimum %v", i, got, want)
		}
	}
}
