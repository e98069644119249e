package instance

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pdcover/internal/testenv"
	"pdcover/rat"
	"pdcover/solver"
)

func TestFormsOfMPS(t *testing.T) {
	free := func(s string) string { return regexp.MustCompile(` +`).ReplaceAllString(s, " ") }
	for name, vary := range map[string]func(string) string{
		"free":             free,
		"not indented":     func(s string) string { return replacing("\n ", "\n")(free(s)) },
		"spaces in names":  replacing("NORTH", "NO TH", " A  ", " A 1"),
		"column left out":  replacing("    B         SOUTH", "              SOUTH"),
		"vectors left out": replacing("RHS    ", "       ", "BND", "   "),
		"long comment":     around(strings.Repeat("* 1 2\n", 300), "* the end\n"),
		"remark":           replacing(" G  NORTH", " G  NORTH     $ the coast"),
		"Fortran":          replacing("  2.5", "25D-1"),
		"sense":            replacing("ROWS", "OBJSENSE\n    MIN\nROWS"),
		"second objective": replacing("ROWS", "OBJNAME\n COST\nROWS\n N  OTHER", "SOUTH               -1", "SOUTH -1 OTHER -7"),
		"idle range":       replacing("BOUNDS", "RANGES\n R NORTH 1 SOUTH -1\nBOUNDS"),
		"range on E":       replacing(" G  N", " E  N", "BOUNDS", "RANGES\n R NORTH 1e30\nBOUNDS"),
		"integer bounds":   replacing("'INTORG'", "'INTEND'", " UP", " UI", "BND       C", "BND C 1"),
		"bound rounded":    replacing("B                    2", "B 2.75\n LO BND B -0.5"),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := readString(vary(sampleText(t, "program.mps")), Options{})
			expect(t, got, err, samples["program.mps"])
		})
	}
}

func TestNoCoveringProgram(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{" G  N", " E  N", `line 4: the row "NORTH"|equality`},
		{" G  N", " L  N", `line 4: the row "NORTH"|limits the column "A"`},
		{" -3", "  3", `line 5: the row "SOUTH"|limits the column "C"`},
		{"BOUNDS", "RANGES\n R NORTH 0.5\nBOUNDS", `the row "NORTH"|both sides`},
		{"'INTORG'", "'INTEND'", `line 8: the column "A"|continuous`},
		{" 10", "-10", `the column "A"|wrong sign`},
		{" BV", " FR", `the column "C"|no lower bound`},
		{" BV", " MI", `the column "C"|no lower bound`},
		{" UP", " SC", `line 16: the column "A"|semi-continuous`},
		{"A                    1", "A -1", "no value"},
		{"ROWS", "OBJSENSE MAX\nROWS", `the row "NORTH" makes it no packing program|more of the column "A"`},
		{"ENDATA", "SOS\n S2 SET A 1\nENDATA", "line 19: the section SOS"},
		{"ENDATA", "ENDATA\nNAME Q\nQUADOBJ", "left over after ENDATA"},
		{"ENDATA", "", "cut short"},
		{"B         SOUTH", "B         NORTH", "line 10|two entries"},
		{"B         SOUTH", "B         WEST ", `line 10: "WEST" is not a row`},
		{"B         SOUTH", "A         SOUTH", "began on line 8"},
		{" BV BND", " BV BN2", "second vector"},
	} {
		_, err := readString(strings.Replace(sampleText(t, "program.mps"), c.old, c.new, 1), Options{})
		refused(t, err, strings.Split(c.want, "|")...)
	}
}

func TestWhereSolversDisagree(t *testing.T) {
	for _, c := range []struct{ old, new, note string }{
		{" UP BND       A                    1\n", "", `such as "A", is taken as unbounded`},
		{" UP BND       A                    1\n", " PL BND A\n", ""},
		{"RHS\n", "RHS\n RHS COST 7\n", "constant is taken as -7"},
	} {
		notes := strings.Join(must(readString(strings.Replace(sampleText(t, "program.mps"), c.old, c.new, 1), Options{}))[0].Notes, "; ")
		if !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("the notes are %q, want %q", notes, c.note)
		}
	}
}

