package search

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/search/climb"
	"pdcover/experiments/internal/study"
	"pdcover/experiments/internal/studytest"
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
	_, err = searchTask(study.Config{Timeout: time.Minute}, goals[0]).Run(t.Context())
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

func TestStoppedSearchSaysSo(t *testing.T) {
	var stdout strings.Builder
	c := study.Config{Out: t.TempDir(), Family: "knapsack-cover", Set: []string{"n=3", "budget=1000000000"}, Timeout: 500 * time.Millisecond, Stdout: &stdout}
	if err := studytest.Run(t, Study, c); err != nil {
		t.Fatal(err)
	}
	row := studytest.CSV[searchRow](t, c.Out, "search.csv")[0]
	if !strings.Contains(string(row.Note), stoppedNote) || !strings.Contains(stdout.String(), stoppedNote) {
		t.Errorf("note %q, and the table\n%s", row.Note, &stdout)
	}
	c.Repeats = maxGoals + 1
	if _, err := plan(c); err == nil {
		t.Error("so many searches are admitted")
	}
}

// An algorithm that does not solve a space's problem is no fault, and stops no other search.
func TestSearchGoesOnPastAnUnsupportedAlgorithm(t *testing.T) {
	c := study.Config{Out: t.TempDir(), Family: "knapsack-cover", Set: []string{"n=3", "budget=2000"}, Stdout: io.Discard}
	for _, name := range []string{"shortest-path", "density"} {
		a, err := algorithm.Open(name)
		if err != nil {
			t.Fatal(err)
		}
		c.Algorithms = append(c.Algorithms, a)
	}
	if err := studytest.Run(t, Study, c); err != nil {
		t.Fatal(err)
	}
	rows := studytest.CSV[searchRow](t, c.Out, "search.csv")
	if len(rows) != 2 || rows[0].Status != algorithm.Unsupported || rows[0].ratio().String() != "" || table.OrNaN(rows[1].ratio()) <= 2 {
		t.Errorf("got %+v", rows)
	}
}
