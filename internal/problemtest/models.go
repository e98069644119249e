package problemtest

import (
	"context"
	"errors"
	"fmt"

	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
)

// CheckModels tests the models of a small instance, with the embedded engine:
//   - the truncated LP has the optimum of the view's full truncation;
//   - dual ≤ LP ≤ OPT, and the textbook LP is at most OPT;
//   - every integer model and the problem's own exact method reach the optimum
//     found by brute force.
//
// An instance without a solution passes.
func CheckModels(t T, p solver.Problem) {
	t.Helper()
	if err := checkModels(context.Background(), p); err != nil {
		t.Fatalf("%v\ninstance: %+v", err, p)
	}
}

func checkModels(ctx context.Context, p solver.Problem) error {
	s, err := solver.Solve(p, solver.Options{})
	if infeasible(err) {
		return nil
	} else if err != nil {
		return err
	}
	engine, err := lpbound.Open("embedded")
	if err != nil {
		return err
	}
	o := lpbound.Options{Engine: engine}
	v, err := p.View()
	if err != nil {
		return err
	}
	opt, err := bruteForce(p, v)
	if err != nil {
		return err
	}
	full, err := solver.ScanModel(v, nil)
	if err != nil {
		return err
	}
	lp, err := lpbound.Relax(ctx, full, o)
	if err != nil || lp.Status != lpbound.Optimal || lp.Value.Less(s.Dual) || opt.Less(lp.Value) {
		return fmt.Errorf("full truncation: %+v, %v; dual %v, OPT %v", lp, err, s.Dual, opt)
	}
	for _, run := range []*solver.Run{s.Run, nil} {
		if r, err := lpbound.Truncated(ctx, p, run, o); !proves(r, err, lp.Value) {
			return fmt.Errorf("truncated LP: %+v, %v; want %v", r, err, lp.Value)
		}
	}
	if _, ok := p.(solver.Relaxer); ok {
		if r, err := lpbound.Natural(ctx, p, o); err != nil || r.Status != lpbound.Optimal || opt.Less(r.Value) {
			return fmt.Errorf("textbook LP: %+v, %v; OPT %v", r, err, opt)
		}
	}
	if r, err := lpbound.Optimum(ctx, p, s.X, o); !proves(r, err, opt) {
		return fmt.Errorf("optimum: %+v, %v; want %v", r, err, opt)
	}
	if exact, ok := p.(solver.Optimizer); ok {
		x, err := exact.Optimum(ctx, s.X)
		if !errors.Is(err, solver.ErrTooLarge) && (err != nil || p.Feasible(x) != nil || !p.Objective(x).Equal(opt)) {
			return fmt.Errorf("own optimum: %v, %v; want cost %v", x, err, opt)
		}
	}
	for name, build := range integerModels(p) {
		m, err := build()
		if err != nil {
			return fmt.Errorf("%s model: %w", name, err)
		}
		if r, err := lpbound.Branch(ctx, m, o); !proves(r, err, opt) {
			return fmt.Errorf("%s model: %+v, %v; want %v", name, r, err, opt)
		}
	}
	return nil
}

func proves(r lpbound.Result, err error, want rat.Rat) bool {
	return err == nil && r.Status == lpbound.Optimal && r.Value.Equal(want)
}

// integerModels returns the models whose integer optimum must be the problem's.
func integerModels(p solver.Problem) map[string]func() (*solver.Model, error) {
	models := map[string]func() (*solver.Model, error){}
	if m, ok := p.(solver.IntegerModeler); ok {
		models["integer"] = m.Integer
	}
	if m, ok := p.(solver.Compacter); ok {
		models["compact"] = m.Compact
	}
	if m, ok := p.(solver.Relaxer); ok && len(models) < 2 {
		models["textbook"] = m.Natural
	}
	return models
}
