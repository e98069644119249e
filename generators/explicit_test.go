package generators_test

import (
	"fmt"
	"math"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
)

// outcome is what the general algorithm makes of a family, as exact text.
type outcome struct{ cost, dual, delta, k, bound string }

func runFamily(t *testing.T, family, params string, o solver.Options) (solver.Problem, *solver.Solution, solver.Analysis) {
	t.Helper()
	p, err := generators.Generate(family, params, 0)
	if err != nil {
		t.Fatal(err)
	}
	s, err := solver.Solve(p, o)
	if err != nil {
		t.Fatal(err)
	}
	a := solver.Analyze(p, s, 0)
	if a.Defect != nil || a.Params == nil {
		t.Fatalf("%s %s: %+v", family, params, a)
	}
	return p, s, a
}

func exactOrBlank(x *rat.Rat) string {
	if x == nil {
		return ""
	}
	return x.String()
}

func TestGeneralSystemFamilies(t *testing.T) {
	for _, c := range []struct {
		family, params string
		cleanup        solver.CleanupMode
		want           outcome
		opt            string // by brute force, where that is quick
	}{
		{"linear-gap", "n=4", 0, outcome{"2", "3/2", "2", "", "3"}, "2"},
		{"linear-gap", "n=6", 0, outcome{"3", "7/4", "4", "", "5"}, "3"},
		{"linear-gap", "n=8", 0, outcome{"4", "15/8", "8", "", "9"}, "4"},
		{"linear-gap", "n=12", 0, outcome{"6", "63/32", "32", "", "33"}, ""},
		{"linear-gap", "n=70", 0, outcome{"35", "34359738367/17179869184", "17179869184", "", "17179869185"}, ""},
		{"k-tight", "k=1", 0, outcome{"1", "1", "1", "1", "1"}, "1"},
		{"k-tight", "k=7", 0, outcome{"7", "1", "1", "7", "7"}, "7"},
		{"cleanup-star", "n=6", 0, outcome{"6", "6", "1", "1", "1"}, "6"},
		{"cleanup-star", "n=6", solver.CleanupOff, outcome{"21", "6", "1", "", ""}, "6"},
		{"tight-three", "big=100", 0, outcome{"303", "103", "1", "", "3"}, "103"},
		{"tight-product", "k=4 big=100", 0, outcome{"400", "100", "1", "4", "4"}, "101"},
		{"tight-chain", "delta=2 n=4 big=10", 0, outcome{"14", "22/5", "2", "", "4"}, "5"},
		{"tight-chain", "delta=2 n=4 big=10 a=1", 0, outcome{"37/2", "9/2", "2", "", "5"}, "9/2"},
		{"tight-windows", "delta=4 n=9", 0, outcome{"30", "9", "4", "", "4"}, "9"},
		{"tight-windows", "delta=4 n=9", solver.CleanupOn, outcome{"9", "9", "4", "", "4"}, "9"},
		{"tight-product-delta", "k=2 delta=3 big=100", 0, outcome{"8", "1", "301/100", "2", "401/50"}, "1"},
	} {
		t.Run(c.family+" "+c.params, func(t *testing.T) {
			p, s, a := runFamily(t, c.family, c.params, solver.Options{Cleanup: c.cleanup})
			got := outcome{s.Cost.String(), s.Dual.String(), a.Params.Delta.String(), exactOrBlank(a.K), exactOrBlank(a.Bound)}
			if got != c.want {
				t.Errorf("got %+v, want %+v", got, c.want)
			}
			if c.opt == "" {
				return
			}
			problemtest.Check(t, p)
			if opt := problemtest.Optimum(t, p); opt.String() != c.opt {
				t.Errorf("OPT = %v, want %s", opt, c.opt)
			}
		})
	}
}

func TestChainsApproachTheoremOne(t *testing.T) {
	for _, delta := range []int{1, 2, 3, 4, 8} {
		for a := range 2 {
			_, s, analysis := runFamily(t, "tight-chain", fmt.Sprintf("delta=%d n=%d a=%d", delta, 12*delta, a), solver.Options{})
			bound := rat.Int(int64(2*delta + a))
			if !analysis.Bound.Equal(bound) || s.Cost.Less(s.Dual.Mul(bound).Mul(rat.Frac(95, 100))) {
				t.Errorf("δ = %d, a = %d: cost %v, dual %v, bound %v", delta, a, s.Cost, s.Dual, analysis.Bound)
			}
		}
	}
}

func TestNestedBooleanApproachesTheoremA(t *testing.T) {
	for _, delta := range []int{2, 3, 4, 8} {
		_, s, a := runFamily(t, "nested-boolean", fmt.Sprintf("delta=%d n=150", delta), solver.Options{})
		share := s.Cost.Quo(s.Dual).Float64() / (float64(delta) + 2*math.Ln2)
		if rat.Int(int64(delta)).Less(a.Params.Delta) || a.Params.A != 0 || a.BestSource != solver.TheoremA || share < 0.98 || share > 1 {
			t.Errorf("δ = %d: cost/dual is %v of f(δ); %+v by %s", delta, share, a.Params, a.BestSource)
		}
	}
}

// The oracle and its 2ⁿ listed rows must agree, and both with the proof of Theorem B.
func TestTightBooleanAgainstItsRows(t *testing.T) {
	for _, delta := range []string{"1", "3/2", "2", "7/3"} {
		for negative := range 2 {
			const n = 7
			oracle, s, a := runFamily(t, "tight-boolean", fmt.Sprintf("delta=%s n=%d a=%d", delta, n, negative), solver.Options{})
			v, _ := oracle.View()
			listed, err := explicit.FromView(v)
			if err != nil {
				t.Fatal(err)
			}
			same, err := solver.Solve(listed, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, a := range []solver.Analysis{a, solver.Analyze(listed, same, 0)} {
				if a.Defect != nil || a.Params.Delta.String() != delta || a.Params.B != 2 || a.Params.A != negative || !a.Best.Equal(a.Params.BooleanBound()) {
					t.Errorf("δ = %s, a = %d: %+v, %+v", delta, negative, a, a.Params)
				}
			}
			x, err := oracle.(solver.Optimizer).Optimum(t.Context(), s.X)
			if err != nil || listed.Feasible(x) != nil || !listed.Objective(x).Equal(rat.Int(n)) || !same.Dual.Equal(rat.Int(n)) || !same.Cost.Equal(s.Cost) {
				t.Errorf("δ = %s, a = %d: optimum %v (%v), dual %v, costs %v and %v", delta, negative, x, err, same.Dual, s.Cost, same.Cost)
			}
		}
	}
}
