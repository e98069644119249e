package runner

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func (s *squares) split(count int) []Shard {
	var shards []Shard
	for index := 1; index <= count; index++ {
		shard := Shard{
			Index: index, Count: count, Plan: PlanDigest(s.tasks), Path: ShardName("squares", index, count),
			Manifest: NewManifest("squares", "bench -exp squares", "embedded", 1, len(s.tasks)),
		}
		for _, task := range Deal(s.tasks, index, count) {
			value, _ := task.Run(context.Background())
			shard.Results = append(shard.Results, Result{ID: task.ID, Value: value})
		}
		shards = append(shards, shard)
	}
	return shards
}

func TestShardsAreEvenAndMergeInAnyOrder(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		n, count := rapid.IntRange(1, 30).Draw(rt, "tasks"), rapid.IntRange(1, 12).Draw(rt, "shards")
		s := newSquares(t, n)
		shards := s.split(count)
		for _, shard := range shards {
			if size := len(shard.Results); size != n/count && size != (n+count-1)/count {
				rt.Fatalf("a shard has %d tasks", size)
			}
		}
		whole, err := Merge(rapid.Permutation(append(shards, shards[0])).Draw(rt, "order"))
		if err != nil {
			rt.Fatal(err)
		}
		if diff := cmp.Diff(s.want, whole.Results); diff != "" {
			rt.Fatal(diff)
		}
	})
}

func TestMergeRefuses(t *testing.T) {
	for want, spoil := range map[string]func([]Shard) []Shard{
		"missing shard 2/20;":                        func(s []Shard) []Shard { return slices.Delete(s, 1, 2) },
		"missing shards 1/20, 2/20, 5/20 to 20/20;":  func(s []Shard) []Shard { return s[2:4] },
		`"bench -exp squares" and "bench -exp cubes`: func(s []Shard) []Shard { s[3].Manifest.Command = "bench -exp cubes"; return s },
		"split in 20, the other in 21":               func(s []Shard) []Shard { s[3].Count++; return s },
		"different builds":                           func(s []Shard) []Shard { s[3].Manifest.Build = "other"; return s },
		"different input files":                      func(s []Shard) []Shard { s[3].Plan = "other"; return s },
		"both shard 3/20, and differ":                func(s []Shard) []Shard { s[3].Index--; return s },
	} {
		if _, err := Merge(spoil(newSquares(t, 50).split(20))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestMergeListsEachEngine(t *testing.T) {
	shards := newSquares(t, 3).split(3)
	shards[0].Manifest.Engine = "lpsolve"
	if whole, err := Merge(shards); err != nil || whole.Manifest.Engine != "embedded; lpsolve" {
		t.Errorf("got %q, %v", whole.Manifest.Engine, err)
	}
}

func TestOnlyAWholeShardFileIsRead(t *testing.T) {
	shard := newSquares(t, 5).split(2)[0]
	shard.Settings = json.RawMessage("{}")
	shard.Path = filepath.Join(t.TempDir(), "shard")
	data, err := shard.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	shard.Format = shardFormat
	for cut := range len(data) + 1 {
		if err := os.WriteFile(shard.Path, data[:cut], 0o666); err != nil {
			t.Fatal(err)
		}
		got, err := ReadShard(shard.Path)
		if cut < len(data) && err == nil {
			t.Fatalf("read %d of %d bytes as a shard", cut, len(data))
		}
		if cut == len(data) && !cmp.Equal(shard, got) {
			t.Error(err, cmp.Diff(shard, got))
		}
	}
}

func TestLaterFormatsAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "shard")
	line, _ := appendLine(nil, Shard{Format: "pdcover-shard/2", Index: 1, Count: 1})
	if err := os.WriteFile(path, line, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadShard(path); err == nil || !strings.Contains(err.Error(), "pdcover-shard/2") {
		t.Errorf("got %v", err)
	}
	results := fstest.MapFS{"s.manifest.json": {Data: []byte(`{"format": "pdcover-manifest/2", "seed": []}`)}}
	if _, err := ReadManifest(results, "s"); err == nil || !strings.Contains(err.Error(), "pdcover-manifest/2") {
		t.Errorf("got %v", err)
	}
}
