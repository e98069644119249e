package driver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/rat"
)

type toyRow struct {
	Name  table.Text `csv:"name"`
	Value table.Num  `csv:"value"`
}

const toyTasks = 20

// toy is a study whose tasks call before, which may make them fail.
type toy struct {
	study.Study[toyRow]
	calls  atomic.Int64
	before func(i int) error
}

func newToy(name string) *toy {
	s := &toy{before: func(int) error { return nil }}
	s.Name, s.Title = name, "The study "+name
	s.Plan = func(c study.Config) (tasks []study.Task[toyRow], _ error) {
		for i := range toyTasks {
			tasks = append(tasks, study.Task[toyRow]{ID: fmt.Sprint(i), Command: fmt.Sprint("toy ", i), Run: func(context.Context) (toyRow, error) {
				s.calls.Add(1)
				return toyRow{table.Text(fmt.Sprint("=<", i)), table.Of(rat.Frac(int64(c.Seed)+int64(i), 7))}, s.before(i)
			}})
		}
		return tasks, nil
	}
	s.Collect = func(c study.Config, rows []toyRow, out *study.Output) error {
		out.Add(fmt.Sprintf("%s/seed-%d.txt", name, c.Seed), nil)
		fmt.Fprintln(out, len(rows), "rows")
		return study.WriteCSV(out, name+".csv", rows)
	}
	s.Present = func(results fs.FS) (study.Section, error) {
		rows, err := table.Read[toyRow](results, name+".csv")
		if err != nil || len(rows) == 0 {
			return study.Section{}, err
		}
		return study.Section{Findings: []string{"A toy."}, Figures: []study.Figure{{Name: name, Caption: "A caption.", Chart: chart.Figure{Title: fmt.Sprint(rows[0]), Width: 1.5, PanelHeight: 1}}}}, nil
	}
	return s
}

func (s *toy) run(t *testing.T, c study.Config) error {
	return Run(t.Context(), []study.Any{study.Erase(s.Study)}, c)
}

// mustRun returns the output folder.
func (s *toy) mustRun(t *testing.T, c study.Config) string {
	t.Helper()
	if c.Out == "" {
		c.Out = t.TempDir()
	}
	if err := s.run(t, c); err != nil {
		t.Fatal(err)
	}
	return c.Out
}

func (s *toy) report(t *testing.T, out string, dirs ...string) error {
	return Report(t.Context(), []study.Any{study.Erase(s.Study), study.Erase(newToy("other").Study)}, study.Config{Out: out}, dirs)
}

