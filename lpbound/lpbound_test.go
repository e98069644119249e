package lpbound

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"pdcover/generators"
	"pdcover/instance"
	"pdcover/internal/testenv"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
)

// load returns a family's instance, as in "linear-gap n=4", or a public file's.
func load(t testing.TB, name string) solver.Problem {
	t.Helper()
	if strings.Contains(name, "/") {
		instances, err := instance.ReadFile(filepath.Join(testenv.Data(t), name), instance.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return instances[0].Problem
	}
	family, params, _ := strings.Cut(name, " ")
	p, err := generators.Generate(family, params, 1)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// textbook hides a problem's own exact method.
func textbook(p solver.Problem) solver.Problem {
	return struct {
		solver.Problem
		solver.Relaxer
	}{p, p.(solver.Relaxer)}
}

type method func(context.Context, solver.Problem, Options) (Result, error)

func truncated(ctx context.Context, p solver.Problem, o Options) (Result, error) {
	run, err := p.Greedy(solver.Auto)
	if err != nil {
		return Result{}, err
	}
	return Truncated(ctx, p, run, o)
}

func optimum(ctx context.Context, p solver.Problem, o Options) (Result, error) {
	return Optimum(ctx, p, nil, o)
}

func branchAndBound(ctx context.Context, p solver.Problem, o Options) (Result, error) {
	return optimum(ctx, textbook(p), o)
}

func TestKnownValues(t *testing.T) {
	for _, c := range []struct {
		name   string
		method method
		want   string // to seven digits
	}{
		{"linear-gap n=20", truncated, "2.692308"},
		{"linear-gap n=256", truncated, "3.762963"},
		{"knapsack-gap demand=10", Natural, "2"},
		{"knapsack-gap demand=10", truncated, "10"},
		{"orlib-scp/scp41.txt", Natural, "429"},
		{"orlib-scp/scp51.txt", Natural, "251.225"},
		{"orlib-scp/scp61.txt", Natural, "133.1396"},
		{"orlib-scp/scpnre1.txt", Natural, "21.37942"},
		{"orlib-scp/scp41.txt", branchAndBound, "429"},
		{"orlib-scp/scp42.txt", branchAndBound, "512"},
		{"orlib-scp/scp61.txt", branchAndBound, "138"},
		{"steiner-triple/data.27", branchAndBound, "18"},
		{"steinlib/b01.stp", optimum, "82"},
		{"steiner-forest/b01.stp", optimum, "80"},
		{"steinlib/b18.stp", optimum, "218"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := load(t, c.name)
			eachEngine(t, func(t *testing.T, o Options) {
				if got, err := c.method(t.Context(), p, o); err != nil || got.Status != Optimal || got.Value.Decimal(7) != c.want {
					t.Errorf("got %s %v, %v; want %s", got.Status, got.Value, err, c.want)
				}
			})
		})
	}
}

var realSizes = []string{
	"knapsack-uncorrelated n=18", "knapsack-correlated n=100", "flow-random n=100", "multicut-bushy n=1000",
	"cover-sparse n=25", "precedence-layered n=25", "steiner-random n=100", "intersection-random n=40",
}

func TestEnginesAgreeAtRealSizes(t *testing.T) {
	want := map[string]rat.Rat{}
	eachEngine(t, func(t *testing.T, o Options) {
		for _, name := range realSizes {
			got, err := truncated(t.Context(), load(t, name), o)
			if _, seen := want[name]; !seen {
				want[name] = got.Value
			}
			if err != nil || got.Status != Optimal || !got.Value.Equal(want[name]) {
				t.Errorf("%s: got %s %v, %v; want %v", name, got.Status, got.Value, err, want[name])
			}
		}
	})
}

func TestAwkwardKnapsacks(t *testing.T) {
	numbers := func(text string) (values []rat.Rat) {
		for field := range strings.FieldsSeq(text) {
			values = append(values, number(field))
		}
		return values
	}
	for _, c := range []struct{ cost, weight, copies, demand, natural, optimum string }{
		{"5 7", "1e8 1", "", "1", "5e-8", "5"},
		{"1 1 3", "0.1 0.7 0.8", "", "0.8", "11/8", "2"},
		{"1 1 5", "1e-9 1e12 1e12", "", "1000000000000.000000001", "1.000000000000000000005", "2"},
		{"1 1", "9007199254740992 1", "", "9007199254740993", "2", "2"},
		{"9007199254740993 9007199254740992", "1 1", "", "1", "9007199254740992", "9007199254740992"},
		{"9e18 9e18 9e18", "9e18 9e18 9e18", "", "1e19", "1e19", "1.8e19"},
		{"2 5", "2 3", "1e30 1", "100000000000000000001", "100000000000000000001", "100000000000000000002"},
		{"0 0", "1 2", "", "3", "0", "0"},
		{"", "", "", "0", "0", "0"},
	} {
		p := &knapsack.Problem{Cost: numbers(c.cost), Weight: numbers(c.weight), Copies: numbers(c.copies), Demand: number(c.demand)}
		eachEngine(t, func(t *testing.T, o Options) {
			for i, method := range []method{Natural, branchAndBound} {
				want := number([]string{c.natural, c.optimum}[i])
				if got, err := method(t.Context(), p, o); err != nil || got.Status != Optimal || !got.Value.Equal(want) {
					t.Errorf("%+v: got %s %v, %v; want %v", c, got.Status, got.Value, err, want)
				}
			}
		})
	}
}

// liar is an engine that returns an arbitrary basis, point and multipliers.
type liar struct{ *rand.Rand }

func (l liar) Solve(_ context.Context, p *lp.Program, _ lp.Basis) (s lp.Solution, _ error) {
	for j := range p.Cost {
		if s.X = append(s.X, 4*l.Float64()); j < len(p.Rows) && l.IntN(2) == 0 {
			s.Basis.Columns, s.Basis.Rows = append(s.Basis.Columns, int32(j)), append(s.Basis.Rows, int32(j))
		}
	}
	for range p.Rows {
		s.Y = append(s.Y, l.NormFloat64())
	}
	return s, nil
}

func TestWrongEngineChangesNothing(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 3))
		m, o := randomModel(r), Options{Engine: engine{"liar", liar{r}}}
		got, err := Branch(t.Context(), lazy(m), o)
		agree(t, seed, m, got, err, enumerate(m, nil))
		if want, err := Relax(t.Context(), m, Options{Engine: embedded}); err == nil {
			got, err = Relax(t.Context(), lazy(m), o)
			agree(t, seed, m, got, err, &want.Value)
		}
	}
}

