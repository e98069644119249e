package measure

import (
	"context"
	"slices"
	"strings"
	"testing"

	"pdcover/generators"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

func TestBracketCells(t *testing.T) {
	for _, c := range []struct {
		opt  lpbound.Result
		want string // opt_bound, ratio_opt_low, ratio_opt, ratio_opt_high
	}{
		{lpbound.Result{Status: lpbound.Skipped}, ",,,"},
		{lpbound.Result{Status: lpbound.Optimal, Value: rat.Int(6)}, "6,1.66666666667,1.66666666667,1.66666666667"},
		{lpbound.Result{Status: lpbound.UpperBound, Value: rat.Int(6), Bound: rat.Int(3)}, "3,1.66666666666,,3.33333333334"},
		{lpbound.Result{Status: lpbound.UpperBound, Value: rat.Int(5), Bound: rat.Frac(2, 3)}, "0.666666666666,2,,15"},
		{lpbound.Result{Status: lpbound.UpperBound, Value: rat.Int(5)}, "0,2,,"},
		{lpbound.Result{Status: lpbound.Published, Value: rat.Int(5), Bound: rat.Int(4)}, "4,2,2,2.5"},
	} {
		m := Measurement{Problem: &knapsack.Problem{}, Solution: &solver.Solution{Cost: rat.Int(10), Run: &solver.Run{}}, OPT: c.opt}
		r := m.Record("", "", 0)
		if got := strings.Join([]string{r.OPTBound.String(), r.RatioOPTLow.String(), r.RatioOPT.String(), r.RatioOPTHigh.String()}, ","); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.opt, got, c.want)
		}
	}
}

func TestStoppedSearchLeavesABracket(t *testing.T) {
	p, err := generators.Generate("cover-sparse", "n=60", 1)
	if err != nil {
		t.Fatal(err)
	}
	exact, err := Measure(t.Context(), p, Options{OPT: true})
	if err != nil || exact.OPT.Status != lpbound.Optimal {
		t.Fatal(exact, err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for work, ctx := range map[int64]context.Context{0: cancelled, 1: t.Context(), 1e4: t.Context(), 1e6: t.Context()} {
		m, err := Measure(ctx, p, Options{LP: true, OPT: true, Bounds: lpbound.Options{Work: work}})
		if err != nil {
			t.Fatal(err)
		}
		if chain := []rat.Rat{m.Solution.Dual, m.LP.Value, m.OPT.Bound, exact.OPT.Value, m.OPT.Value, m.Solution.Cost}; !slices.IsSortedFunc(chain, rat.Rat.Cmp) {
			t.Errorf("work %d: the chain is %v", work, chain)
		}
	}
}

func TestBestFactorIsRecordedAndChecked(t *testing.T) {
	p, err := generators.Generate("vertex-cover", "n=30", 1)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Measure(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r := m.Record("", "", 0); r.BoundBest.String() != "2" || r.Bound.String() == "2" {
		t.Errorf("bound_best is %v and bound %v", r.BoundBest, r.Bound)
	}
	m.Analysis.Best = new(rat.Int(1))
	if err := m.checkChain(); err == nil || !strings.Contains(err.Error(), "bound_best") {
		t.Errorf("a factor below cost/dual gives %v", err)
	}
}
