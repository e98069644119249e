package search

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"pdcover/experiments/internal/search/climb"
	"pdcover/experiments/internal/study"
	"pdcover/instance"
	"pdcover/internal/table"
	"pdcover/measure"
	"pdcover/solver"
)

// Every committed find gives the ratio in its row when it is solved again.
func TestCommittedFindsHold(t *testing.T) {
	results := filepath.Join("..", "..", "..", "results")
	rows, err := table.Read[searchRow](os.DirFS(results), "search.csv")
	if err != nil || len(rows) == 0 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	for _, row := range rows {
		read, err := instance.ReadFile(filepath.Join(results, row.Instance), instance.Options{})
		if err != nil {
			t.Fatal(err)
		}
		o := measure.Options{LP: row.Objective == climb.OPTOverLP, OPT: row.Objective != climb.CostOverDual}
		if row.Cleanup {
			o.Solve.Cleanup = solver.CleanupOn
		}
		m, err := measure.Measure(t.Context(), read[0].Problem, o)
		if err != nil {
			t.Fatal(err)
		}
		again := searchRow{Record: m.Record("", "", 0), Objective: row.Objective}
		if got := again.ratio().String(); got == "" || got != row.ratio().String() {
			t.Errorf("%s: ratio %q, but its row has %v", row.Instance, got, row.ratio())
		}
	}
}

func TestSearchSavesAnInstanceThatBreaksABound(t *testing.T) {
	goals, err := sweepGoals("chain", []string{"n=6", "objective=dual", "budget=500"})
	if err != nil {
		t.Fatal(err)
	}
	goals[0].Space.Bound = func(climb.Size) int { return 1 } // wrong on purpose
	_, err = searchTask(study.Config{}, goals[0]).Run(t.Context())
	halt, ok := errors.AsType[*study.HaltError](err)
	if !ok || len(halt.Files) != 1 {
		t.Fatalf("got %v", err)
	}
	for path, file := range halt.Files {
		if _, err := instance.Read(bytes.NewReader(file), path, instance.Options{}); err != nil {
			t.Error(err)
		}
	}
}