func TestAutoIsEmbedded(t *testing.T) {
	if e, err := Open("auto"); err != nil || e != embedded || (Options{}).engine() != embedded {
		t.Errorf("got %v, %v", e, err)
	}
}

func TestDeclinedSeparation(t *testing.T) {
	m := &solver.Model{
		Cost: rat.Ints(2, 3), Rows: []solver.Row{{Cols: []int32{0, 1}, RHS: rat.Frac(1, 3)}},
		Separate: func(context.Context, []rat.Rat) ([]solver.Row, error) {
			return nil, fmt.Errorf("%w: to separate", solver.ErrTooLarge)
		},
	}
	eachEngine(t, func(t *testing.T, o Options) {
		if got, err := Relax(t.Context(), m, o); err != nil || got.Status != LowerBound || !got.Value.Equal(rat.Frac(2, 3)) || got.Note == "" {
			t.Errorf("Relax: %+v, %v", got, err)
		}
		if got, err := Branch(t.Context(), m, o); err != nil || got.Status != Skipped || got.Note == "" {
			t.Errorf("Branch: %+v, %v", got, err)
		}
	})
}

func TestContinuousColumns(t *testing.T) {
	// min 3x + 2y with 2x + y ≥ 5/2: x = 1 and y = 1/2, or y = 1 if it is an integer.
	m := &solver.Model{Cost: rat.Ints(3, 2), Continuous: []bool{false, true},
		Rows: []solver.Row{{Cols: []int32{0, 1}, Coefs: rat.Ints(2, 1), RHS: rat.Frac(5, 2)}}}
	eachEngine(t, func(t *testing.T, o Options) {
		got, err := Branch(t.Context(), m, o)
		agree(t, 0, m, got, err, new(rat.Int(4)))
	})
}

func TestBadInputIsAnError(t *testing.T) {
	one := rat.Ints(1)
	for name, m := range map[string]*solver.Model{
		"nil":              nil,
		"negative cost":    {Cost: rat.Ints(-1)},
		"short bounds":     {Cost: one, Upper: []rat.Rat{}},
		"fractional bound": {Cost: one, Upper: []rat.Rat{rat.Frac(1, 2)}},
		"no such column":   {Cost: one, Rows: []solver.Row{{Cols: []int32{1}}}},
		"repeated column":  {Cost: one, Rows: []solver.Row{{Cols: []int32{0, 0}}}},
		"short row":        {Cost: one, Rows: []solver.Row{{Coefs: one}}},
		"infeasible":       {Rows: []solver.Row{{RHS: one[0]}}},
		"satisfied row":    {Cost: one, Separate: func(context.Context, []rat.Rat) ([]solver.Row, error) { return []solver.Row{{}}, nil }},
		"failing routine":  {Cost: one, Separate: func(context.Context, []rat.Rat) ([]solver.Row, error) { return nil, errors.New("no") }},
	} {
		_, relaxErr := Relax(t.Context(), m, Options{})
		if _, branchErr := Branch(t.Context(), m, Options{}); relaxErr == nil || branchErr == nil {
			t.Errorf("%s: errors %v and %v", name, relaxErr, branchErr)
		}
	}
	if _, err := Optimum(t.Context(), nil, nil, Options{}); err == nil {
		t.Error("a nil problem was accepted")
	}
	if _, err := Optimum(t.Context(), load(t, "knapsack-gap"), rat.Ints(0, 0), Options{}); err == nil {
		t.Error("an infeasible start was accepted")
	}
}

func TestOpenWithoutTheLibrary(t *testing.T) {
	t.Setenv("PDCOVER_LPSOLVE", filepath.Join(t.TempDir(), "none"))
	if e, err := Open("auto"); err != nil || e.Name() != "embedded" {
		t.Errorf("auto: %v, %v", e, err)
	}
	for _, name := range []string{"lpsolve", "glpk"} {
		if e, err := Open(name); err == nil {
			t.Errorf("%s: got %v", name, e)
		}
	}
}

func BenchmarkBounds(b *testing.B) {
	for _, engineName := range []string{"embedded", "lpsolve"} {
		e, err := Open(engineName)
		if err != nil {
			continue
		}
		run := func(what string, method method, names ...string) {
			for _, name := range names {
				b.Run(engineName+"/"+what+"/"+name, func(b *testing.B) {
					p := load(b, name)
					for b.Loop() {
						if _, err := method(b.Context(), p, Options{Engine: e}); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		}
		run("truncated", truncated, append(realSizes, "multicut-deep n=16", "linear-gap n=18")...)
		run("natural", Natural, "orlib-rail/rail516.txt", "orlib-scp/scpnrg1.txt", "intersection-random n=10000")
		run("branch", branchAndBound, "flow-random n=16", "orlib-scp/scp61.txt", "steiner-triple/data.27")
	}
}
