package lpbound

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

func TestWorkLimitsLeaveTrueBounds(t *testing.T) {
	p := load(t, "flow-random n=48")
	for status, method := range map[Status]method{LowerBound: truncated, UpperBound: branchAndBound} {
		want, err := method(t.Context(), p, Options{})
		if err != nil {
			t.Fatal(err)
		}
		bounds := map[string]bool{}
		for work := int64(1000); ; work += work / 4 {
			got, err := method(t.Context(), p, Options{Work: work})
			if got.Status == Optimal && got.Value.Equal(want.Value) {
				break
			}
			holds := got.Value.Equal(got.Bound)
			if status == UpperBound {
				holds = p.Feasible(got.X) == nil && p.Objective(got.X).Equal(got.Value)
			}
			if err != nil || got.Status != status || got.Note != "work limit reached" || want.Value.Less(got.Bound) || !holds {
				t.Fatalf("with work %d: %+v, %v; the optimum is %v", work, got, err, want.Value)
			}
			bounds[got.Bound.String()] = true
		}
		if len(bounds) < 3 {
			t.Errorf("%s: the bound hardly improved: %v", status, bounds)
		}
	}
}

// The limit of the options and that of a context must also do the same.
func TestWorkLimitIgnoresTheEngine(t *testing.T) {
	p := load(t, "flow-random n=40")
	eachEngine(t, func(t *testing.T, o Options) {
		for _, method := range []method{truncated, optimum} {
			for work := int64(5000); work < 1e8; work *= 4 {
				want, wantErr := method(t.Context(), p, Options{Work: work})
				ctx, cancel := effort.Limit(t.Context(), work)
				got, err := method(ctx, p, o)
				if cancel(); err != nil || wantErr != nil || fmt.Sprint(got) != fmt.Sprint(want) {
					t.Errorf("with work %d: got %v, %v; want %v, %v", work, got, err, want, wantErr)
				}
			}
		}
	})
}

func TestNotesNameTheLimit(t *testing.T) {
	p := load(t, "flow-random n=40")
	late, cancelLate := context.WithTimeout(t.Context(), 0)
	defer cancelLate()
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	for note, ctx := range map[string]context.Context{"timed out": late, "interrupted": interrupted} {
		for _, method := range []method{truncated, optimum} {
			if got, err := method(ctx, p, Options{Work: 1e9}); err != nil || got.Note != note || got.Bound.Sign() <= 0 {
				t.Errorf("got %+v, %v; want a bound and the note %q", got, err, note)
			}
		}
	}
}

// The model lists its rows, so the engine is stopped within its only solve.
func TestStoppedEngineLeavesItsBound(t *testing.T) {
	model, err := load(t, "cover-sparse n=150").(solver.Relaxer).Natural()
	if err != nil {
		t.Fatal(err)
	}
	eachEngine(t, func(t *testing.T, o Options) {
		var bounds []rat.Rat
		for work := int64(5000); ; work += work / 3 {
			g, _ := newGeneration(model, o.Engine)
			ctx, cancel := effort.Limit(t.Context(), work)
			solution, err := g.run(ctx)
			cancel()
			if bound := g.unscale(g.floatBound); err != nil && bound.Sign() > 0 {
				bounds = append(bounds, bound)
			}
			if err != nil {
				continue
			}
			if len(bounds) < 3 || !bounds[0].Less(bounds[2]) || solution.Value.Less(bounds[len(bounds)-1]) {
				t.Errorf("the bounds on the way to %v are %v", solution.Value, bounds)
			}
			return
		}
	})
}

func TestSlowLPLeavesANearBound(t *testing.T) {
	p := load(t, "cover-sparse n=1500")
	want, err := Natural(t.Context(), p, Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := Natural(t.Context(), p, Options{Work: effort.PerSecond / 25})
	if err != nil || got.Status != LowerBound || want.Value.Less(got.Value) || got.Value.Less(want.Value.Mul(rat.Frac(99, 100))) {
		t.Errorf("got %s %s, %v; the optimum is %s", got.Status, got.Value.Decimal(7), err, want.Value.Decimal(7))
	}
}

// huge claims a size, and takes until it is released to build its model.
type huge struct {
	solver.Problem
	size    int
	started func()
	release <-chan struct{}
}

func (h huge) Size() int { return h.size }

func (h huge) Natural() (*solver.Model, error) {
	h.started()
	<-h.release
	return nil, solver.ErrTooLarge
}

func TestLargeModelsAreLeftOrDeclined(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := huge{load(t, "knapsack-gap"), 1_000_000, cancel, t.Context().Done()}
	if got, err := Natural(ctx, p, Options{}); err != nil || got.Note != errMemory.Error() {
		t.Errorf("a million elements: %+v, %v", got, err)
	}
	p.size = 2
	if got, err := Natural(ctx, p, Options{}); err != nil || got.Note != "interrupted" {
		t.Errorf("a slow model: %+v, %v", got, err)
	}
}

func TestEveryRowOfASmallSystemIsAdmitted(t *testing.T) {
	row := solver.Row{Cols: make([]int32, 10)}
	model := &solver.Model{Cost: make([]rat.Rat, 20), Rows: slices.Repeat([]solver.Row{row}, solver.MaxRows)}
	if !admits(model) {
		t.Error("the rows of a system on 20 elements are declined")
	}
	if model.Cost = make([]rat.Rat, 100_000); admits(model) {
		t.Error("as many rows on 100,000 columns are admitted")
	}
}
