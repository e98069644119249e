package driver

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdcover/experiments/internal/study"
)

func (s *toy) shards(t *testing.T, c study.Config, count int) (dirs []string) {
	for i := range count {
		c.Shard = study.Shard{Index: i + 1, Count: count}
		dirs = append(dirs, s.mustRun(t, c))
	}
	return dirs
}

func TestMergeGivesTheBytesOfOneRun(t *testing.T) {
	s := newToy("toy")
	whole := s.mustRun(t, study.Config{Seed: 9})
	if err := s.report(t, whole); err != nil {
		t.Fatal(err)
	}
	s.calls.Store(0)
	three := s.shards(t, study.Config{Seed: 9}, 3)
	if s.calls.Load() != toyTasks {
		t.Errorf("the shards ran %d tasks", s.calls.Load())
	}
	for _, dirs := range [][]string{
		three,
		{three[2], three[0], three[1], three[0]},
		s.shards(t, study.Config{Seed: 9}, toyTasks+2),
		s.shards(t, study.Config{Seed: 9, Out: t.TempDir()}, 2)[:1], // both in one folder
		{whole},
	} {
		out := t.TempDir()
		if err := s.report(t, out, dirs...); err != nil {
			t.Fatal(err)
		}
		wantSameOutput(t, whole, out)
	}
}

func TestMergeRefusesAndWritesNothing(t *testing.T) {
	s := newToy("toy")
	ours := s.shards(t, study.Config{}, 2)
	whole := s.mustRun(t, study.Config{})
	for want, dirs := range map[string][]string{
		"missing shard 2/2":                  {ours[0], t.TempDir()},
		"-seed 1":                            {ours[0], s.shards(t, study.Config{Seed: 1}, 2)[1]},
		"different studies (toy, other)":     {ours[0], newToy("other").shards(t, study.Config{}, 2)[1]},
		"absent holds no finished shard":     {ours[0], ours[1], "absent"},
		"holds a whole run of toy, and":      {ours[0], ours[1], whole},
		"each hold a whole run of toy":       {whole, s.mustRun(t, study.Config{Seed: 1})},
		"holds no results; run a study firs": nil,
	} {
		out := t.TempDir()
		err := s.report(t, out, dirs...)
		wantErrorWith(t, err, want)
		if files := outputTree(t, out); len(files) > 0 || errors.Is(err, ErrFailed) {
			t.Errorf("%v: wrote %d files", err, len(files))
		}
	}
}

func TestReportOnAFolderOfResults(t *testing.T) {
	s := newToy("toy")
	out := s.mustRun(t, study.Config{})
	want := outputTree(t, out)["plots/toy.png"]
	for _, name := range []string{"plots", ".pdcover", "results/toy.manifest.json"} {
		if err := os.RemoveAll(filepath.Join(out, name)); err != nil {
			t.Fatal(err)
		}
	}
	err := s.report(t, out)
	if files := outputTree(t, out); err != nil || files["plots/toy.png"] != want || files[reportPath] == "" {
		t.Errorf("got %v and the plot %q", err, files["plots/toy.png"])
	}
}

func TestOldShardsDoNotReplaceALaterRun(t *testing.T) {
	s, out := newToy("toy"), t.TempDir()
	s.shards(t, study.Config{Out: out}, 2)
	csvAfterReport := func() string {
		if err := s.report(t, out); err != nil {
			t.Fatal(err)
		}
		return outputTree(t, out)["results/toy.csv"]
	}
	merged := csvAfterReport()
	for _, path := range shardFiles(out, "toy") {
		os.Chtimes(path, time.Time{}, time.Now().Add(-time.Hour))
	}
	want := outputTree(t, s.mustRun(t, study.Config{Out: out, Seed: 1}))["results/toy.csv"]
	if diff := cmp.Diff(want, csvAfterReport()); diff != "" || want == merged {
		t.Error("the old shards were merged again", diff)
	}
}

func TestManifestCannotReachOutsideTheOutput(t *testing.T) {
	s := newToy("toy")
	out := s.mustRun(t, study.Config{})
	precious := filepath.Join(out, "precious")
	manifest := `{"format": "pdcover-manifest/1", "files": ["precious", "results/../precious"]}`
	if err := errors.Join(os.WriteFile(precious, nil, 0o666), os.WriteFile(filepath.Join(out, "results", "toy.manifest.json"), []byte(manifest), 0o666)); err != nil {
		t.Fatal(err)
	}
	wantErrorWith(t, s.report(t, t.TempDir(), out), "precious")
	s.mustRun(t, study.Config{Out: out})
	if _, err := os.Stat(precious); err != nil {
		t.Error(err)
	}
}

func TestWhatAnEarlierVersionLacksIsEmpty(t *testing.T) {
	var out study.Output
	err := study.Erase(newToy("toy").Study).Collect(study.Config{}, []json.RawMessage{json.RawMessage(`{"Name": "a"}`)}, &out)
	if err != nil || string(out.Files[1].Data) != "name,value\na,\n" {
		t.Errorf("a shard without a field: %v, %q", err, out.Files)
	}
	old := fstest.MapFS{"toy.csv": {Data: []byte("name\na\n")}}
	listed, err := readListing(study.Listing{Path: "toy.csv", Columns: []string{"value", "name"}}, old)
	if diff := cmp.Diff([][]string{{"", "a"}}, listed.Rows); err != nil || diff != "" {
		t.Error("a CSV without a column:", err, diff)
	}
}