// randomMPS returns a small covering or packing program with shifted and fixed columns
// and negated rows, and a test of its solutions that also gives their objective.
func randomMPS(random *rand.Rand, maximize bool) (text string, objective func([]rat.Rat) (rat.Rat, bool)) {
	const n, m = 4, 3
	direction := 1 - 2*random.IntN(2) // -1 for packing
	var rows, columns, sides, bounds string
	var a [m][n]int
	var b, turned [m]int
	var cost, lower, upper [n]int
	for j := range n {
		cost[j] = direction * (1 + random.IntN(9))
		if maximize {
			cost[j] = -cost[j]
		}
		lower[j] = random.IntN(4) - 1
		upper[j] = lower[j] + random.IntN(3)
		if lower[j] == upper[j] {
			bounds += fmt.Sprintf(" FX B x%d %d\n", j, lower[j])
		} else {
			bounds += fmt.Sprintf(" LO B x%d %d\n UP B x%[1]d %[3]d\n", j, lower[j], upper[j])
		}
	}
	for i := range m {
		for j := range n {
			a[i][j] = direction * (random.IntN(4) + max(0, 1-j))
			b[i] += a[i][j] * (lower[j] + random.IntN(upper[j]-lower[j]+1))
		}
		turned[i] = 1 - 2*random.IntN(2)
		rows += fmt.Sprintf(" %c r%d\n", "L G"[1+turned[i]], i)
		sides += fmt.Sprintf(" R r%d %d\n", i, turned[i]*b[i])
	}
	for j := range n {
		columns += fmt.Sprintf(" x%d obj %d\n", j, cost[j])
		for i := range m {
			columns += fmt.Sprintf(" x%d r%d %d\n", j, i, turned[i]*a[i][j])
		}
	}
	text = "NAME random FREE\nROWS\n N obj\n" + rows + "COLUMNS\n M 'MARKER' 'INTORG'\n" + columns +
		" M 'MARKER' 'INTEND'\nRHS\n" + sides + "BOUNDS\n" + bounds + "ENDATA\n"
	dot := func(coefficients [n]int, x []rat.Rat) (sum rat.Rat) {
		for j, c := range coefficients {
			sum = sum.Add(rat.Int(int64(c)).Mul(x[j]))
		}
		return sum
	}
	return text, func(x []rat.Rat) (rat.Rat, bool) {
		feasible := true
		for j := range n {
			feasible = feasible && !x[j].Less(rat.Int(int64(lower[j]))) && !rat.Int(int64(upper[j])).Less(x[j])
		}
		for i := range m {
			feasible = feasible && !dot(a[i], x).Less(rat.Int(int64(b[i])))
		}
		return dot(cost, x), feasible
	}
}

// mpsSolvers says how each program solves a free MPS file, and where it prints the optimum.
var mpsSolvers = map[string]struct {
	min, max []string
	optimum  *regexp.Regexp
}{
	"lp_solve": {[]string{"-fmps", "FILE"}, nil, regexp.MustCompile(`objective function: +(\S+)`)},
	"glpsol":   {[]string{"--freemps", "FILE", "-o", "/dev/stdout"}, []string{"--max", "--freemps", "FILE", "-o", "/dev/stdout"}, regexp.MustCompile(`Objective: +obj = (\S+)`)},
	"cbc":      {[]string{"FILE", "solve"}, []string{"FILE", "max", "solve"}, regexp.MustCompile(`(?:Objective value:|Optimal - objective value) +(\S+)`)},
}