// outputTree returns every file in results/ and plots/.
func outputTree(t *testing.T, out string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(out), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && isOutput(path) {
			var data []byte
			data, err = os.ReadFile(filepath.Join(out, path))
			files[path] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func wantSameOutput(t *testing.T, want, got string) {
	t.Helper()
	if diff := cmp.Diff(outputTree(t, want), outputTree(t, got)); diff != "" {
		t.Error(diff)
	}
}

func wantErrorWith(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

func TestRunReusesOnlyItsOwnResults(t *testing.T) {
	s, out := newToy("toy"), t.TempDir()
	for _, step := range []struct {
		c     study.Config
		calls int64
	}{
		{study.Config{Jobs: 1}, toyTasks},
		{study.Config{Jobs: 7}, 0},
		{study.Config{Fresh: true}, toyTasks},
		{study.Config{Seed: 1}, toyTasks},
		{study.Config{Seed: 1, Quick: true}, toyTasks},
		{study.Config{Seed: 1, Quick: true, Set: []string{"n=1"}}, toyTasks},
	} {
		want := s.mustRun(t, step.c)
		s.calls.Store(0)
		step.c.Out = out
		wantSameOutput(t, want, s.mustRun(t, step.c)) // so the earlier seed's files are gone
		if got := s.calls.Load(); got != step.calls {
			t.Errorf("%+v ran %d tasks", step.c, got)
		}
	}
}

func TestTwoRunsIntoOneFolder(t *testing.T) {
	s, out := newToy("toy"), t.TempDir()
	var wg sync.WaitGroup
	for seed := range uint64(4) {
		wg.Go(func() {
			if err := s.run(t, study.Config{Out: out, Seed: seed % 2}); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	m, err := runner.ReadManifest(os.DirFS(filepath.Join(out, resultsDir)), "toy")
	if err != nil {
		t.Fatal(err)
	}
	wantSameOutput(t, s.mustRun(t, study.Config{Seed: m.Seed}), out)
}

func TestFailedTaskAndFailedCheck(t *testing.T) {
	s, out := newToy("toy"), t.TempDir()
	s.before = func(i int) error {
		if i == 3 {
			panic("boom")
		}
		return nil
	}
	collect := s.Collect
	s.Collect = func(c study.Config, rows []toyRow, out *study.Output) error {
		out.Failf("only %d rows", len(rows))
		return collect(c, rows, out)
	}
	err := s.run(t, study.Config{Out: out})
	wantErrorWith(t, err, "2 failures", "panic: boom", "toy 3")
	files := outputTree(t, out)
	if got := files["results/toy.failures.csv"]; !errors.Is(err, ErrFailed) || got != "task,cause,command\n3,panic: boom,toy 3\n,only 19 rows,\n" {
		t.Errorf("got %v and %q", err, got)
	}
	if err := s.report(t, out); err != nil || !strings.Contains(outputTree(t, out)[reportPath], "had 2 failures") {
		t.Errorf("the report does not warn: %v", err)
	}

	// A failure in a shard is a failure of the merge.
	shard, merged := t.TempDir(), t.TempDir()
	for _, err := range []error{s.run(t, study.Config{Out: shard, Shard: study.Shard{Index: 1, Count: 1}}), s.report(t, merged, shard)} {
		if !errors.Is(err, ErrFailed) {
			t.Errorf("got %v", err)
		}
	}
	wantSameOutput(t, out, merged)

	mended := newToy("toy")
	mended.mustRun(t, study.Config{Out: out})
	if _, stale := outputTree(t, out)["results/toy.failures.csv"]; stale || mended.calls.Load() != 1 {
		t.Errorf("%d tasks ran again; the list of failures is left: %v", mended.calls.Load(), stale)
	}
}

func TestSeveralStudies(t *testing.T) {
	skipped, failing, serial, halting, last := newToy("skipped"), newToy("failing"), newToy("serial"), newToy("halting"), newToy("last")
	skipped.Plan = func(study.Config) ([]study.Task[toyRow], error) { return nil, study.SkipError("it needs -data") }
	failing.before = func(int) error { return errors.New("broken") }
	serial.Serial = true
	next := 0
	serial.before = func(i int) error {
		if next++; i != next-1 {
			return errors.New("out of turn")
		}
		return nil
	}
	halting.before = func(int) error {
		return &study.HaltError{Cause: "a bound broke", Files: map[string][]byte{"evidence.json": []byte("{}")}}
	}

	var log strings.Builder
	c := study.Config{Out: t.TempDir(), Jobs: 8, Stderr: &log}
	err := Run(t.Context(), []study.Any{study.Erase(skipped.Study), study.Erase(failing.Study), study.Erase(serial.Study)}, c)
	if !errors.Is(err, ErrFailed) || strings.Contains(err.Error(), "serial") || !strings.Contains(log.String(), "skipped: it needs -data") {
		t.Errorf("got %v and\n%s", err, &log)
	}
	if page := outputTree(t, c.Out)[reportPath]; !strings.Contains(page, "The study serial") {
		t.Error("the study after the failure is not in the report")
	}
	if err := skipped.run(t, c); err == nil || errors.Is(err, ErrFailed) {
		t.Errorf("a skipped study alone: %v", err)
	}

	err = Run(t.Context(), []study.Any{study.Erase(halting.Study), study.Erase(last.Study)}, c)
	wantErrorWith(t, err, "STOPPED: a bound broke", "evidence.json")
	if !errors.Is(err, ErrFailed) || last.calls.Load() != 0 || outputTree(t, c.Out)["results/evidence.json"] != "{}" {
		t.Errorf("got %v; %d later tasks ran", err, last.calls.Load())
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestFailedWritesLeaveResultsWhole(t *testing.T) {
	s := newToy("toy")
	out := s.mustRun(t, study.Config{})
	// The last plot cannot be written, so the CSV before it must not change.
	plot := filepath.Join(out, "plots", "toy.svg")
	if err := errors.Join(os.Remove(plot), os.Mkdir(plot, 0o777)); err != nil {
		t.Fatal(err)
	}
	before := outputTree(t, out)
	wantErrorWith(t, s.run(t, study.Config{Out: out, Seed: 1}), plot)
	if diff := cmp.Diff(before, outputTree(t, out)); diff != "" {
		t.Error(diff)
	}

	os.Remove(plot)
	if err := s.run(t, study.Config{Out: out, Seed: 1, Stdout: closedPipe{}}); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v", err)
	}
	wantSameOutput(t, s.mustRun(t, study.Config{Seed: 1}), out)
}

func TestManifestNamesNoFolder(t *testing.T) {
	s, data := newToy("toy"), t.TempDir()
	plan := s.Plan
	s.Plan = func(c study.Config) ([]study.Task[toyRow], error) {
		tasks, err := plan(c)
		tasks[0].Inputs = []string{filepath.Join(c.Data, "input")}
		return tasks, err
	}
	manifest := outputTree(t, s.mustRun(t, study.Config{Seed: 5, Data: data, Jobs: 3, Engine: "embedded"}))["results/toy.manifest.json"]
	for _, want := range []string{`"bench -exp toy -seed 5 -data DATA"`, `"engine": "embedded"`, `"seed": 5`, " cores", `"version"`} {
		if !strings.Contains(manifest, want) || strings.Contains(manifest, filepath.Dir(data)) {
			t.Errorf("want %s and no folder in\n%s", want, manifest)
		}
	}
}
