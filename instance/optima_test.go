package instance

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"pdcover/internal/testenv"
	"pdcover/solver"
)

func sampleInstance(t *testing.T, name string) Instance {
	t.Helper()
	return must(ReadFile(filepath.Join("testdata", name), Options{}))[0]
}

func readOptima(t *testing.T, text string) (*Optima, error) {
	return ReadOptima(save(t, t.TempDir(), "optima.csv", text))
}

func TestOptimaAsPeopleSaveThem(t *testing.T) {
	want := map[string]Published{
		"orlib.txt":    {Value: num("6"), Tolerance: num("1/2"), Optimal: true, Source: "enumeration"},
		"knapsack.txt": {Value: num("4.25"), Tolerance: num("1/2"), Optimal: true, Source: "enumeration"},
		"rail.txt":     {Value: num("13.5"), Source: "a greedy run, unchecked"},
	}
	semicolons := replacing(", ", ", ", ",", ";", "13.5", "13,5")
	all := map[string]func(string) string{
		"semicolons":   semicolons,
		"Excel's hint": func(s string) string { return "sep=;\r\n" + semicolons(s) },
		"tabs in UTF-16": func(s string) string {
			return inUTF16(binary.LittleEndian, "\ufeff")(replacing(", ", ", ", ",", "\t")(s))
		},
		"quoted comma": replacing("13.5", `"13,50"`),
		"spaces":       replacing(", ", ", ", ",", ", ", "\n", " \n"),
		"empty cells":  replacing("\n", ",\n,,,,\nx.txt,set-cover,,,\n", "knapsack-max", "", "best-known", ""),
		"keywords":     replacing("file", "File", "optimum", "OPTIMUM ", "optimal", "Optimal", "best-known", "Best known"),
		"paths":        replacing("orlib.txt", `.\orlib.txt`),
		"repeated row": around("", "orlib.txt,set-cover,6.0,optimal,enumeration\n"),
		"reordered": func(string) string {
			return "source,year,kind,optimum,problem,file\nenumeration,1,optimal,6,set-cover,orlib.txt\n" +
				"enumeration,2,optimal,17,knapsack-max,knapsack.txt\n\"a greedy run, unchecked\",3,best-known,13.5,set-cover,rail.txt"
		},
	}
	for name, vary := range variations {
		if name != "capitals" && name != "tabs" && name != "no-break spaces" && name != "padding" { // these change names and sources
			all[name] = vary
		}
	}
	for name, vary := range all {
		o, err := readOptima(t, vary(sampleText(t, "optima.csv")))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for file, published := range want {
			if got, ok := o.Lookup(file, sampleInstance(t, file)); !ok || !cmp.Equal(got, published) {
				t.Errorf("%s: %s has %+v, want %+v", name, file, got, published)
			}
		}
		if got, ok := o.Lookup("x.txt", sampleInstance(t, "rail.txt")); ok {
			t.Errorf("%s: a file with no value has %+v", name, got)
		}
	}
}

func TestOptimaNumbers(t *testing.T) {
	for rows, want := range map[string]string{
		"file;optimum\na;1,234":            "1.234",
		"file,optimum\na,1.234":            "1.234",
		"file;optimum\na;1.234,5":          "1234.5",
		"file;optimum\na;1\u00a0234,5":     "1234.5",
		"file;optimum\na;1.234\nb;0,5":     "1234",
		"file;optimum\na;1.234\nb;0.5":     "1.234",
		"file,optimum\na,\"1,234,567\"":    "1234567",
		"file,optimum\na,\"1,234\"\nb,0.5": "1234",
		"file;optimum\na;1,5E+03":          "1500",
		"file,optimum\na,7/3":              "7/3",
	} {
		o, err := readOptima(t, rows)
		if got, _ := o.Lookup("a.gz", sampleInstance(t, "rail.txt")); err != nil || !got.Value.Equal(num(want)) || got.Optimal {
			t.Errorf("%q: %+v, %v; want %s, not proved", rows, got, err, want)
		}
	}
}

func TestWrongOptima(t *testing.T) {
	for text, want := range map[string]string{
		"name,value\na,1":                       "line 1: no header",
		"file,optimum,optimum\na,1,2":           "line 1|repeated",
		"title\nfile,optimum\n\na,\"1,234\"":    "line 4: optimum|thousands",
		"file;optimum\na;1.234":                 "line 2: optimum|thousands",
		"file,optimum\na,481,07":                "line 2|decimal comma",
		"file,optimum\na,about 5":               "line 2: optimum|not a number",
		"file,optimum\na,-5":                    "line 2: optimum|negative",
		"file,optimum\n,5":                      "line 2: file|empty",
		"file,optimum\na,5\n./a,6":              "line 3: file|earlier row",
		"file,optimum\n\"a,5\nb,6":              "line 2|quote",
		"file,optimum,kind\na,5,optimum":        `line 2: kind|did you mean "optimal"`,
		"file,optimum,problem\na,5,knapsackmax": `line 2: problem|did you mean "knapsack-max"`,
	} {
		_, err := readOptima(t, text)
		refused(t, err, strings.Split(want, "|")...)
	}
}

func TestOptimumInTheFile(t *testing.T) {
	o := must(readOptima(t, "file,optimum\npisinger.csv,1\npisinger.csv#second,2"))
	instances := must(ReadFile("testdata/pisinger.csv", Options{}))
	for i, want := range []string{"5", "11"} {
		if got, ok := o.Lookup("pisinger.csv", instances[i]); !ok || got.Value.String() != want {
			t.Errorf("instance %d has %+v, want %s", i, got, want)
		}
	}
	if got, ok := (*Optima)(nil).Lookup("pisinger.csv", instances[1]); !ok || !got.Optimal || got.Value.String() != "10" {
		t.Errorf("without a table: %+v", got)
	}
}

// Every public file is read with no option, and lies on the right side of its
// published value: a misread would hardly do so.
func TestPublicFiles(t *testing.T) {
	dir := testenv.Data(t)
	optima := must(ReadOptima(filepath.Join(dir, "optima.csv")))
	compared := 0
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		instances, err := ReadFile(path, Options{})
		if errors.Is(err, ErrCompanion) {
			return nil
		}
		for _, in := range instances {
			sol, err := solver.Solve(in.Problem, solver.Options{})
			if err != nil {
				return err
			}
			p, ok := optima.Lookup(must(filepath.Rel(dir, path)), in)
			if !ok {
				continue
			}
			compared++
			if p.Value.Add(p.Tolerance).Less(sol.Dual) || p.Optimal && sol.Cost.Less(p.Value.Sub(p.Tolerance)) {
				t.Errorf("%s: dual %v, published %+v, cost %v", in.Name, sol.Dual, p, sol.Cost)
			}
			if rounded := strings.Contains(path, "f5_"); rounded != p.Tolerance.Equal(num("0.00005")) || !rounded && !p.Tolerance.IsZero() {
				t.Errorf("%s has the tolerance %v", in.Name, p.Tolerance)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	if compared <= len(optima.rows) {
		t.Errorf("only %d values were compared, for %d rows and the files that state their own", compared, len(optima.rows))
	}
}

func TestUnmatchedRows(t *testing.T) {
	o := must(parseOptima([]byte("file,optimum\nz.txt,1\na.gr,2\nb.csv#one,3\nsub\\c,4\nd#two,5\n")))
	got := o.Unmatched([]string{"a.gr.gz", "b.csv", "sub/c"})
	if want := "z.txt d#two"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
