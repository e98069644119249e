package knapsack_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// chain returns the dual, the natural and the truncated LP, OPT and the cost. It fails
// unless they are proved and in order.
func chain(t *testing.T, p solver.Problem) []rat.Rat {
	t.Helper()
	s, err := solver.Solve(p, solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	values := []rat.Rat{s.Dual}
	add := func(r lpbound.Result, err error) {
		t.Helper()
		if err != nil || r.Status != lpbound.Optimal {
			t.Fatalf("value %d: status %q (%s), error %v", len(values), r.Status, r.Note, err)
		}
		values = append(values, r.Value)
	}
	add(lpbound.Natural(t.Context(), p, lpbound.Options{}))
	add(lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{}))
	add(lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{}))
	values = append(values, s.Cost)
	if values[2].Less(s.Dual) || !slices.IsSortedFunc(values[1:], rat.Rat.Cmp) || s.Dual.Add(s.Dual).Less(s.Cost) {
		t.Fatalf("dual, natural LP, truncated LP, OPT and cost are %v", values)
	}
	return values
}

func TestReferenceValues(t *testing.T) {
	for _, c := range []struct{ family, params, want string }{
		{"knapsack-gap", "demand=10", "[10 2 10 10 11]"},
		{"tight-knapsack", "big=10", "[10 10 854/85 101/10 18]"},
	} {
		p := problemtest.Generate(t, c.family, c.params, 1).(*knapsack.Problem)
		problemtest.Check(t, p)
		if got := fmt.Sprint(chain(t, p)); got != c.want {
			t.Errorf("%s: dual, natural LP, truncated LP, OPT and cost are %s, want %s", c.family, got, c.want)
		}
	}
	if v := chain(t, problemtest.Generate(t, "tight-knapsack", "", 1)); v[4].Less(v[3].Mul(rat.Frac(19, 10))) {
		t.Errorf("tight-knapsack: cost %v is below 95%% of twice OPT %v", v[4], v[3])
	}
}

func TestHundredItems(t *testing.T) {
	for _, f := range generators.Families() {
		if f.Application == "knapsack-cover" && (f.Origin == generators.Random || f.Origin == generators.Stress) {
			t.Run(f.Name, func(t *testing.T) {
				chain(t, problemtest.Generate(t, f.Name, "n=100", 1))
				problemtest.Check(t, problemtest.Generate(t, f.Name, "n=2", 1))
			})
		}
	}
}

func TestBillionCopies(t *testing.T) {
	chain(t, problemtest.Generate(t, "knapsack-copies", "n=50 copies=1000000000", 1))

	// The greedy takes the light item, then the heavy one, and can give back most of the first.
	p := &knapsack.Problem{Cost: rat.Ints(1, 3e9), Weight: rat.Ints(1, 1.5e9), Copies: rat.Ints(1e9, 1e9), Demand: rat.Int(1.5e9 + 7)}
	s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err != nil || fmt.Sprint(s.Run.X, s.X) != "[1000000000 1] [7 1]" {
		t.Fatalf("solution %+v, error %v", s, err)
	}
	if opt := chain(t, p)[3]; !opt.Equal(rat.Int(3e9 + 7)) {
		t.Errorf("optimum %v", opt)
	}
	if _, err := p.View(); !errors.Is(err, solver.ErrTooLarge) {
		t.Errorf("view: %v", err)
	}
}

func TestDegenerateAndAwkward(t *testing.T) {
	for _, c := range []struct{ cost, weight, demand, opt string }{
		{"", "", "0", "0"},
		{"3 4", "1 2", "0", "0"},
		{"0 0", "1 2", "3", "0"},
		{"0 5", "0 2", "1", "5"},
		{"1 1 3", "0.1 0.7 0.8", "0.8", "2"},
		{"5 9", "1e8 1", "1", "5"},
		{"1 2 7", "1e-9 1e12 2e12", "1000000000000.000000001", "3"},
		{"1 2", "9007199254740992 9007199254740993", "9007199254740993", "2"},
		{"9e18 9e18 2e19", "9e18 9e18 1.8e19", "1.7e19", "1.8e19"},
		{"1e-400 1e400", "1e400 1e-400", "1e-400", "1e-400"},
	} {
		p := &knapsack.Problem{Cost: numbers(strings.Fields(c.cost)...), Weight: numbers(strings.Fields(c.weight)...), Demand: numbers(c.demand)[0]}
		if got := chain(t, p)[3]; !got.Equal(numbers(c.opt)[0]) {
			t.Errorf("%+v: OPT %v", c, got)
		}
	}
}

