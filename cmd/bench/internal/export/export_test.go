package export

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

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

// A reader is another solver's command, which takes the files lp and mps and may
// write the file w.
type reader struct {
	command string
	value   *regexp.Regexp
	relaxes bool // it ignores integrality
}

var (
	lpSolveValue = regexp.MustCompile(`Value of objective function: (\S+)`)
	// A line of glpsol's solution file: an optimal integer program, or a primal
	// and dual feasible basis.
	glpsolValue = regexp.MustCompile(`(?m)^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)$`)
	coinValue   = regexp.MustCompile(`(?m)^Optimal - objective value +(\S+)$`)
	statedScale = regexp.MustCompile(`multiply its value by (\S+) `)

	readers = []reader{
		{command: "lp_solve -S1 lp", value: lpSolveValue},
		{command: "lp_solve -S1 -fmps mps", value: lpSolveValue},
		{command: "glpsol --freemps mps -w w", value: glpsolValue},
		{command: "cbc mps solve solution w", value: coinValue},
		{command: "clp mps solve solution w", value: coinValue, relaxes: true},
	}
)

// solve returns the optimum that the reader finds for the files in dir.
func (r reader) solve(t *testing.T, dir string) float64 {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	words := strings.Fields(r.command)
	cmd := exec.CommandContext(ctx, testenv.Program(t, words[0]), words[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	solution, _ := os.ReadFile(filepath.Join(dir, "w"))
	os.Remove(filepath.Join(dir, "w"))
	match := r.value.FindSubmatch(append(out, solution...))
	if err != nil || match == nil {
		t.Fatalf("%s: %v\n%s%s", r.command, err, out, solution)
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// write exports a problem in both formats, as the command does. It returns their folder
// and what they say has changed.
func write(t *testing.T, p solver.Problem, o Options) (dir, changed string) {
	t.Helper()
	s, err := solver.Solve(p, solver.Options{Cleanup: solver.CleanupOn})
	if err != nil {
		t.Fatal(err)
	}
	dir = t.TempDir()
	for _, format := range []string{"lp", "mps"} {
		var text bytes.Buffer
		o.Format, o.Name, o.Known = format, hostileName, s.Cost
		changes, err := Write(&text, p, o)
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, format), text.Bytes(), 0o666)); err != nil {
			t.Fatal(err)
		}
		for _, change := range changes {
			if !strings.Contains(text.String(), change) {
				t.Errorf("the %s file does not say %q", format, change)
			}
		}
		changed = strings.Join(changes, " ")
	}
	return dir, changed
}

// reachOurValues checks both programs of a problem against package lpbound, and returns
// what the integer program says has changed.
func reachOurValues(t *testing.T, p solver.Problem, readers []reader) (changed string) {
	t.Helper()
	proved := func(r lpbound.Result, err error) rat.Rat {
		t.Helper()
		if err != nil || r.Status != lpbound.Optimal {
			t.Fatalf("%+v, %v", r, err)
		}
		return r.Value
	}
	check := func(dir, changed string, r reader, low, high rat.Rat) {
		t.Run(r.command, func(t *testing.T) {
			scale := rat.Int(1)
			if match := statedScale.FindStringSubmatch(changed); match != nil {
				scale = numbers(match[1])[0]
			}
			least, most := low.Quo(scale).Float64(), high.Quo(scale).Float64()
			// The solvers print eight places, or eight digits.
			if got := r.solve(t, dir); got < least*(1-1e-6)-1e-8 || got > most*(1+1e-6)+1e-8 {
				t.Errorf("got %v, want %v to %v", got, least, most)
			}
		})
	}
	lp := proved(lpbound.Truncated(t.Context(), p, nil, lpbound.Options{}))
	dir, changed := write(t, p, Options{Truncated: true})
	for _, r := range readers {
		check(dir, changed, r, lp, lp)
	}
	opt := proved(lpbound.Optimum(t.Context(), p, nil, lpbound.Options{}))
	m, err := integerModel(p)
	if err != nil {
		t.Fatal(err)
	}
	relaxed := proved(lpbound.Relax(t.Context(), m, lpbound.Options{}))
	dir, changed = write(t, p, Options{})
	for _, r := range readers {
		switch {
		case !r.relaxes:
			check(dir, changed, r, opt, opt)
		case strings.Contains(changed, "the relaxation is stronger"):
			check(dir, changed, r, relaxed, opt)
		default:
			check(dir, changed, r, relaxed, relaxed)
		}
	}
	return changed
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
			able := readers
			if family.Name == "nested-boolean" {
				// It has the row 999999·x ≥ 1000000, and GLPK takes x = 1.000001 for an integer.
				able = slices.DeleteFunc(slices.Clone(readers), func(r reader) bool { return r.value == glpsolValue })
			}
			reachOurValues(t, p, able)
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
		t.Run(name, func(t *testing.T) {
			if changed := reachOurValues(t, p, readers); changed != "" {
				t.Errorf("an exact program would do, but the file says %q", changed)
			}
		})
	}
}

