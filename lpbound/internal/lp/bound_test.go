package lp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lptest"
	"pdcover/lpbound/internal/simplex"
	"pdcover/rat"
	"pdcover/solver"
)

// inSevenths divides the costs and rows of p by 7, with rounding, and returns the
// program that p then approximates.
func inSevenths(p *lp.Program) *exact.Program {
	divide := func(v *float64) rat.Rat {
		seventh := rat.Frac(int64(*v), 7)
		*v = seventh.Float64()
		return seventh
	}
	q := new(exact.Program)
	for j := range p.Cost {
		upper, finite := rat.FromFloat(p.Upper[j])
		if !finite {
			upper = rat.Int(-1)
		}
		q.Cost, q.Lower, q.Upper = append(q.Cost, divide(&p.Cost[j])), append(q.Lower, rat.Int(int64(p.Lower[j]))), append(q.Upper, upper)
	}
	for i, row := range p.Rows {
		out := solver.Row{Cols: row.Cols, RHS: divide(&p.Rows[i].RHS)}
		for k := range row.Coefs {
			out.Coefs = append(out.Coefs, divide(&row.Coefs[k]))
		}
		q.Rows = append(q.Rows, out)
	}
	return q
}

func TestBoundNeverExceedsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var bounder lp.Bounder
	const count = 3000
	sharp := 0
	for range count {
		p := lptest.Random(r, r.IntN(9), r.IntN(9))
		q := inSevenths(p)
		s := lptest.Check(t, simplex.Engine{}, p, lp.Basis{})
		optimum, err := exact.Solve(t.Context(), q, s.Basis)
		if err != nil {
			t.Fatal(err)
		}
		if bounder.Bound(p, s.Y) >= optimum.Value.Float64()-1e-9 {
			sharp++
		}
		for _, noise := range []float64{0, 1e-15, 1e-9, 1, 1e200, math.NaN()} {
			for i := range s.Y {
				s.Y[i] += noise * r.NormFloat64()
			}
			if bound, ok := rat.FromFloat(bounder.Bound(p, s.Y)); !ok || optimum.Value.Less(bound) {
				t.Fatalf("with noise %v the bound %v exceeds %v", noise, bound, optimum.Value)
			}
		}
	}
	// A basic column without cost or upper bound can spoil the bound.
	if sharp < count*3/4 {
		t.Errorf("only %d of %d optimal multipliers gave a sharp bound", sharp, count)
	}
}
