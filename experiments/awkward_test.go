package experiments_test

import (
	"io"
	"testing"

	"pdcover/experiments"
	"pdcover/generators"
	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

func errorOf[T any](_ T, err error) error { return err }

// entryPoints are the exported functions that take a problem, with zero options.
var entryPoints = map[string]func(*testing.T, solver.Problem) error{
	"Solve": func(_ *testing.T, p solver.Problem) error { return errorOf(solver.Solve(p, solver.Options{})) },
	"Write": func(_ *testing.T, p solver.Problem) error { return instance.Write(io.Discard, p) },
	"Measure": func(t *testing.T, p solver.Problem) error {
		return errorOf(experiments.Measure(t.Context(), p, experiments.MeasureOptions{LP: true, Natural: true, OPT: true}))
	},
	"Truncated": func(t *testing.T, p solver.Problem) error {
		return errorOf(lpbound.Truncated(t.Context(), p, nil, lpbound.Options{}))
	},
	"Natural": func(t *testing.T, p solver.Problem) error {
		return errorOf(lpbound.Natural(t.Context(), p, lpbound.Options{}))
	},
	"Optimum": func(t *testing.T, p solver.Problem) error {
		return errorOf(lpbound.Optimum(t.Context(), p, nil, lpbound.Options{}))
	},
}

// call turns a panic into a failure of one case.
func call(t *testing.T, name string, wantError bool, f func() error) {
	t.Run(name, func(t *testing.T) {
		defer func() {
			if r := recover(); r != nil {
				t.Errorf("panic: %v", r)
			}
		}()
		if err := f(); (err != nil) != wantError {
			t.Errorf("got the error %v", err)
		}
	})
}

func TestZeroProblemsAreEmptyInstances(t *testing.T) {
	for _, p := range []solver.Problem{
		&explicit.System{}, &explicit.Product{}, &explicit.Product{Systems: make([]explicit.Member, 1)},
		&flowcover.Problem{}, &knapsack.Problem{}, &multicut.Problem{}, &polymatroid.Problem{},
		&precedence.Problem{}, &setcover.Problem{}, &steiner.Problem{},
	} {
		for name, enter := range entryPoints {
			call(t, name+"/"+p.Kind(), false, func() error { return enter(t, p) })
		}
	}
}

func TestMissingAndMalformedProblemsAreErrors(t *testing.T) {
	one := rat.Ints(1)
	for problem, p := range map[string]solver.Problem{
		"nil":          nil,
		"nil pointer":  (*knapsack.Problem)(nil),
		"no oracle":    &explicit.Oracle{},
		"no weights":   &knapsack.Problem{Cost: one},
		"no such item": &knapsack.Problem{Marginals: map[int]knapsack.Marginals{3: {}}},
		"no sets":      &setcover.Problem{Cost: one},
		"no such path": &flowcover.Problem{Cost: one, Weight: one, Items: []flowcover.Item{{Path: -1}}},
		"nil rank":     &polymatroid.Problem{Cost: one, Ranks: []polymatroid.Rank{nil}},
		"nil function": &polymatroid.Problem{Cost: one, Ranks: []polymatroid.Rank{polymatroid.RankFunc(nil)}},
		"no such arc":  &precedence.Problem{Cost: one, Arcs: [][2]int32{{-1, 5}}},
		"no edges":     &steiner.Problem{Cost: one},
		"no such root": &multicut.Problem{Cost: one, Edges: [][2]int{{0, 1}}, Root: -1},
	} {
		for name, enter := range entryPoints {
			call(t, name+"/"+problem, true, func() error { return enter(t, p) })
		}
	}
}

func TestMissingArgumentsAreErrors(t *testing.T) {
	ctx, o := t.Context(), lpbound.Options{}
	for name, f := range map[string]func() error{
		"Check":          func() error { return errorOf(solver.Check(nil)) },
		"CheckView":      func() error { return solver.CheckView(nil) },
		"Characterize":   func() error { return errorOf(solver.Characterize(nil, 0)) },
		"Greedy":         func() error { return errorOf(solver.Greedy(nil)) },
		"Feasible":       func() error { return solver.Feasible(nil, nil) },
		"OriginalModel":  func() error { return errorOf(solver.OriginalModel(nil)) },
		"ScanModel":      func() error { return errorOf(solver.ScanModel(nil, nil)) },
		"TruncatedModel": func() error { return errorOf(solver.TruncatedModel(nil, nil)) },
		"WitnessRatio":   func() error { return errorOf(solver.WitnessRatio(nil, nil, nil, 0)) },
		"Rows":           func() error { return errorOf(solver.Rows(nil, 0)) },
		"PositiveRows":   func() error { return errorOf(solver.PositiveRows(nil, 0)) },
		"FromView":       func() error { return errorOf(explicit.FromView(nil)) },
		"Relax":          func() error { return errorOf(lpbound.Relax(ctx, nil, o)) },
		"Branch":         func() error { return errorOf(lpbound.Branch(ctx, nil, o)) },
		"Generate":       func() error { return errorOf(generators.Generate("", "", 0)) },
		"HittingSet":     func() error { return errorOf(setcover.HittingSet(nil, [][]int32{{-1}})) },
		"DominatingSet":  func() error { return errorOf(setcover.DominatingSet(nil, [][2]int32{{0, 1}})) },
		"VertexCover":    func() error { return errorOf(setcover.VertexCover(nil, [][2]int32{{0, 1}})) },
		"ReadOptima":     func() error { return errorOf(instance.ReadOptima("")) },
		"Run":            func() error { return experiments.Run(ctx, "", experiments.Config{}) },
	} {
		call(t, name, true, f)
	}
	if a := solver.Analyze(nil, nil, 0); a.Bound != nil || !a.Unchecked {
		t.Errorf("the analysis of nothing is %+v", a)
	}
}