// fractions returns n numbers whose denominators have a huge common multiple.
func fractions(n int) []rat.Rat {
	rng := rand.New(rand.NewPCG(1, 2))
	values := make([]rat.Rat, n)
	for i := range values {
		values[i] = rat.Frac(1e4+rng.Int64N(9e4), 1e4+rng.Int64N(9e4))
	}
	return values
}

func TestChangesAreStated(t *testing.T) {
	cover := func(costs ...string) solver.Problem {
		return &setcover.Problem{Cost: numbers(costs...), Sets: [][]int32{{0, 1, 2}, {0, 1}, {2}}, Elements: 3}
	}
	weights := rat.Ints(5, 17, 17, 12, 17, 22, 18, 6, 29, 15, 26, 14)
	for name, c := range map[string]struct {
		p    solver.Problem
		want string
	}{
		"huge costs":      {cover("3e30", "2e30", "2e30"), "by 1e27 "},
		"tiny costs":      {cover("3e-13", "2e-13", "2e-13"), "by 1e-16 "},
		"beyond float64":  {cover("3e400", "2e400", "2e-400"), "by 1e397 "},
		"one huge cost":   {cover("1e40", "2", "3"), "Costs above 5000000 are lowered"},
		"costs far apart": {cover("1e33", "8e10", "3e-11"), "by 1e7 "},
		"long costs":      {cover("0.3333333333333333333333333333", "0.2", "0.2"), "Costs are rounded down"},
		"many fractions":  {&knapsack.Problem{Cost: fractions(12), Weight: weights, Demand: rat.Int(160)}, "Costs are rounded down"},
		"long row":        {&knapsack.Problem{Cost: weights, Weight: fractions(12), Demand: rat.Int(3)}, "rows are rounded"},
		"1e8 against 1":   {&knapsack.Problem{Cost: rat.Ints(5, 3, 3), Weight: numbers("1e8", "0.5", "0.5"), Demand: rat.Int(1)}, "Coefficients of 1e5"},
	} {
		t.Run(name, func(t *testing.T) {
			if changed := reachOurValues(t, c.p, readers); !strings.Contains(changed, c.want) {
				t.Errorf("the file says %q, want %q", changed, c.want)
			}
		})
	}
}

func TestEndlessCopies(t *testing.T) {
	p := &knapsack.Problem{Cost: rat.Ints(5), Weight: rat.Ints(2), Copies: numbers("1e400"), Demand: rat.Int(7)}
	dir, changed := write(t, p, Options{})
	if !strings.Contains(changed, "left out") {
		t.Errorf("the file says %q", changed)
	}
	for _, r := range readers {
		if got := r.solve(t, dir); got != 20 && !r.relaxes {
			t.Errorf("%s finds %v, want 20", r.command, got)
		}
	}
}

func TestShortNumbersKeepEveryDigit(t *testing.T) {
	p := &knapsack.Problem{
		Cost:   numbers("1/3", "0.12345678901234567890123"),
		Weight: numbers("9007.199254740993", "1/7"),
		Demand: rat.Frac(1, 2),
	}
	var text strings.Builder
	if changes, err := Write(&text, p, Options{Format: "lp", Name: "k"}); err != nil || changes != nil {
		t.Fatal(changes, err)
	}
	for _, line := range []string{
		"min: +0 x0 +0 x1 +1 cost;",
		"r0: +63050.394783186951 x0 +1 x1 >= 3.5;",
		"r1: -1 x0 -0.37037036703703703670369 x1 +3 cost >= 0;",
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
		_, err = Write(&text, p, Options{Format: "mps", Truncated: true})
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
	if _, err := Write(file, &setcover.Problem{}, Options{Format: "lp"}); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v, want the writer's error", err)
	}
}
