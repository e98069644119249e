package algorithm

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
	"pdcover/solver/setcover"
)

func run(t *testing.T, a Algorithm, p solver.Problem) Outcome {
	t.Helper()
	o, err := Run(t.Context(), a, p, 0)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func open(t *testing.T, spec string) Algorithm {
	t.Helper()
	a, err := Open(spec)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { Close(a) })
	return a
}

func TestFactorsHoldAgainstTheOptimum(t *testing.T) {
	kinds := []string{"set-cover", "knapsack-cover", "flow-cover", "steiner-forest", "covering-program"}
	solved := map[string]int{}
	for _, f := range generators.Families() {
		for seed := range uint64(8) {
			p, err := generators.Generate(f.Name, "n=7", seed)
			if f.Origin != generators.Random || err != nil || !slices.Contains(kinds, p.Kind()) {
				continue
			}
			best, err := lpbound.Optimum(t.Context(), p, nil, lpbound.Options{})
			if err != nil || best.Status != lpbound.Optimal {
				t.Fatal(best, err)
			}
			opt := best.Value
			for _, a := range Builtins() {
				o := run(t, a, p)
				if o.Status == Unsupported {
					continue
				}
				if solved[a.Name()]++; o.Status != OK || o.Cost.Less(opt) || o.Factor != nil && o.Factor.Mul(opt).Less(o.Cost) {
					t.Errorf("%s on %s, seed %d, with OPT %v: %+v", a.Name(), f.Name, seed, opt, o)
				}
			}
		}
	}
	if len(solved) != len(Builtins()) {
		t.Errorf("only these solved anything: %v", solved)
	}
}

func TestAnswersWorkedByHand(t *testing.T) {
	triangle := &setcover.Problem{Cost: rat.Ints(2, 3, 4), Sets: [][]int32{{0, 2}, {0, 1}, {1, 2}}, Elements: 3}
	items := &knapsack.Problem{Cost: rat.Ints(1, 11, 3), Weight: rat.Ints(1, 10, 2), Copies: rat.Ints(2, 1, 1), Demand: rat.Int(4)}
	for _, c := range []struct {
		name string
		p    solver.Problem
		want string
	}{
		{"chvatal", triangle, "ok [1 1 0] 3/2"},
		{"local-ratio", triangle, "ok [1 1 0] 2"},
		{"lp-rounding", triangle, "ok [1 1 1] 2"}, // the LP takes half of each
		{"density", triangle, "unsupported [] <nil>"},
		{"density", items, "ok [2 1 0] <nil>"},
		{"chvatal", items, "ok [2 0 1] <nil>"}, // only two units of the large item count
		{"shortest-path", items, "unsupported [] <nil>"},
	} {
		if o := run(t, open(t, c.name), c.p); fmt.Sprint(o.Status, " ", o.X, o.Factor) != c.want {
			t.Errorf("%s on %+v: %+v, want %s", c.name, c.p, o, c.want)
		}
	}
}

func TestTheTwoFormsOfChvatalAgree(t *testing.T) {
	for seed := range uint64(30) {
		p := problemtest.Generate(t, "cover-sparse", "n=40", seed)
		m, _ := textbookRows(p)
		if x, _ := cheapestUnits(t.Context(), m); !slices.EqualFunc(x, run(t, open(t, "chvatal"), p).X, rat.Rat.Equal) {
			t.Errorf("seed %d: they differ", seed)
		}
	}
}

func TestHarmonicIsRoundedUp(t *testing.T) {
	exact := harmonic(exactHarmonic).Add(rat.Frac(1, exactHarmonic+1))
	if excess := harmonic(exactHarmonic + 1).Sub(exact); excess.Sign() < 0 || excess.Float64() > 1e-14 {
		t.Errorf("the excess is %v", excess.Float64())
	}
	const euler = 0.5772156649
	if h := harmonic(1e6).Float64(); math.Abs(h-math.Log(1e6)-euler) > 1e-6 {
		t.Errorf("H(10⁶) = %v", h)
	}
}

func TestGoAlgorithmsAreNotTrusted(t *testing.T) {
	p := &setcover.Problem{Cost: rat.Ints(5), Sets: [][]int32{{0}}, Elements: 1}
	for want, solve := range map[Status]func(*setcover.Problem) []rat.Rat{
		Infeasible: func(p *setcover.Problem) []rat.Rat { p.Elements = 0; return rat.Ints(0) },
		OK:         func(p *setcover.Problem) []rat.Rat { p.Cost[0] = rat.Int(1); return rat.Ints(1) },
		Failed:     func(p *setcover.Problem) []rat.Rat { return p.Cost[:9] },
	} {
		o := run(t, New("mine", func(_ context.Context, p solver.Problem) (Answer, error) {
			return Answer{X: solve(p.(*setcover.Problem))}, nil
		}), p)
		if o.Status != want || want == OK && !o.Cost.Equal(rat.Int(5)) {
			t.Errorf("want %s, got %+v", want, o)
		}
	}
	deaf := New("mine", func(context.Context, solver.Problem) (Answer, error) {
		<-t.Context().Done()
		return Answer{}, nil
	})
	if o, err := Run(t.Context(), deaf, p, 1); err != nil || o.Status != Timeout {
		t.Errorf("an algorithm that ignores its context gives %+v, %v", o, err)
	}
}
