package experiments_test

import (
	"errors"
	"strings"
	"testing"

	"pdcover/experiments"
	"pdcover/generators"
	"pdcover/rat"
	"pdcover/solver"
)

// unsatisfied rejects every x.
type unsatisfied struct{ solver.Problem }

func (p unsatisfied) Feasible([]rat.Rat) error { return &solver.ViolationError{} }

func TestFailedCheckHasThisPackagesType(t *testing.T) {
	p, err := generators.Generate("tight-knapsack", "", 0)
	if err != nil {
		t.Fatal(err)
	}
	m, err := experiments.Measure(t.Context(), unsatisfied{p}, experiments.MeasureOptions{})
	if _, ok := errors.AsType[*experiments.CheckError](err); !ok || !strings.Contains(m.Note(), "not feasible") {
		t.Errorf("got %v", err)
	}
}
