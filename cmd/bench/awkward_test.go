package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"pdcover/internal/testenv"
	"pdcover/lpbound"
)

// bench runs the command in this process.
func bench(stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = run(args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

// document returns an instance file, given its problem and its other fields.
func document(problem, fields string) string {
	return `{"format": "pdcover/1", "problem": "` + problem + `", ` + fields + "}"
}

// Each optimum can be read off its instance.
var awkward = []struct{ name, problem, fields, opt string }{
	{"no elements", "explicit", `"cost": [], "rows": []`, "0"},
	{"repeated rows", "explicit", `"cost": [3], "rows": [{"a": [2], "r": 3}, {"a": [2], "r": 3}]`, "6"},
	{"1e8 against 1", "explicit", `"cost": [5], "rows": [{"a": [1e8], "r": 1}]`, "5"},
	{"no systems", "product", `"cost": [1], "systems": []`, "0"},
	{"zero costs", "product", `"cost": [0, 0], "systems": [{"rows": [{"a": [1, 0], "r": 1}]}, {"rows": []}]`, "0"},
	{"zero ranks", "contra-polymatroid", `"cost": [1], "ranks": [[], [{"set": [0], "value": 0}]]`, "0"},
	{"past 2^53", "contra-polymatroid", `"cost": [3, 1], "ranks": [[{"set": [0, 1, 1], "value": 9007199254740993}]]`, "9007199254740993"},
	{"zero demand", "knapsack-cover", `"cost": [1, 2], "weight": [0, 3], "demand": 0`, "0"},
	{"zero weights", "knapsack-cover", `"cost": [0, 1, 2], "weight": [0, 0, 3], "demand": 1`, "2"},
	{"1e-9 and 1e12", "knapsack-cover", `"cost": [1, 2, 9], "weight": [1e-9, 1e12, 1], "demand": 1000000000000.000000001`, "3"},
	{"1e8 against 1", "knapsack-cover", `"cost": [5, 3, 3], "weight": [1e8, 0.5, 0.5], "demand": 1`, "5"},
	{"0.1 + 0.7", "knapsack-cover", `"cost": [1, 1, 3], "weight": [0.1, 0.7, 0.8], "demand": 0.8`, "2"},
	{"past 2^53", "knapsack-cover", `"cost": [1, 2], "weight": [9007199254740992, 9007199254740993], "demand": 9007199254740993`, "2"},
	{"past 2^63", "knapsack-cover", `"cost": [9e18, 9e18], "weight": [9e18, 9e18], "demand": 9000000000000000001`, "18000000000000000000"},
	{"no elements", "set-cover", `"cost": [], "sets": []`, "0"},
	{"zero costs", "set-cover", `"cost": [0, 0], "sets": [[0], [0, 1]]`, "0"},
	{"empty and repeated", "set-cover", `"cost": [0, 4, 3], "sets": [[], [0, 1], [1, 0, 1]]`, "3"},
	{"many columns", "set-cover", `"cost": [` + strings.Repeat("2, ", 500) + `1], "sets": [` + strings.Repeat("[0], ", 500) + "[0]]", "1"},
	{"past 2^63", "set-cover", `"cost": [9223372036854775807, 9223372036854775807], "sets": [[0], [1]]`, "18446744073709551614"},
	{"zero demand", "flow-cover", `"cost": [1], "weight": [0], "demand": [0], "paths": [[0]], "items": [{"path": 0, "from": 0, "to": 0}]`, "0"},
	{"0.1 + 0.7", "flow-cover", `"cost": [1, 1], "weight": [0.1, 0.7], "demand": [0.8, 1e-9], "paths": [[0, 1]],
		"items": [{"path": 0, "from": 0, "to": 0}, {"path": 0, "from": 0, "to": 1}]`, "2"},
	{"no demands", "precedence-knapsack", `"cost": [1], "weights": [], "demands": [], "arcs": []`, "0"},
	{"1e8 against 1", "precedence-knapsack", `"cost": [2, 1, 4], "weights": [[0, 1e8, 1]], "demands": [1], "arcs": [[0, 1], [0, 1]]`, "3"},
	{"no pairs", "steiner-forest", `"cost": [1], "edges": [[0, 1]], "pairs": []`, "0"},
	{"a pair of one vertex", "steiner-forest", `"cost": [1], "edges": [[0, 1]], "pairs": [[7, 7]]`, "0"},
	{"loops and parallel edges", "steiner-forest", `"cost": [0, 5, 3], "edges": [[0, 0], [0, 9], [9, 0]], "pairs": [[0, 9], [9, 0]]`, "3"},
	{"a zero-cost cycle", "steiner-forest", `"cost": [0, 0, 0, 1e-9, 1e12], "edges": [[0, 1], [1, 2], [2, 0], [2, 3], [0, 3]], "pairs": [[0, 3]]`, "1/1000000000"},
	{"no edges", "tree-multicut", `"cost": [], "edges": [], "pairs": []`, "0"},
	{"zero costs", "tree-multicut", `"cost": [0, 0], "edges": [[0, 1], [1, 2]], "pairs": [[0, 2], [2, 0]]`, "0"},
	{"past 2^53", "tree-multicut", `"cost": [9007199254740993, 9007199254740992], "edges": [[0, 1], [1, 2]], "pairs": [[0, 2]]`, "9007199254740992"},
}

func TestAwkwardInstancesAreProved(t *testing.T) {
	for _, engine := range []string{"embedded", "lpsolve"} {
		t.Run(engine, func(t *testing.T) {
			if _, err := lpbound.Open(engine); err != nil {
				testenv.Missing(t, engine)
			}
			cert := filepath.Join(t.TempDir(), "cert")
			for _, c := range awkward {
				text := document(c.problem, c.fields)
				status, stdout, stderr := bench(text, "solve", "-json", "-lp", "-opt", "-engine", engine, "-cert", cert, "-")
				var got struct {
					LP    string `json:"lp_status"`
					OPT   string `json:"opt_status"`
					Exact map[string]string
				}
				err := json.Unmarshal([]byte(stdout), &got) // which NaN and Inf would fail
				if status != 0 || err != nil || got.LP != "optimal" || got.OPT != "optimal" || got.Exact["opt"] != c.opt {
					t.Errorf("%s, %s: status %d, %s%s; want the optimum %s", c.problem, c.name, status, stdout, stderr, c.opt)
				} else if status, _, stderr := bench(text, "verify", "-", cert); status != 0 {
					t.Errorf("%s, %s: %s", c.problem, c.name, stderr)
				}
			}
		})
	}
}

func TestNoSolutionIsNamed(t *testing.T) {
	for _, c := range []struct{ problem, fields, want string }{
		{"set-cover", `"cost": [1], "sets": [[0]], "elements": 2`, "element 1"},
		{"knapsack-cover", `"cost": [1], "weight": [0.1], "demand": 0.8`, "demand"},
		{"flow-cover", `"cost": [], "weight": [], "demand": [0, 1], "paths": [], "items": []`, "edge 1"},
		{"precedence-knapsack", `"cost": [1], "weights": [[1], [0]], "demands": [1, 1], "arcs": []`, "demand 1"},
		{"steiner-forest", `"cost": [1], "edges": [[0, 1]], "pairs": [[0, 5]]`, "0 and 5"},
		{"tree-multicut", `"cost": [1], "edges": [[0, 1]], "pairs": [[1, 1]]`, "pair"},
		{"explicit", `"cost": [1], "rows": [{"a": [0], "r": 1}]`, "row"},
	} {
		for _, command := range []string{"solve", "check", "export"} {
			status, _, stderr := bench(document(c.problem, c.fields), command, "-")
			if status != statusFailed || !strings.Contains(stderr, "stdin: no feasible solution") || !strings.Contains(stderr, c.want) {
				t.Errorf("%s of a %s: status %d, %s; want %q", command, c.problem, status, stderr, c.want)
			}
		}
	}
}

func TestTooManyElementsToList(t *testing.T) {
	for command, want := range map[string]string{"check -": "at most 131072", "export -truncated -": "4096 elements"} {
		status, stdout, stderr := bench("p hs 131073 1\n1", strings.Fields(command)...)
		if status != statusUsage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d, %s%s", command, status, stdout, stderr)
		}
	}
}

var oneSet = document("set-cover", `"cost": [1], "sets": [[0]]`)

func TestCertificatesAsPeopleSaveThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cert")
	bench(oneSet, "solve", "-cert", path, "-")
	plain, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(plain)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write(plain)
	w.Close()
	for name, data := range map[string][]byte{"UTF-16": wide, "gzip": packed.Bytes()} {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if status, _, stderr := bench(oneSet, "verify", "-", path); status != 0 {
			t.Errorf("%s: %s", name, stderr)
		}
	}
	if err := os.Truncate(path, 1<<30+1); err != nil {
		t.Fatal(err)
	}
	if status, _, stderr := bench(oneSet, "verify", "-", path); status != statusUsage || !strings.Contains(stderr, "past a limit") {
		t.Errorf("a long file: status %d, %s", status, stderr)
	}
}

