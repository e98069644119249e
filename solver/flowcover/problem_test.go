package flowcover_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/flowcover"
)

func solve(t testing.TB, p *flowcover.Problem) *solver.Solution {
	t.Helper()
	return problemtest.Solve(t, p, solver.Options{})
}

// proved returns a function that takes the value from a result, which must be optimal.
func proved(t *testing.T) func(lpbound.Result, error) rat.Rat {
	return func(r lpbound.Result, err error) rat.Rat {
		t.Helper()
		if err != nil || r.Status != lpbound.Optimal {
			t.Fatalf("status %q (%s), error %v", r.Status, r.Note, err)
		}
		return r.Value
	}
}

func TestTightFamilies(t *testing.T) {
	const r = 1000
	check := func(p *flowcover.Problem, k, wantOpt int64) {
		s := solve(t, p)
		opt := proved(t)(lpbound.Optimum(t.Context(), p, s.X, lpbound.Options{}))
		if !s.Cost.Equal(rat.Int(4*k*(r-1))) || !opt.Equal(rat.Int(wantOpt)) || !s.Guarantee.Factor.Equal(rat.Int(4*k)) {
			t.Errorf("k = %d: cost %v, OPT %v, factor %v", k, s.Cost, opt, s.Guarantee.Factor)
		}
		if share := s.Cost.Quo(opt).Quo(*s.Guarantee.Factor); share.Less(rat.Frac(95, 100)) {
			t.Errorf("k = %d: cost/OPT is only %v of the factor", k, share)
		}
	}
	check(problemtest.Generate(t, "tight-flow", fmt.Sprint("big=", r), 1).(*flowcover.Problem), 1, r+2)
	for k := int64(1); k <= 4; k++ {
		check(problemtest.Generate(t, "tight-flow-lines", fmt.Sprintf("k=%d big=%d", k, r), 1).(*flowcover.Problem), k, r+2+2*k)
	}
	problemtest.Check(t, problemtest.Generate(t, "tight-flow", "big=10", 1))
	problemtest.Check(t, problemtest.Generate(t, "tight-flow-lines", "k=1 big=10", 1))
}

func TestRandomFamiliesHaveTheirK(t *testing.T) {
	for _, family := range []string{"flow-random", "flow-long", "flow-equal"} {
		for _, n := range []int{1, 4, 50} {
			for k := 1; k <= 4; k++ {
				s := solve(t, problemtest.Generate(t, family, fmt.Sprintf("n=%d k=%d", n, k), 1).(*flowcover.Problem))
				if !s.Guarantee.Factor.Equal(rat.Int(int64(4 * k))) {
					t.Errorf("%s n=%d k=%d: factor %v", family, n, k, s.Guarantee.Factor)
				}
			}
		}
	}
}

func TestHundredItems(t *testing.T) {
	for _, c := range [][2]string{{"flow-random", "n=100"}, {"flow-random", "n=100 k=3"}, {"flow-long", "n=100"}} {
		p := problemtest.Generate(t, c[0], c[1], 1).(*flowcover.Problem)
		s := solve(t, p)
		natural := proved(t)(lpbound.Natural(t.Context(), p, lpbound.Options{}))
		lp := proved(t)(lpbound.Truncated(t.Context(), p, s.Run, lpbound.Options{}))
		if lp.Less(s.Dual) || lp.Less(natural) || s.Cost.Less(lp) {
			t.Errorf("%v: dual %v, natural LP %v, truncated LP %v, cost %v", c, s.Dual, natural, lp, s.Cost)
		}
	}
}

// line returns two items on a path of two edges.
func line() *flowcover.Problem {
	return &flowcover.Problem{
		Cost: rat.Ints(3, 4), Weight: rat.Ints(2, 5), Demand: rat.Ints(2, 6),
		Paths: [][]int32{{0, 1}},
		Items: []flowcover.Item{{From: 0, To: 1}, {From: 1, To: 1}},
	}
}

