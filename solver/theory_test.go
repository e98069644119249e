package solver_test

// The lemmas of docs/theory.md, on random systems. The audit tests Theorems E to G.

import (
	"math"
	"math/rand/v2"
	"testing"

	"pdcover/generators/sample"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// Lemmas 1 to 3 of Theorem A and its bound on each row, along a random order of choices.
func TestBooleanLemmas(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	two := rat.Int(2)
	var systems, growing, doubles, exceptions int
	for systems < 1500 {
		in, err := sample.Draw(rng, sample.Options{Elements: 2 + rng.IntN(3), Delta: 1 + rng.IntN(4), WithoutP5: true})
		if err != nil {
			t.Fatal(err)
		}
		p, _ := in.Problem()
		v, _ := p.View()
		sys := v.Systems[0]
		rows, _ := solver.Rows(sys, 0)
		if len(rows) != 1<<sys.Top().Len() {
			continue
		}
		systems++
		for _, s := range rows {
			for _, above := range rows {
				for e := range s.All() {
					if !s.SubsetOf(above) {
						break
					}
					growth := sys.Coef(above, e).Quo(sys.Coef(s, e))
					if solver.Truncated(sys, above, e).Less(solver.Truncated(sys, s, e)) ||
						sys.Rank(s).Sign() > 0 && sys.Rank(above).Quo(sys.Rank(s)).Less(growth) {
						t.Fatalf("Lemma 1 or 2 fails for element %d and rows %v ⊆ %v of %+v", e, s, above, in)
					}
					if rat.Int(1).Less(growth) {
						growing++
					}
				}
			}
		}
		for e := range v.Cost {
			v.Cost[e] = rat.Int(rng.Int64N(100))
		}
		params, _ := solver.Characterize(v, 0)
		run, err := solver.Greedy(v)
		if err != nil {
			t.Fatal(err)
		}
		raised := solver.RaisedRows(v, run)
		for step, top := range raised {
			for j := step; j < len(raised); j++ {
				e, own := int(run.Order[j]), raised[j]
				g := rat.Max(params.Delta, two.Mul(rat.Min(params.Delta, sys.Rank(top).Quo(sys.Rank(own)))))
				limit := solver.Drop(sys, own, e).Mul(g)
				if !run.X[e].Less(two) {
					doubles++
				} else if sys.Rank(own.Without(e)).Sign() < 0 {
					exceptions++
					limit = sys.Rank(top)
				}
				if limit.Less(solver.Truncated(sys, top, e).Mul(run.X[e])) {
					t.Fatalf("Lemma 3 fails for steps %d and %d of %+v", step, j, in)
				}
			}
			if params.BooleanBound().Mul(sys.Rank(top)).Less(solver.TruncatedRow(sys, top).Activity(run.X)) {
				t.Fatalf("row %v is covered more than f(δ)+a times in %+v", top, in)
			}
		}
	}
	if min(growing, doubles, exceptions) < 100 {
		t.Errorf("only %d growing entries, %d elements taken more than once and %d exceptional steps", growing, doubles, exceptions)
	}
}

// chainFactor evaluates c(δ) as the proof of Theorem J first finds it: the most, over ρ
// and s, of 2s·H(s) plus the integral of H from s to ρ. It is a little below c(δ).
func chainFactor(delta float64) float64 {
	const steps = 300
	most := 2.0
	for i := 1; i < steps; i++ {
		g := float64(i) / steps
		h := func(u float64) float64 { return min(delta, 1+g/u) }
		integral := 0.0
		for j := steps; j > 0; j-- {
			s := (1 - g) * float64(j) / steps
			most = max(most, 2*s*h(s)+integral)
			integral += h(s) * (1 - g) / steps
		}
	}
	return most
}

// randomChain has levels of one or two elements. A coefficient is often just below its
// drop, and then stays as it is or grows as fast as P5 allows.
func randomChain(rng *rand.Rand) *solver.View {
	levels := 2 + rng.IntN(5)
	rank := []int64{-rng.Int64N(2) * rng.Int64N(20)}
	var level []int
	for l := 1; l <= levels; l++ {
		rank = append(rank, rank[l-1]+2+rng.Int64N(1<<(2+l+rng.IntN(2))))
		for range 1 + rng.IntN(2) {
			level = append(level, l)
		}
	}
	rows, a := explicit.NewRows(len(level)), make([]rat.Rat, len(level))
	cost := make([]rat.Rat, len(level))
	for l := range levels + 1 {
		grow := l == levels || rng.IntN(4) == 0
		for e, own := range level {
			switch drop := rank[l] - rank[own-1]; {
			case own == l:
				a[e] = rat.Int([]int64{drop, drop - 1, 1 + rng.Int64N(2*drop)}[rng.IntN(3)])
				cost[e] = rat.Int(rng.Int64N(3) * rng.Int64N(100) * int64(levels-l))
			case own < l && grow:
				a[e] = a[e].Mul(rat.Frac(drop, rank[l-1]-rank[own-1]))
			}
		}
		_ = rows.Add(a, rat.Int(rank[l])) // a has the right length, and no negative entry
	}
	return &solver.View{Cost: cost, Systems: []solver.System{rows}}
}

func TestCleanupOnChains(t *testing.T) {
	for delta, want := range map[float64]float64{1: 2, 2: 2, 4: 2.2273, 8: 2.6107} {
		if got := chainFactor(delta); math.Abs(got-want) > 0.01 {
			t.Errorf("c(%g) is about %g, not %g", delta, got, want)
		}
	}
	rng := rand.New(rand.NewPCG(5, 6))
	above := 0
	for range 20_000 {
		v := randomChain(rng)
		run, err := solver.Greedy(v)
		if err != nil {
			t.Fatal(err)
		}
		sys, x := v.Systems[0], solver.Cleanup(v, run)
		for _, s := range solver.RaisedRows(v, run) {
			load := solver.TruncatedRow(sys, s).Activity(x).Quo(sys.Rank(s)).Float64()
			if load <= 2 {
				continue
			}
			above++
			params, _ := solver.Characterize(v, 0)
			if err := solver.CheckView(v); err != nil || load > chainFactor(params.Delta.Float64()) {
				t.Fatalf("row %v is covered %g times with δ = %v (%v): %+v", s, load, params.Delta, err, sys.(solver.Lister).List())
			}
		}
	}
	if above < 10 {
		t.Errorf("only %d rows are covered more than twice", above)
	}
}
