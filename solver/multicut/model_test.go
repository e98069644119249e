package multicut_test

import (
	"fmt"
	"testing"

	"pdcover/internal/problemtest"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/multicut"
)

func TestModels(t *testing.T) {
	for seed := range uint64(500) {
		p := random(seed, 8, 8)
		problemtest.CheckModels(t, p)
		r, err := lpbound.Branch(t.Context(), p.DistanceModel(), lpbound.Options{})
		if want := problemtest.Optimum(t, p); err != nil || r.Status != lpbound.Optimal || !r.Value.Equal(want) {
			t.Fatalf("seed %d: the distance model gives %+v, %v; want %v", seed, r, err, want)
		}
	}
}

func TestSeparationReachesTheFullLP(t *testing.T) {
	for _, shape := range []string{"deep", "bushy", "star"} {
		p := problemtest.Generate(t, "multicut-"+shape, "n=1000", 1).(*multicut.Problem)
		all, _ := p.Compact()
		want, fullErr := lpbound.Relax(t.Context(), all, lpbound.Options{})
		got, err := lpbound.Truncated(t.Context(), p, solve(t, p, solver.Auto).Run, lpbound.Options{})
		if err != nil || fullErr != nil || got.Status != lpbound.Optimal || !got.Value.Equal(want.Value) {
			t.Errorf("%s: %s %v (%v); with all paths %v (%v)", shape, got.Status, got.Value, err, want.Value, fullErr)
		}
	}
}

func TestCompactStaysLinear(t *testing.T) {
	p := problemtest.Generate(t, "multicut-path", "n=5000", 1).(*multicut.Problem)
	model, err := p.Compact()
	if err != nil {
		t.Fatal(err)
	}
	entries := 0
	for _, row := range model.Rows {
		entries += len(row.Cols)
	}
	if len(model.Rows) != p.Size()+len(p.Pairs) || entries > 3*len(model.Rows) {
		t.Errorf("%d rows with %d entries", len(model.Rows), entries)
	}
}

func TestTightFamily(t *testing.T) {
	for _, big := range []int64{2, 100, 1_000_000_000} {
		p := problemtest.Generate(t, "tight-multicut", fmt.Sprint("big=", big), 0).(*multicut.Problem)
		problemtest.Check(t, p)
		if cost, opt := solve(t, p, solver.Auto).Cost, problemtest.Optimum(t, p); !cost.Equal(rat.Int(2*big)) || !opt.Equal(rat.Int(big+1)) {
			t.Errorf("big = %d: cost %v, optimum %v", big, cost, opt)
		}
	}
}

func TestSmallFamilies(t *testing.T) {
	for _, shape := range []string{"deep", "bushy", "path", "star"} {
		for n := 1; n <= 8; n++ {
			problemtest.Check(t, problemtest.Generate(t, "multicut-"+shape, fmt.Sprint("n=", n), uint64(n)))
		}
	}
}