func TestControlCharactersInANameAreQuoted(t *testing.T) {
	const name = "a\nb\x1b[31m"
	for _, args := range [][]string{{"solve", name}, {"verify", "-", name}} {
		if _, _, stderr := bench(oneSet, args...); !strings.Contains(stderr, `"a\nb\x1b[31m"`) {
			t.Errorf("%s: %q", args[0], stderr)
		}
	}
}

func TestFlagsThatWouldMislead(t *testing.T) {
	t.Chdir(t.TempDir())
	for want, args := range map[string][]string{
		"-cert takes a file's name": {"solve", "-cert", "-", "-"},
		"choose from json, ":        {"solve", "-format", "spreadsheet", "-"},
	} {
		if status, stdout, stderr := bench(oneSet, args...); status != statusUsage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d, %s%s", args, status, stdout, stderr)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestFailedOutputIsReportedOnce(t *testing.T) {
	for _, command := range []string{"solve -", "solve -json -", "check -", "export -", "gen", "gen cover-sparse n=5000", "help"} {
		var stderr strings.Builder
		status := run(strings.Fields(command), strings.NewReader(oneSet), fullDisk{}, &stderr)
		if status != statusUsage || strings.Count(stderr.String(), syscall.ENOSPC.Error()) != 1 {
			t.Errorf("%s: status %d, %s", command, status, &stderr)
		}
	}
}
