package main

import (
	"encoding/json"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/generators"
)

func TestTheManualsWorkedExample(t *testing.T) {
	example := regexp.MustCompile("(?s)```json\n(.*?)```.*?```console\n\\$ bench (.*?)\n(.*?)```")
	match := example.FindStringSubmatch(strings.ReplaceAll(readText(t, "../../docs/algorithm.md"), "\r\n", "\n"))
	if match == nil {
		t.Fatal("docs/algorithm.md has no instance followed by a command")
	}
	args := strings.Fields(match[2])
	t.Chdir(t.TempDir())
	if err := os.WriteFile(args[len(args)-1], []byte(match[1]), 0o666); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(match[3], succeed(t, "", args...)); diff != "" {
		t.Error(diff)
	}
}

func TestTraceInJSONAddsUp(t *testing.T) {
	type taken struct{ Element, Copies int }
	for _, f := range generators.Families() {
		if f.Origin != generators.Random {
			continue
		}
		var got struct {
			Dual  float64
			X     []int
			Trace []struct {
				Y, Rank, Rows, Dual float64
				taken
			}
			Removed []taken
		}
		text := succeed(t, succeed(t, "", "gen", f.Name), "solve", "-json", "-trace", "-cleanup", "-")
		if err := json.Unmarshal([]byte(text), &got); err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
		x := make([]int, len(got.X))
		sum, last := 0.0, 0.0
		for _, step := range got.Trace {
			x[step.Element] += step.Copies
			sum += step.Y * step.Rank * step.Rows
			last = step.Dual
		}
		for _, removed := range got.Removed {
			x[removed.Element] -= removed.Copies
		}
		if math.Abs(sum-got.Dual) > 1e-9*got.Dual || last != got.Dual || !slices.Equal(x, got.X) {
			t.Errorf("%s: the steps gain %v, end at %v and leave %v; want %v and %v", f.Name, sum, last, x, got.Dual, got.X)
		}
	}
}