// Each x of the cover must be feasible in the file's terms and have the value that is
// claimed, and the file must have no better one. The installed solvers confirm the optimum.
func TestMPSKeepsSolutions(t *testing.T) {
	const trials, confirmed = 200, 12
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range trials {
		maximize := trial%2 == 1
		text, objective := randomMPS(random, maximize)
		sensed := text
		if maximize {
			sensed = strings.Replace(text, "ROWS", "OBJSENSE\n MAX\nROWS", 1)
		}
		got, err := readString(sensed, Options{})
		if err != nil {
			t.Fatalf("%v:\n%s", err, sensed)
		}
		in := got[0]
		var least *rat.Rat
		for choice := range int64(81) {
			x := rat.Ints(choice%3, choice/3%3, choice/9%3, choice/27)
			value, feasible := objective(in.FileX(x))
			// A subset cover lets a set be taken twice, which is never of use.
			if in.Problem.Feasible(x) != nil || in.Problem.Kind() == "set-cover" && solver.ZeroOne(x, len(x)) != nil {
				continue
			}
			cost := in.Problem.Objective(x)
			if !feasible || !value.Equal(in.Value(cost)) || !in.costOf(value).Equal(cost) {
				t.Fatalf("%v is %v in the file, with the value %v and not %v:\n%s", x, in.FileX(x), value, in.Value(cost), sensed)
			}
			if least == nil || cost.Less(*least) {
				least = &cost
			}
		}
		for choice := range int64(6 * 6 * 6 * 6) {
			value, feasible := objective(rat.Ints(choice%6-1, choice/6%6-1, choice/36%6-1, choice/216-1))
			if feasible && in.costOf(value).Less(*least) {
				t.Fatalf("the value %v has been lost:\n%s", value, sensed)
			}
		}
		if trial < confirmed {
			confirm(t, text, sensed, maximize, in.Value(*least))
		}
	}
}

func confirm(t *testing.T, text, sensed string, maximize bool, optimum rat.Rat) {
	for name, s := range mpsSolvers {
		if _, err := exec.LookPath(name); err != nil {
			continue
		}
		args, file := s.min, sensed
		if maximize && s.max != nil { // it does not read OBJSENSE
			args, file = s.max, text
		}
		command := exec.Command(name, args...)
		command.Dir = filepath.Dir(save(t, t.TempDir(), "FILE", file))
		out, _ := command.Output()
		match := s.optimum.FindSubmatch(out)
		if match == nil {
			t.Fatalf("%s found no optimum:\n%s\n%s", name, out, file)
		}
		if value, _ := strconv.ParseFloat(string(match[1]), 64); value != optimum.Float64() {
			t.Errorf("%s finds %v, not %v:\n%s", name, value, optimum, file)
		}
	}
}

func TestMorePublicFiles(t *testing.T) {
	dir := filepath.Join(testenv.Data(t), "..", "more-data")
	if _, err := os.Stat(dir); err != nil {
		t.Skip(err)
	}
	for file, want := range map[string]string{
		"miplib3/mod008.mps.gz":           "covering-program mps: 6 rows, 319 columns",
		"miplib3/stein27.mps.gz":          "covering-program mps: 118 rows, 27 columns",
		"miplib3/seymour.mps.gz":          "set-cover mps: 4,944 rows, 1,372 columns",
		"dimacs/johnson8-2-4.clq":         "set-cover dimacs: 28 vertices, 210 edges; a vertex cover",
		"orlib-stein/steinb1.txt":         "steiner-forest stein: 50 vertices, 63 edges, 9 terminals",
		"knapsack-text/kplib-s000.kp":     "knapsack-cover knapsack: 50 items as profit and weight, capacity 14778",
		"knapsack-text/jooken-n400-g2.in": "knapsack-cover knapsack: 400 items as profit and weight, capacity 1000000",
	} {
		in := must(ReadFile(filepath.Join(dir, file), Options{}))[0]
		if got := in.Problem.Kind() + " " + remarks(in); !strings.HasPrefix(got, want) {
			t.Errorf("%s: %s, want %s", file, got, want)
		}
	}
	_, err := ReadFile(filepath.Join(dir, "miplib3/p0033.mps.gz"), Options{})
	refused(t, err, `the row "R114" makes it no covering program`)
}
