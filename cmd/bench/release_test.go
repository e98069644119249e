package main

// These tests hold the command to release f69c10d; see testdata/release/README.md.

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/instance"
)

const release = "testdata/release/"

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func readCSV(t *testing.T, path string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readText(t, path))).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("%s: %d rows, %v", path, len(rows), err)
	}
	return rows
}

// succeed runs the command, which must end with status 0, and returns its output.
func succeed(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	status, stdout, stderr := bench(stdin, args...)
	if status != 0 {
		t.Fatalf("bench %s: status %d\n%s", strings.Join(args, " "), status, stderr)
	}
	return stdout
}

// fields returns the keys of a JSON object in order, and its values.
func fields(t *testing.T, text string) (keys []string, values map[string]string) {
	t.Helper()
	values = map[string]string{}
	dec := json.NewDecoder(strings.NewReader(text))
	_, err := dec.Token()
	for err == nil && dec.More() {
		var value json.RawMessage
		key, _ := dec.Token() // an error comes again below
		if err = dec.Decode(&value); err == nil {
			keys = append(keys, key.(string))
			values[key.(string)] = string(value)
		}
	}
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return keys, values
}

// among returns the names that are also in old, in their own order.
func among(names, old []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(old, name) })
}

// released returns the lines of one kind in interface.txt, by their subject.
func released(t *testing.T, kind string) map[string][]string {
	t.Helper()
	lines := map[string][]string{}
	for line := range strings.Lines(readText(t, release+"interface.txt")) {
		if rest, ok := strings.CutPrefix(line, kind+" "); ok {
			subject, names, _ := strings.Cut(rest, ":")
			lines[subject] = strings.Fields(names)
		}
	}
	if len(lines) == 0 {
		t.Fatalf("interface.txt lists no %s", kind)
	}
	return lines
}

func TestReleasedFlags(t *testing.T) {
	for command, old := range released(t, "flags") {
		var flags []string
		for line := range strings.Lines(succeed(t, "", command, "-h")) {
			if strings.HasPrefix(line, "  -") {
				flags = append(flags, strings.Fields(line)[0])
			}
		}
		if diff := cmp.Diff(old, among(flags, old)); diff != "" {
			t.Errorf("the flags of %s:\n%s", command, diff)
		}
	}
	for _, format := range released(t, "formats")["solve"] {
		if !slices.Contains(instance.Formats(), format) {
			t.Errorf("-format no longer takes %s", format)
		}
	}
}

// No one run has every field, so there is an exact one and one that is stopped.
func TestReleasedJSONFields(t *testing.T) {
	old := released(t, "json")["solve"]
	var seen []string
	for _, args := range [][]string{{"-lp", "-opt"}, {"-opt", "-timeout", "1ns"}} {
		keys, _ := fields(t, succeed(t, "", append([]string{"solve", "-json", release + "instances/product.json"}, args...)...))
		if diff := cmp.Diff(among(old, keys), among(keys, old)); diff != "" {
			t.Errorf("the order of the fields with %s:\n%s", args, diff)
		}
		seen = append(seen, keys...)
	}
	if diff := cmp.Diff(old, among(old, seen)); diff != "" {
		t.Errorf("fields are gone:\n%s", diff)
	}
}

// wantColumns checks that a CSV starts with the release's columns.
func wantColumns(t *testing.T, path string, old []string) {
	t.Helper()
	header := readCSV(t, path)[0]
	if diff := cmp.Diff(old, header[:min(len(old), len(header))]); diff != "" {
		t.Fatalf("the columns of %s:\n%s", path, diff)
	}
}

func TestReleasedColumnsInTheCommittedResults(t *testing.T) {
	for name, old := range released(t, "csv") {
		wantColumns(t, "../../results/"+name, old)
	}
}

