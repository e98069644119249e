package program_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pdcover/internal/brute"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/program"
)

// shape is the most elements, rows and copies of a random program.
type shape struct{ n, m, copies int }

// random returns a program that is rich in ties and zeros. Some have fractions, and some
// no solution. Costs and weights come from the pool, if there is one.
func random(seed uint64, s shape, pool ...rat.Rat) *program.Problem {
	rng := rand.New(rand.NewPCG(seed, 0))
	most, denominators := []int64{1, 3, 6, 30}[seed%4], []int64{1, 1, 3}[seed%3]
	draw := func() rat.Rat {
		if len(pool) > 0 {
			return pool[rng.IntN(len(pool))]
		}
		return rat.Frac(rng.Int64N(most+1), 1+rng.Int64N(denominators))
	}
	p := &program.Problem{}
	n := s.n - rng.IntN(s.n/2+1)
	all := slices.Repeat(rat.Ints(1), n)
	for e := range n {
		p.Cost = append(p.Cost, draw())
		if s.copies > 1 {
			all[e] = rat.Int(int64(rng.IntN(s.copies + 1)))
			p.Copies = all
		}
	}
	common := draw().Add(draw())
	for range 1 + rng.IntN(s.m) {
		var r program.Row
		unit := rng.IntN(5) == 0
		for _, e := range rng.Perm(n)[:n-rng.IntN(n+1)*rng.IntN(2)] {
			if r.Elements = append(r.Elements, int32(e)); !unit {
				r.Weights = append(r.Weights, draw())
			}
		}
		supply := solver.Row{Cols: r.Elements, Coefs: r.Weights}.Activity(all)
		if r.Demand = supply.Mul(rat.Frac(rng.Int64N(7), 6)).Floor(); seed%5 < 2 {
			r.Demand = rat.Min(supply, common)
		}
		p.Rows = append(p.Rows, r)
	}
	if seed%29 == 0 {
		p.Rows[0].Demand = draw()
	}
	return p
}

// TestAgainstGeneralAlgorithm also holds the factor and the measured bound to brute force.
func TestAgainstGeneralAlgorithm(t *testing.T) {
	for seed := range uint64(600) {
		problemtest.Check(t, random(seed, shape{7, 4, 1}))
		problemtest.Check(t, random(seed, shape{5, 3, 4}))
	}
}

func TestAwkwardNumbers(t *testing.T) {
	for seed := range uint64(150) {
		p := random(seed, shape{6, 3, 1}, problemtest.Awkward(seed, 4)...)
		if _, err := p.Greedy(solver.Exact); err == nil {
			problemtest.CheckRun(t, p)
			problemtest.CheckFloat(t, p)
		}
	}
}

func TestModels(t *testing.T) {
	for seed := range uint64(150) {
		problemtest.CheckModels(t, random(seed, shape{6, 3, 1}))
	}
}

// expand returns the program in which each copy is an element.
func expand(p *program.Problem) *program.Problem {
	q := &program.Problem{}
	copiesOf := make([][]int32, p.Size())
	for e, d := range p.Copies {
		count, _ := d.Int64()
		for range count {
			copiesOf[e] = append(copiesOf[e], int32(len(q.Cost)))
			q.Cost = append(q.Cost, p.Cost[e])
		}
	}
	for _, r := range p.Rows {
		wide := program.Row{Demand: r.Demand}
		for i, e := range r.Elements {
			for _, c := range copiesOf[e] {
				wide.Elements = append(wide.Elements, c)
				wide.Weights = append(wide.Weights, solver.Row{Coefs: r.Weights}.Coef(i))
			}
		}
		q.Rows = append(q.Rows, wide)
	}
	return q
}

func embedded(t *testing.T) lpbound.Options {
	engine, err := lpbound.Open("embedded")
	if err != nil {
		t.Fatal(err)
	}
	return lpbound.Options{Engine: engine}
}

// The LP with copies is that of the listed product in which each copy is an element.
func TestModelsWithCopies(t *testing.T) {
	ctx, o := context.Background(), embedded(t)
	for seed := range uint64(150) {
		p := random(seed, shape{3, 3, 3})
		s, err := solver.Solve(p, solver.Options{})
		if err != nil {
			continue
		}
		v, _ := expand(p).View()
		listed, err := solver.ScanModel(v, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := lpbound.Relax(ctx, listed, o)
		got, err := lpbound.Truncated(ctx, p, s.Run, o)
		if err != nil || got.Status != lpbound.Optimal || !got.Value.Equal(want.Value) || got.Value.Less(s.Dual) {
			t.Fatalf("seed %d: LP %+v, %v; want %v, and at least the dual %v", seed, got, err, want.Value, s.Dual)
		}
		natural, _ := p.Natural()
		opt, _ := brute.Optimum(natural)
		if got, err = lpbound.Optimum(ctx, p, s.X, o); err != nil || got.Status != lpbound.Optimal || !got.Value.Equal(opt) {
			t.Fatalf("seed %d: optimum %+v, %v; want %v", seed, got, err, opt)
		}
	}
}
