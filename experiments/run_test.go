package experiments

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

	"pdcover/experiments/internal/runner"
	"pdcover/internal/table"
	"pdcover/rat"
)

type toyRow struct {
	Name  table.Text `csv:"name"`
	Value table.Num  `csv:"value"`
}

// toyDrawing is its own picture.
type toyDrawing string

func (d toyDrawing) PNG() ([]byte, error) { return []byte("png " + d), nil }
func (d toyDrawing) SVG() ([]byte, error) { return []byte("svg " + d), nil }

const toyTasks = 20

// toy is a study whose tasks call before, which may make them fail.
type toy struct {
	study[toyRow]
	calls  atomic.Int64
	before func(i int) error
}

func newToy(name string) *toy {
	s := &toy{before: func(int) error { return nil }}
	s.name, s.title = name, "The study "+name
	s.plan = func(c Config) (tasks []task[toyRow], _ error) {
		for i := range toyTasks {
			tasks = append(tasks, task[toyRow]{id: fmt.Sprint(i), command: fmt.Sprint("toy ", i), run: func(context.Context) (toyRow, error) {
				s.calls.Add(1)
				return toyRow{table.Text(fmt.Sprint("=<", i)), table.Of(rat.Frac(int64(c.Seed)+int64(i), 7))}, s.before(i)
			}})
		}
		return tasks, nil
	}
	s.collect = func(c Config, rows []toyRow, out *output) error {
		out.file(fmt.Sprintf("%s/seed-%d.txt", name, c.Seed), nil)
		fmt.Fprintln(out, len(rows), "rows")
		return writeCSV(out, name+".csv", rows)
	}
	s.present = func(results fs.FS) (section, error) {
		rows, err := table.Read[toyRow](results, name+".csv")
		return section{findings: []string{"A toy."}, figures: []figure{{name, "A caption.", toyDrawing(fmt.Sprint(rows))}}}, err
	}
	return s
}

func (s *toy) run(t *testing.T, c Config) error {
	return runStudies(t.Context(), []anyStudy{erase(s.study)}, c)
}

// mustRun returns the output folder.
func (s *toy) mustRun(t *testing.T, c Config) string {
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
	return mergeAndReport(t.Context(), []anyStudy{erase(s.study), erase(newToy("other").study)}, Config{Out: out}, dirs)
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
		c     Config
		calls int64
	}{
		{Config{Jobs: 1}, toyTasks},
		{Config{Jobs: 7}, 0},
		{Config{Fresh: true}, toyTasks},
		{Config{Seed: 1}, toyTasks},
		{Config{Seed: 1, Quick: true}, toyTasks},
		{Config{Seed: 1, Quick: true, Set: []string{"n=1"}}, toyTasks},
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
			if err := s.run(t, Config{Out: out, Seed: seed % 2}); err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	m, err := runner.ReadManifest(os.DirFS(filepath.Join(out, resultsDir)), "toy")
	if err != nil {
		t.Fatal(err)
	}
	wantSameOutput(t, s.mustRun(t, Config{Seed: m.Seed}), out)
}

func TestFailedTaskAndFailedCheck(t *testing.T) {
	s, out := newToy("toy"), t.TempDir()
	s.before = func(i int) error {
		if i == 3 {
			panic("boom")
		}
		return nil
	}
	collect := s.collect
	s.collect = func(c Config, rows []toyRow, out *output) error {
		out.failf("only %d rows", len(rows))
		return collect(c, rows, out)
	}
	err := s.run(t, Config{Out: out})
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
	for _, err := range []error{s.run(t, Config{Out: shard, Shard: Shard{1, 1}}), s.report(t, merged, shard)} {
		if !errors.Is(err, ErrFailed) {
			t.Errorf("got %v", err)
		}
	}
	wantSameOutput(t, out, merged)

	mended := newToy("toy")
	mended.mustRun(t, Config{Out: out})
	if _, stale := outputTree(t, out)["results/toy.failures.csv"]; stale || mended.calls.Load() != 1 {
		t.Errorf("%d tasks ran again; the list of failures is left: %v", mended.calls.Load(), stale)
	}
}