// mixed returns an item with two copies and one with marginals.
func mixed() *knapsack.Problem {
	return &knapsack.Problem{
		Cost: rat.Ints(3, 0), Weight: rat.Ints(2, 0), Copies: rat.Ints(2, 0), Demand: rat.Int(8),
		Marginals: map[int]knapsack.Marginals{1: {Cost: rat.Ints(1, 2), Weight: rat.Ints(4, 3)}},
	}
}

func TestInvalid(t *testing.T) {
	for want, edit := range map[string]func(*knapsack.Problem){
		"weight: it has 1 entries":         func(p *knapsack.Problem) { p.Weight = p.Weight[:1] },
		"copies: it has 0 entries":         func(p *knapsack.Problem) { p.Copies = []rat.Rat{} },
		"demand: -1 is negative":           func(p *knapsack.Problem) { p.Demand = rat.Int(-1) },
		"cost[0]: -1 is negative":          func(p *knapsack.Problem) { p.Cost[0] = rat.Int(-1) },
		"weight[0]: -1 is negative":        func(p *knapsack.Problem) { p.Weight[0] = rat.Int(-1) },
		"copies[0]: 1/2 is not a count":    func(p *knapsack.Problem) { p.Copies[0] = rat.Frac(1, 2) },
		"copies[0]: -1 is not a count":     func(p *knapsack.Problem) { p.Copies[0] = rat.Int(-1) },
		"cost: there are marginal values":  func(p *knapsack.Problem) { p.Marginals[2] = p.Marginals[1] },
		"weight[0]: it lists 0 marginal":   func(p *knapsack.Problem) { p.Marginals[0] = knapsack.Marginals{Cost: rat.Ints(1)} },
		"cost[1]: the marginal value -1":   func(p *knapsack.Problem) { p.Marginals[1].Cost[0] = rat.Int(-1) },
		"weight[1]: the marginal value -1": func(p *knapsack.Problem) { p.Marginals[1].Weight[1] = rat.Int(-1) },
		"cost[1]: the cost is not convex":  func(p *knapsack.Problem) { p.Marginals[1].Cost[0] = rat.Int(3) },
		"weight[1]: the weight is not":     func(p *knapsack.Problem) { p.Marginals[1].Weight[1] = rat.Int(5) },
	} {
		p := mixed()
		edit(p)
		if err, ok := errors.AsType[*solver.InvalidError](p.Validate()); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestFeasibleRejects(t *testing.T) {
	if err := mixed().Feasible(rat.Ints(2, 1)); err != nil {
		t.Error(err)
	}
	for _, x := range [][]rat.Rat{rat.Ints(0, 2), rat.Ints(4, 0), rat.Ints(2, 3), rat.Ints(2), rat.Ints(-1, 2), {rat.Frac(1, 2), rat.Int(2)}} {
		if _, ok := errors.AsType[*solver.ViolationError](mixed().Feasible(x)); !ok {
			t.Errorf("%v passes", x)
		}
	}
}

func TestInfeasibleNamesTheDemand(t *testing.T) {
	p := mixed()
	p.Demand = rat.Int(12)
	_, greedyErr := p.Greedy(solver.Auto)
	_, optimumErr := p.Optimum(t.Context(), nil)
	for _, err := range []error{greedyErr, optimumErr} {
		if _, ok := errors.AsType[*solver.InfeasibleError](err); !ok || !strings.HasSuffix(err.Error(), "the demand is 12, and all items together weigh 11") {
			t.Errorf("got %v", err)
		}
	}
}

// countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestInterruptedOptimumIsFeasible(t *testing.T) {
	p := problemtest.Generate(t, "knapsack-correlated", "n=1000", 1).(*knapsack.Problem)
	for _, left := range []int{0, 1, 5, 50} {
		x, err := p.Optimum(&countdown{t.Context(), left}, nil)
		if !errors.Is(err, context.DeadlineExceeded) || p.Feasible(x) != nil {
			t.Errorf("after %d: error %v, and %v", left, err, p.Feasible(x))
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "knapsack-uncorrelated", "knapsack-subset-sum", "knapsack-copies",
		"knapsack-convex", "knapsack-equal", "knapsack-heavy")
}

func BenchmarkOptimum(b *testing.B) {
	p := problemtest.Generate(b, "knapsack-correlated", "n=2000", 1).(*knapsack.Problem)
	for b.Loop() {
		if _, err := p.Optimum(b.Context(), nil); err != nil {
			b.Fatal(err)
		}
	}
}
