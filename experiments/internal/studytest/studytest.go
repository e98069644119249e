// Package studytest helps to test a study.
package studytest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"pdcover/experiments/internal/driver"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// Results runs a study's tasks in turn, without the rounding of a CSV.
func Results[R any](t *testing.T, s study.Study[R], c study.Config) []R {
	t.Helper()
	c.Timeout = time.Minute
	c.Stderr = t.Output()
	tasks, err := s.Plan(c)
	if err != nil {
		t.Fatal(err)
	}
	results := make([]R, len(tasks))
	for i, planned := range tasks {
		if results[i], err = planned.Run(t.Context()); err != nil {
			t.Fatalf("%s: %v", planned.ID, err)
		}
	}
	return results
}

// CSV reads a CSV that a run wrote into the folder out.
func CSV[Row any](t *testing.T, out, name string) []Row {
	t.Helper()
	rows, err := table.Read[Row](os.DirFS(filepath.Join(out, "results")), name)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// Run runs a study as bench does.
func Run[R any](t *testing.T, s study.Study[R], c study.Config) error {
	return driver.Run(t.Context(), []study.Any{study.Erase(s)}, c)
}
