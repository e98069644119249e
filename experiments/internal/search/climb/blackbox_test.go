package climb

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pdcover/algorithm"
	"pdcover/internal/problemtest"
	"pdcover/internal/testenv"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/setcover"
)

func builtin(t testing.TB, name string) algorithm.Algorithm {
	t.Helper()
	a, err := algorithm.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// cheapestSets gives each member its cheapest set. Its worst case is the largest set's size.
func cheapestSets(p *setcover.Problem) []rat.Rat {
	m, _ := p.Natural()
	x := make([]rat.Rat, p.Size())
	for _, member := range m.Rows {
		x[slices.MinFunc(member.Cols, func(i, j int32) int { return p.Cost[i].Cmp(p.Cost[j]) })] = rat.Int(1)
	}
	return x
}

func onCovers(solve func(*setcover.Problem) algorithm.Answer) algorithm.Algorithm {
	return algorithm.New("mine", func(_ context.Context, p solver.Problem) (algorithm.Answer, error) {
		return solve(p.(*setcover.Problem)), nil
	})
}

func search(t *testing.T, a algorithm.Algorithm, space string, n, budget int) (Find, error) {
	g := goal(t, space, Size{N: n, Delta: 4, K: 2}, budget)
	g.Algorithm = a
	return Run(t.Context(), g)
}

func TestBlackBoxesReachTheirTargets(t *testing.T) {
	cheapest := onCovers(func(p *setcover.Problem) algorithm.Answer { return algorithm.Answer{X: cheapestSets(p)} })
	for _, c := range []struct {
		algorithm algorithm.Algorithm
		space     string
		n, budget int
		atLeast   rat.Rat
	}{
		{builtin(t, "chvatal"), "set-cover", 6, 20_000, rat.Int(2)},
		{builtin(t, "local-ratio"), "set-cover", 6, 3000, rat.Frac(19, 10)},
		{cheapest, "set-cover", 6, 5000, rat.Frac(35, 10)},
		{builtin(t, "density"), "knapsack-cover", 4, 2000, rat.Int(10)},
		{builtin(t, "distance-network"), "steiner-forest", 9, 8000, rat.Frac(14, 10)},
	} {
		t.Run(c.algorithm.Name(), func(t *testing.T) {
			t.Parallel()
			find, err := search(t, c.algorithm, c.space, c.n, c.budget)
			if err != nil {
				t.Fatal(err)
			}
			again, err := algorithm.Run(t.Context(), c.algorithm, find.Problem, 0)
			if err != nil {
				t.Fatal(err)
			}
			if ratio := again.Cost.Quo(problemtest.Optimum(t, find.Problem)); !ratio.Equal(find.Ratio) || ratio.Less(c.atLeast) {
				t.Errorf("cost/OPT = %v; the search says %v, the target is %v", ratio, find.Ratio, c.atLeast)
			}
		})
	}
}

// The greedy, in disguise, runs in every space, and its finds shrink to valid instances.
func TestEverySpaceTakesABlackBox(t *testing.T) {
	disguised := algorithm.New("mine", builtin(t, "greedy").Solve)
	for _, space := range Spaces() {
		find, err := search(t, disguised, space.Name, 4, 300)
		if err != nil {
			t.Fatalf("%s: %v", space.Name, err)
		}
		cost := problemtest.Solve(t, find.Problem, solver.Options{}).Cost
		if ratio := cost.Quo(problemtest.Optimum(t, find.Problem)); !ratio.Equal(find.Ratio) {
			t.Errorf("%s: cost/OPT = %v, but the search says %v", space.Name, ratio, find.Ratio)
		}
	}
}

func TestPlantedFlawsAreFoundAndShrunk(t *testing.T) {
	for name, c := range map[string]struct {
		flawed func(p *setcover.Problem) bool
		sets   int
		cost   int64 // the largest
	}{
		"a free set":  {func(p *setcover.Problem) bool { return slices.ContainsFunc(p.Cost, rat.Rat.IsZero) }, 1, 0},
		"a dear set":  {func(p *setcover.Problem) bool { return rat.Int(65535).Less(p.Cost[0]) }, 1, 65536},
		"nine things": {func(p *setcover.Problem) bool { return p.Elements == 9 }, 3, 1},
		"equal sets of three": {func(p *setcover.Problem) bool {
			return p.Size() > 1 && len(p.Sets[0]) == 3 && slices.Equal(p.Sets[0], p.Sets[1])
		}, 2, 1},
	} {
		find, err := search(t, onCovers(func(p *setcover.Problem) algorithm.Answer {
			if c.flawed(p) {
				return algorithm.Answer{X: make([]rat.Rat, p.Size())}
			}
			return algorithm.Answer{X: cheapestSets(p)}
		}), "set-cover", 6, 20_000)
		if err != nil || find.Outcome.Status != algorithm.Infeasible {
			t.Fatalf("%s: %+v, %v", name, find, err)
		}
		p := find.Problem.(*setcover.Problem)
		if !c.flawed(p) || p.Size() > c.sets+1 || !slices.MaxFunc(p.Cost, rat.Rat.Cmp).Equal(rat.Int(c.cost)) {
			t.Errorf("%s: shrunk to %+v", name, p)
		}
	}
}

func TestAFalseFactorStopsTheSearch(t *testing.T) {
	_, err := search(t, onCovers(func(p *setcover.Problem) algorithm.Answer {
		return algorithm.Answer{X: cheapestSets(p), Factor: new(rat.Int(2))}
	}), "set-cover", 6, 5000)
	if broken, ok := errors.AsType[*BrokenBound](err); !ok || !rat.Int(2).Less(broken.Ratio) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPythonExample(b *testing.B) {
	a := builtin(b, "mine="+testenv.Program(b, "python3")+" ../../../../docs/examples/mine.py")
	defer algorithm.Close(a)
	space, _ := Lookup("set-cover")
	spent := 0
	for b.Loop() {
		find, err := Run(b.Context(), Goal{Space: space, Objective: CostOverOPT, Size: Size{N: 6, Delta: 4}, Budget: 20_000, Algorithm: a})
		if err != nil {
			b.Fatal(err)
		}
		spent += find.Spent
	}
	b.ReportMetric(float64(spent)/b.Elapsed().Seconds(), "evaluations/s")
}