func TestReleasedFamilies(t *testing.T) {
	for line := range strings.Lines(readText(t, release+"families.txt")) {
		want, family, _ := strings.Cut(strings.TrimSpace(line), " ")
		if got := fmt.Sprintf("%x", sha256.Sum256([]byte(succeed(t, "", "gen", family, "seed=7")))); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives another instance", family)
		}
	}
}

func TestReleasedInstancesAndCertificates(t *testing.T) {
	t.Chdir(release + "instances")
	paths, _ := filepath.Glob("*.json")
	if len(paths) == 0 {
		t.Fatal("no instances")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(path, ".json")
		succeed(t, "", "verify", path, name+".cert")
		_, old := fields(t, readText(t, name+".out"))
		_, got := fields(t, succeed(t, "", "solve", "-json", "-lp", "-opt", path))
		wantFields(t, path, old, got)
	}
}

// wantFields checks that an object has the old one's values, and perhaps more.
func wantFields(t *testing.T, path string, old, got map[string]string) {
	t.Helper()
	for key, value := range old {
		if strings.HasPrefix(value, "{") {
			_, oldInner := fields(t, value)
			_, inner := fields(t, got[key])
			wantFields(t, path, oldInner, inner)
		} else if got[key] != value {
			t.Errorf("%s: %s is %s, and was %s", path, key, got[key], value)
		}
	}
}

// wantRecords checks that a CSV of instances holds the release's cells, and nothing in
// the columns that came later.
func wantRecords(t *testing.T, path string, old [][]string) {
	t.Helper()
	rows := readCSV(t, path)
	if len(rows) != len(old) {
		t.Fatalf("%s has %d lines, and had %d", path, len(rows), len(old))
	}
	for i := 1; i < len(rows); i++ {
		want := append(old[i], make([]string, len(rows[i])-len(old[i]))...)
		if diff := cmp.Diff(want, rows[i]); diff != "" {
			t.Fatalf("%s, line %d:\n%s", path, i+1, diff)
		}
	}
}

func TestReleasedStudies(t *testing.T) {
	larger, err := zip.OpenReader(release + "larger.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer larger.Close()
	dir := t.TempDir()
	for _, files := range []fs.FS{os.DirFS(release), larger} {
		if err := os.CopyFS(dir, files); err != nil {
			t.Fatal(err)
		}
	}
	tables, _ := fs.Glob(os.DirFS(dir), "whole/results/*.csv")
	if len(tables) == 0 {
		t.Fatal("no results")
	}
	for _, source := range []string{"shards", "whole"} {
		t.Run(source, func(t *testing.T) {
			out := t.TempDir()
			succeed(t, "", "report", "-out", out, filepath.Join(dir, source))
			report := readText(t, filepath.Join(out, "results", "report.html"))
			for _, table := range tables {
				old, path := readCSV(t, filepath.Join(dir, table)), filepath.Join(out, "results", filepath.Base(table))
				wantColumns(t, path, old[0])
				if slices.Contains(old[0], "seed") {
					wantRecords(t, path, old)
				}
			}
			for _, study := range []string{"tightness", "table1", "random", "files", "audit", "search"} {
				if !strings.Contains(report, "bench -exp "+study+" ") {
					t.Errorf("the report lacks %s", study)
				}
			}
		})
	}
}

// A journal serves only the build that wrote it, and must not hinder another.
func TestReleasedJournal(t *testing.T) {
	out := t.TempDir()
	if err := os.CopyFS(filepath.Join(out, ".pdcover"), os.DirFS(release+"journal")); err != nil {
		t.Fatal(err)
	}
	succeed(t, "", "-exp", "random", "-family", "cover-sparse", "-set", "n=6,8", "-repeats", "3", "-out", out)
	old, rows := readCSV(t, release+"whole/results/random.csv"), readCSV(t, filepath.Join(out, "results", "random.csv"))
	for i := range rows {
		rows[i] = rows[i][:len(old[0])]
	}
	if diff := cmp.Diff(old, rows); diff != "" {
		t.Error(diff)
	}
}