func TestDegenerate(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*flowcover.Problem)
		cost int64
	}{
		"nothing":              {func(p *flowcover.Problem) { *p = flowcover.Problem{} }, 0},
		"no items":             {func(p *flowcover.Problem) { *p = flowcover.Problem{Demand: rat.Ints(0, 0), Paths: p.Paths} }, 0},
		"no demand":            {func(p *flowcover.Problem) { p.Demand = rat.Ints(0, 0) }, 0},
		"no costs":             {func(p *flowcover.Problem) { p.Cost = rat.Ints(0, 0) }, 0},
		"a weightless item":    {func(p *flowcover.Problem) { p.Weight, p.Cost = rat.Ints(6, 0), rat.Ints(3, 0) }, 3},
		"empty paths":          {func(p *flowcover.Problem) { p.Paths = append(p.Paths, nil, []int32{1, 0}, nil) }, 7},
		"an edge on no path":   {func(p *flowcover.Problem) { p.Demand = rat.Ints(2, 6, 0) }, 7},
		"0.1 + 0.7 against .8": {func(p *flowcover.Problem) { p.Weight, p.Demand = awkward[6:8], []rat.Rat{{}, awkward[8]} }, 7},
	} {
		p := line()
		c.edit(p)
		problemtest.Check(t, p)
		if s := solve(t, p); !s.Cost.Equal(rat.Int(c.cost)) {
			t.Errorf("%s: cost %v, want %d", name, s.Cost, c.cost)
		}
	}
}

func TestOutsideFloatRange(t *testing.T) {
	p := line()
	p.Cost[0], _ = rat.Parse("1e400")
	if run, err := p.Greedy(solver.Float); err != nil || !run.Exact {
		t.Errorf("run %+v, error %v", run, err)
	}
}

func TestInvalid(t *testing.T) {
	for want, edit := range map[string]func(*flowcover.Problem){
		"weight: it has 1 entries":      func(p *flowcover.Problem) { p.Weight = p.Weight[:1] },
		"items: it has 0 entries":       func(p *flowcover.Problem) { p.Items = nil },
		"cost[1]: -1 is negative":       func(p *flowcover.Problem) { p.Cost[1] = rat.Int(-1) },
		"weight[0]: -1 is negative":     func(p *flowcover.Problem) { p.Weight[0] = rat.Int(-1) },
		"demand[1]: -1 is negative":     func(p *flowcover.Problem) { p.Demand[1] = rat.Int(-1) },
		"paths[0]: edge 2":              func(p *flowcover.Problem) { p.Paths[0] = []int32{1, 2} },
		"paths[0]: edge 1 appears":      func(p *flowcover.Problem) { p.Paths[0] = []int32{1, 0, 1} },
		"items[1]: path 1":              func(p *flowcover.Problem) { p.Items[1].Path = 1 },
		"items[0]: on path 0, position": func(p *flowcover.Problem) { p.Items[0].To = 2 },
		"items[1]: on path 0, position": func(p *flowcover.Problem) { p.Items[1].From = -1 },
		"items[1]: from = 1 lies after": func(p *flowcover.Problem) { p.Items[1].To = 0 },
	} {
		p := line()
		edit(p)
		if err, ok := errors.AsType[*solver.InvalidError](p.Validate()); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestInfeasibleNamesTheEdge(t *testing.T) {
	p := line()
	p.Demand[1] = rat.Int(8)
	_, err := p.Greedy(solver.Auto)
	if infeasible, ok := errors.AsType[*solver.InfeasibleError](err); !ok || !strings.Contains(infeasible.Numbered(1), "edge 2 has the demand 8") {
		t.Errorf("got %v", err)
	}
}

func TestFeasibleRejects(t *testing.T) {
	for _, x := range [][]rat.Rat{rat.Ints(1, 0), rat.Ints(0, 1), rat.Ints(3, 0), rat.Ints(1), {rat.Int(1), rat.Frac(4, 5)}} {
		if _, ok := errors.AsType[*solver.ViolationError](line().Feasible(x)); !ok {
			t.Errorf("%v passes", x)
		}
	}
}

func TestTooLargeToList(t *testing.T) {
	p := problemtest.Generate(t, "flow-long", "n=20000", 1).(*flowcover.Problem)
	_, viewErr := p.View()
	_, modelErr := p.Truncated(nil)
	if !errors.Is(viewErr, solver.ErrTooLarge) || !errors.Is(modelErr, solver.ErrTooLarge) {
		t.Errorf("view: %v; model: %v", viewErr, modelErr)
	}
}

func TestSeparateHonoursContext(t *testing.T) {
	m, err := line().Truncated(nil)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := m.Separate(ctx, slices.Repeat([]rat.Rat{rat.Frac(99, 100)}, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	problemtest.Benchmark(b, "flow-random k=1", "flow-random k=2", "flow-random k=4", "flow-random length=200",
		"flow-long", "flow-equal", "flow-equal length=0")
}
