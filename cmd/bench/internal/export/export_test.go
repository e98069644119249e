package export_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"pdcover/cmd/bench/internal/export"
	"pdcover/generators"
	"pdcover/internal/testenv"
	"pdcover/lpbound"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/knapsack"
	"pdcover/solver/setcover"
)

// hostileName would change the program if it left its comment.
const hostileName = "a */ b\nmax: x0;\r\nENDATA /* é"

var (
	lpSolveValue = regexp.MustCompile(`Value of objective function: (\S+)`)
	// A line of glpsol's solution file: an optimal integer program, or a primal
	// and dual feasible basis.
	glpsolValue = regexp.MustCompile(`(?m)^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)$`)
)

// readers exports a problem and returns the optimum that each program finds.
func readers(t *testing.T, p solver.Problem, truncated bool) map[string]float64 {
	t.Helper()
	dir := t.TempDir()
	for _, format := range []string{"lp", "mps"} {
		var text bytes.Buffer
		if err := export.Write(&text, p, export.Options{Format: format, Truncated: truncated, Name: hostileName}); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, format), text.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	values := map[string]float64{}
	for command, pattern := range map[string]*regexp.Regexp{
		"lp_solve -S1 -ga 0 -gr 0 lp":          lpSolveValue,
		"lp_solve -S1 -ga 0 -gr 0 -fmps mps":   lpSolveValue,
		"glpsol --freemps mps --nopresol -w w": glpsolValue,
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		words := strings.Fields(command)
		cmd := exec.CommandContext(ctx, testenv.Program(t, words[0]), words[1:]...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		cancel()
		solution, _ := os.ReadFile(filepath.Join(dir, "w")) // only glpsol writes it
		match := pattern.FindSubmatch(append(out, solution...))
		if err != nil || match == nil {
			t.Fatalf("%s: %v\n%s", command, err, out)
		}
		if values[command], err = strconv.ParseFloat(string(match[1]), 64); err != nil {
			t.Fatal(err)
		}
	}
	return values
}

// reachOurValues checks both programs of a problem against package lpbound.
func reachOurValues(t *testing.T, p solver.Problem) {
	t.Helper()
	for _, truncated := range []bool{false, true} {
		want, err := lpbound.Optimum(t.Context(), p, nil, lpbound.Options{})
		if truncated {
			want, err = lpbound.Truncated(t.Context(), p, nil, lpbound.Options{})
		}
		if err != nil || want.Status != lpbound.Optimal {
			t.Fatalf("truncated=%v: %+v, %v", truncated, want, err)
		}
		for command, got := range readers(t, p, truncated) {
			if math.Abs(got-want.Value.Float64()) > 1e-6*max(1, got) {
				t.Errorf("truncated=%v: %s finds %v, want %v", truncated, command, got, want.Value)
			}
		}
	}
}

func TestEveryFamily(t *testing.T) {
	for _, family := range generators.Families() {
		var params []string
		for _, param := range family.Params {
			if small, ok := map[string]int64{"n": 6, "big": 10}[param.Name]; ok {
				params = append(params, fmt.Sprintf("%s=%v", param.Name, rat.Min(param.Max, rat.Max(param.Min, rat.Int(small)))))
			}
		}
		t.Run(family.Name, func(t *testing.T) {
			p, err := generators.Generate(family.Name, strings.Join(params, " "), 1)
			if err != nil {
				t.Fatal(err)
			}
			reachOurValues(t, p)
		})
	}
}

func numbers(texts ...string) (values []rat.Rat) {
	for _, text := range texts {
		v, err := rat.Parse(text)
		if err != nil {
			panic(err)
		}
		values = append(values, v)
	}
	return values
}

func TestAwkwardInstances(t *testing.T) {
	for name, p := range map[string]solver.Problem{
		"thirds":      &knapsack.Problem{Cost: numbers("1/3", "2/7", "5"), Weight: numbers("1/3", "1/3", "1"), Demand: rat.Frac(2, 3)},
		"huge":        &knapsack.Problem{Cost: rat.Ints(2, 3, 4), Weight: numbers("1e40", "2e40", "3e40"), Demand: numbers("4e40")[0]},
		"tiny":        &knapsack.Problem{Cost: rat.Ints(2, 3, 4), Weight: numbers("1e-20", "2e-20", "3e-20"), Demand: numbers("4e-20")[0]},
		"copies":      &knapsack.Problem{Cost: rat.Ints(1, 9), Weight: rat.Ints(2, 5), Copies: rat.Ints(4, 0), Demand: rat.Int(7)},
		"no demand":   &knapsack.Problem{Cost: rat.Ints(1), Weight: rat.Ints(0)},
		"no elements": &setcover.Problem{},
		"zero costs":  &setcover.Problem{Cost: rat.Ints(0, 0, 0), Sets: [][]int32{{0}, {}, {0, 1}}, Elements: 2},
	} {
		t.Run(name, func(t *testing.T) { reachOurValues(t, p) })
	}
}

func TestNumbersKeepEveryDigit(t *testing.T) {
	p := &knapsack.Problem{
		Cost:   numbers("1/3", "0.1234567890123456789012345"),
		Weight: numbers("9007199254740993", "1/7"),
		Demand: rat.Frac(1, 2),
	}
	var text strings.Builder
	if err := export.Write(&text, p, export.Options{Format: "lp", Name: "k"}); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"min: +0 x0 +0 x1 +1 cost;",
		"r0: +63050394783186951 x0 +1 x1 >= 3.5;",
		"r1: -1 x0 -0.3703703670370370367037035 x1 +3 cost >= 0;",
	} {
		if !strings.Contains(text.String(), "\n"+line+"\n") {
			t.Errorf("no line %q in\n%s", line, &text)
		}
	}
}

func TestTruncatedLimit(t *testing.T) {
	for _, c := range [][2]string{
		{"knapsack-uncorrelated", "n=100"}, {"cover-sparse", "n=5000"}, {"linear-gap", "n=20"}, {"steiner-grid", "n=1000"},
	} {
		p, err := generators.Generate(c[0], c[1], 1)
		if err != nil {
			t.Fatal(err)
		}
		var text bytes.Buffer
		err = export.Write(&text, p, export.Options{Format: "mps", Truncated: true})
		if !errors.Is(err, solver.ErrTooLarge) || text.Len() > 0 {
			t.Errorf("%s: wrote %d bytes, error %v; want a refusal", c, text.Len(), err)
		}
	}
}

func TestFailedWrite(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "closed"))
	if err != nil {
		t.Fatal(err)
	}
	file.Close()
	if err := export.Write(file, &setcover.Problem{}, export.Options{Format: "lp"}); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v, want the writer's error", err)
	}
}