func TestSeveralStudies(t *testing.T) {
	skipped, failing, serial, halting, last := newToy("skipped"), newToy("failing"), newToy("serial"), newToy("halting"), newToy("last")
	skipped.plan = func(Config) ([]task[toyRow], error) { return nil, skipError("it needs -data") }
	failing.before = func(int) error { return errors.New("broken") }
	serial.serial = true
	next := 0
	serial.before = func(i int) error {
		if next++; i != next-1 {
			return errors.New("out of turn")
		}
		return nil
	}
	halting.before = func(int) error { return &haltError{"a bound broke", map[string][]byte{"evidence.json": []byte("{}")}} }

	var log strings.Builder
	c := Config{Out: t.TempDir(), Jobs: 8, Stderr: &log}
	err := runStudies(t.Context(), []anyStudy{erase(skipped.study), erase(failing.study), erase(serial.study)}, c)
	if !errors.Is(err, ErrFailed) || strings.Contains(err.Error(), "serial") || !strings.Contains(log.String(), "skipped: it needs -data") {
		t.Errorf("got %v and\n%s", err, &log)
	}
	if page := outputTree(t, c.Out)[reportPath]; !strings.Contains(page, "The study serial") {
		t.Error("the study after the failure is not in the report")
	}
	if err := skipped.run(t, c); err == nil || errors.Is(err, ErrFailed) {
		t.Errorf("a skipped study alone: %v", err)
	}

	err = runStudies(t.Context(), []anyStudy{erase(halting.study), erase(last.study)}, c)
	wantErrorWith(t, err, "STOPPED: a bound broke", "evidence.json")
	if !errors.Is(err, ErrFailed) || last.calls.Load() != 0 || outputTree(t, c.Out)["results/evidence.json"] != "{}" {
		t.Errorf("got %v; %d later tasks ran", err, last.calls.Load())
	}
}

type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestFailedWritesLeaveResultsWhole(t *testing.T) {
	s := newToy("toy")
	out := s.mustRun(t, Config{})
	// The last plot cannot be written, so the CSV before it must not change.
	plot := filepath.Join(out, "plots", "toy.svg")
	if err := errors.Join(os.Remove(plot), os.Mkdir(plot, 0o777)); err != nil {
		t.Fatal(err)
	}
	before := outputTree(t, out)
	wantErrorWith(t, s.run(t, Config{Out: out, Seed: 1}), plot)
	if diff := cmp.Diff(before, outputTree(t, out)); diff != "" {
		t.Error(diff)
	}

	os.Remove(plot)
	s.calls.Store(0)
	if err := s.run(t, Config{Out: out, Seed: 1, Stdout: closedPipe{}}); !errors.Is(err, os.ErrClosed) || s.calls.Load() != 0 {
		t.Errorf("got %v after %d tasks", err, s.calls.Load())
	}
	wantSameOutput(t, s.mustRun(t, Config{Seed: 1}), out)
}

func TestManifestNamesNoFolder(t *testing.T) {
	s, data := newToy("toy"), t.TempDir()
	plan := s.plan
	s.plan = func(c Config) ([]task[toyRow], error) {
		tasks, err := plan(c)
		tasks[0].inputs = []string{filepath.Join(c.Data, "input")}
		return tasks, err
	}
	manifest := outputTree(t, s.mustRun(t, Config{Seed: 5, Data: data, Jobs: 3, Engine: "embedded"}))["results/toy.manifest.json"]
	for _, want := range []string{`"bench -exp toy -seed 5 -data DATA"`, `"engine": "embedded"`, `"seed": 5`, " cores", `"version"`} {
		if !strings.Contains(manifest, want) || strings.Contains(manifest, filepath.Dir(data)) {
			t.Errorf("want %s and no folder in\n%s", want, manifest)
		}
	}
}

func TestParseShard(t *testing.T) {
	for _, c := range []struct {
		text, array string // ID COUNT MIN MAX STEP
		want        Shard  // zero: an error
	}{
		{"2/8", "", Shard{2, 8}},
		{"0/8", "", Shard{}},
		{"9/8", "", Shard{}},
		{"0/0", "", Shard{}},
		{"2", "", Shard{}},
		{"auto", "", Shard{}},
		{"auto", "2 3", Shard{2, 3}},
		{"auto", "3 4 1 4 1", Shard{3, 4}},
		{"auto", "0 4 0 3 1", Shard{1, 4}},
		{"auto", "30 4 10 40 10", Shard{3, 4}},
		{"auto", "1 1 1 1 1", Shard{1, 1}},
		{"auto", "2 1 2 2 1", Shard{}},
		{"auto", "3 3 1 7 1", Shard{}},
	} {
		env := map[string]string{}
		for i, value := range strings.Fields(c.array) {
			env["SLURM_ARRAY_TASK_"+[]string{"ID", "COUNT", "MIN", "MAX", "STEP"}[i]] = value
		}
		got, err := ParseShard(c.text, func(name string) string { return env[name] })
		if (err != nil) != (c.want == Shard{}) || err == nil && got != c.want {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}
