package solver_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pdcover/generators"
	"pdcover/internal/problemtest"
	"pdcover/rat"
	"pdcover/solver"
)

// sized returns a family's instance with n as near the given one as it allows.
func sized(t *testing.T, f generators.Family, n int64, seed uint64) solver.Problem {
	if f.Name == "tight-boolean" {
		n = max(n, 6) // 3δ
	}
	params := ""
	for _, p := range f.Params {
		if p.Name == "n" {
			params += fmt.Sprintf(" n=%v", rat.Max(p.Min, rat.Min(p.Max, rat.Int(n))))
		} else if p.Name == "forest" {
			params += fmt.Sprintf(" forest=%d", seed%2)
		}
	}
	return problemtest.Generate(t, f.Name, params, seed)
}

// checkTrace checks that the steps add up to the run's x and dual, and returns them.
func checkTrace(t *testing.T, p solver.Problem, run *solver.Run) []solver.Step {
	t.Helper()
	trace, err := solver.Trace(p, run)
	if err != nil {
		t.Fatal(err)
	}
	steps := slices.Collect(trace)
	x := make([]rat.Rat, p.Size())
	var sum, last rat.Rat
	for i, s := range steps {
		if s.Y.Sign() < 0 || s.Rank.Sign() <= 0 || s.Rows < 1 || s.Dual.Less(last) || s.Element != int(run.Order[i]) {
			t.Fatalf("step %d is %+v", i, s)
		}
		x[s.Element] = x[s.Element].Add(s.Copies)
		sum = sum.Add(s.Y.Mul(s.Rank).Mul(rat.Int(int64(s.Rows))))
		last = s.Dual
	}
	near := !run.Exact && math.Abs(sum.Sub(run.Dual).Float64()) <= 1e-9*run.Dual.Float64()
	if !sum.Equal(run.Dual) && !near || !last.Equal(run.Dual) || !slices.EqualFunc(x, run.X, rat.Rat.Equal) {
		t.Fatalf("the steps gain %v and end at %v, but the dual is %v; or they take another x", sum, last, run.Dual)
	}
	for range trace {
		break // which panics unless the trace stops when told to
	}
	return steps
}

func TestTraceIsThatOfTheGeneralAlgorithm(t *testing.T) {
	for _, f := range generators.Families() {
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(12) {
				p := sized(t, f, 2+int64(seed)%6*2, seed)
				run := problemtest.Solve(t, p, solver.Options{Arithmetic: solver.Exact}).Run
				steps := checkTrace(t, p, run)
				if v, err := p.View(); errors.Is(err, solver.ErrTooLarge) || v.Decode != nil {
					continue
				}
				general, err := solver.ViewSteps(p, run)
				if err != nil {
					t.Fatal(err)
				}
				for i, want := range slices.Collect(general) {
					if want.Dual = steps[i].Dual; fmt.Sprint(steps[i]) != fmt.Sprint(want) {
						t.Fatalf("seed %d, step %d: %+v, want %+v", seed, i, steps[i], want)
					}
				}
			}
		})
	}
}

func TestTraceOfRoundedRuns(t *testing.T) {
	for _, f := range generators.Families() {
		if _, own := sized(t, f, 4, 1).(solver.Tracer); !own || f.Origin != generators.Random && f.Origin != generators.Stress {
			continue
		}
		t.Run(f.Name, func(t *testing.T) {
			for seed := range uint64(2) {
				p := sized(t, f, 1000, seed)
				checkTrace(t, p, problemtest.Solve(t, p, solver.Options{Arithmetic: solver.Float}).Run)
			}
		})
	}
}
