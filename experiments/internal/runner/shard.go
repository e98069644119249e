package runner

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

const shardFormat = "pdcover-shard/1"

// Deal returns the tasks of shard index, counted from 1, of count. They are dealt
// like cards: neighbours tend to cost the same, so each shard gets a like mix.
func Deal(tasks []Task, index, count int) []Task {
	var hand []Task
	for i, t := range tasks {
		if i%count == index-1 {
			hand = append(hand, t)
		}
	}
	return hand
}

// Shard is the results of one finished shard. Its file has a line for the
// exported fields that have JSON names, and a line for each result.
type Shard struct {
	Format string `json:"format"`
	Index  int    `json:"index"`
	Count  int    `json:"count"`
	// Plan is a digest of all the study's tasks and their inputs.
	Plan string `json:"plan"`
	// Settings is what the study needs to know of its flags when it is merged.
	Settings json.RawMessage `json:"settings"`
	Manifest Manifest        `json:"manifest"`

	Results []Result `json:"-"`
	Path    string   `json:"-"` // where it was read
}

// PlanDigest returns the Plan of the shards that are dealt from tasks.
func PlanDigest(tasks []Task) string {
	var parts []string
	for _, t := range tasks {
		parts = append(parts, t.ID, t.Inputs)
	}
	return Digest(parts...)
}

// ShardName is the name of a shard's journal; its file adds [ShardSuffix].
func ShardName(study string, index, count int) string {
	return fmt.Sprintf("%s.%d-of-%d", study, index, count)
}

// ShardSuffix ends the name of a shard's file.
const ShardSuffix = ".shard"

// Marshal returns the shard as a file holds it.
func (s Shard) Marshal() ([]byte, error) {
	s.Format = shardFormat
	data, err := appendLine(nil, s)
	for i := 0; err == nil && i < len(s.Results); i++ {
		data, err = appendLine(data, s.Results[i])
	}
	return data, err
}

// ReadShard reads a shard's file, and refuses one that is not whole.
func ReadShard(path string) (Shard, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Shard{}, err
	}
	damaged := func(line int) error {
		return fmt.Errorf("%s:%d: the shard is damaged or cut short; copy it or run it again", path, line)
	}
	header := data[:bytes.IndexByte(data, '\n')+1]
	s, ok := parseLine[Shard](header)
	if s.Format != "" {
		if err := checkFormat(s.Format, shardFormat); err != nil {
			return Shard{}, fmt.Errorf("%s: %w", path, err)
		}
	}
	if !ok || s.Index < 1 || s.Index > s.Count || s.Manifest.Tasks < 0 {
		return Shard{}, damaged(1)
	}
	s.Path = path
	for line := range bytes.Lines(data[len(header):]) {
		r, ok := parseLine[Result](line)
		if !ok {
			return Shard{}, damaged(len(s.Results) + 2)
		}
		s.Results = append(s.Results, r)
	}
	want := s.Manifest.Tasks / s.Count
	if s.Index <= s.Manifest.Tasks%s.Count {
		want++
	}
	if len(s.Results) != want {
		return Shard{}, damaged(len(s.Results) + 2)
	}
	return s, nil
}

// Merge puts the shards of one study, given in any order, together as shard 1 of
// 1. It fails if any is missing, or belongs to another run.
func Merge(shards []Shard) (Shard, error) {
	shards = slices.Clone(shards)
	slices.SortFunc(shards, func(a, b Shard) int {
		return cmp.Or(cmp.Compare(a.Index, b.Index), cmp.Compare(a.Path, b.Path))
	})
	first := shards[0]
	distinct := []Shard{first}
	for _, s := range shards[1:] {
		if why := difference(first, s); why != "" {
			return Shard{}, fmt.Errorf("%s and %s are shards of different studies: %s", first.Path, s.Path, why)
		}
		if last := distinct[len(distinct)-1]; last.Index != s.Index {
			distinct = append(distinct, s)
		} else if !slices.EqualFunc(last.Results, s.Results, sameResult) {
			return Shard{}, fmt.Errorf("%s and %s are both shard %d/%d, and differ; leave one out", last.Path, s.Path, s.Index, s.Count)
		}
	}
	if len(distinct) < first.Count {
		return Shard{}, fmt.Errorf("%s: missing %s; run %s with each -shard that is missing",
			first.Manifest.Study, missing(distinct), first.Manifest.Command)
	}

	whole := first
	whole.Index, whole.Count = 1, 1
	whole.Results = make([]Result, first.Manifest.Tasks)
	for i := range whole.Results {
		whole.Results[i] = distinct[i%first.Count].Results[i/first.Count]
	}
	var engines, machines []string
	for _, s := range distinct {
		engines = append(engines, s.Manifest.Engine)
		machines = append(machines, s.Manifest.Hardware)
	}
	whole.Manifest.Engine, whole.Manifest.Hardware = kinds(engines), kinds(machines)
	return whole, nil
}

// difference says why two shards do not belong together, or returns "".
func difference(a, b Shard) string {
	switch ma, mb := a.Manifest, b.Manifest; {
	case ma.Command != mb.Command:
		return fmt.Sprintf("%q and %q", ma.Command, mb.Command)
	case a.Count != b.Count:
		return fmt.Sprintf("one was split in %d, the other in %d", a.Count, b.Count)
	case ma.Build != mb.Build:
		return fmt.Sprintf("they were run by different builds of bench, %s and %s", ma.Build, mb.Build)
	case a.Plan != b.Plan || ma.Tasks != mb.Tasks:
		return "they read different input files"
	}
	return ""
}

func sameResult(a, b Result) bool {
	return a.ID == b.ID && a.Failure == b.Failure && bytes.Equal(a.Value, b.Value)
}

// missing names the gaps between sorted shards, as in "shards 2/9, 5/9 to 9/9".
func missing(have []Shard) string {
	count := have[0].Count
	name := func(i int) string { return strconv.Itoa(i) + "/" + strconv.Itoa(count) }
	var gaps []string
	gap := func(from, to int) {
		const longestListed = 8
		if to-from >= longestListed {
			gaps = append(gaps, name(from)+" to "+name(to))
			return
		}
		for i := range to - from + 1 {
			gaps = append(gaps, name(from+i))
		}
	}
	last := 0
	for _, s := range have {
		gap(last+1, s.Index-1)
		last = s.Index
	}
	gap(last+1, count)
	if count-len(have) == 1 {
		return "shard " + gaps[0]
	}
	return "shards " + strings.Join(gaps, ", ")
}

func kinds(names []string) string {
	slices.Sort(names)
	return strings.Join(slices.Compact(names), "; ")
}
