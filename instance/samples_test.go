package instance

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"pdcover/applications"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/explicit"
	"pdcover/solver/flowcover"
	"pdcover/solver/knapsack"
	"pdcover/solver/multicut"
	"pdcover/solver/polymatroid"
	"pdcover/solver/precedence"
	"pdcover/solver/program"
	"pdcover/solver/setcover"
	"pdcover/solver/steiner"
)

func nums(text string) []rat.Rat {
	var xs []rat.Rat
	for _, field := range strings.Fields(text) {
		x, err := rat.Parse(field)
		if err != nil {
			panic(err)
		}
		xs = append(xs, x)
	}
	return xs
}

func num(text string) rat.Rat { return nums(text)[0] }

// rowsOf takes each row as its coefficients and then its rank.
func rowsOf(rows ...string) *explicit.Rows {
	rs := explicit.NewRows(len(nums(rows[0])) - 1)
	for _, row := range rows {
		xs := nums(row)
		if err := rs.Add(xs[:len(xs)-1], xs[len(xs)-1]); err != nil {
			panic(err)
		}
	}
	return rs
}

type sample struct {
	format string
	want   []solver.Problem
}

func one(format string, p solver.Problem) sample { return sample{format, []solver.Problem{p}} }

// samples says what each file in testdata means.
var samples = map[string]sample{
	"orlib.txt":  one("orlib", &setcover.Problem{Cost: nums("10 2 3.5 4"), Sets: [][]int32{{0}, {0, 1}, {1}, {1, 2}}, Elements: 3}),
	"rail.txt":   one("rail", &setcover.Problem{Cost: nums("10 2 1.5"), Sets: [][]int32{{0, 1}, {3, 1, 2}, {3}}, Elements: 4}),
	"triple.txt": one("triple", &setcover.Problem{Cost: ones(10), Sets: [][]int32{{0}, {0, 2}, {0, 1}, {1}, {2}, {2}, {}, {}, {}, {1}}, Elements: 3}),
	"sets.hgr":   one("hgr", &setcover.Problem{Cost: ones(10), Sets: [][]int32{{0}, {0, 1}, {1}, {2}, {}, {}, {}, {}, {}, {1}}, Elements: 3}),
	"graph.gr":   one("ds", &setcover.Problem{Cost: ones(4), Sets: [][]int32{{0, 1}, {1, 0, 2}, {2, 1}, {3}}, Elements: 4}),
	"graph.clq":  one("dimacs", &setcover.Problem{Cost: nums("10 1 2.5 1"), Sets: [][]int32{{0}, {0, 1}, {1}, {2}}, Elements: 3}),
	"sites.csv":  one("csv", &setcover.Problem{Cost: nums("40 25.5 30"), Sets: [][]int32{{0, 1}, {1, 2}, {0}}, Elements: 3}),
	"program.mps": one("mps", &program.Problem{Cost: nums("10 2.5 4"), Copies: nums("1 2 1"), Rows: []program.Row{
		{Elements: []int32{0, 1}, Weights: nums("2 1"), Demand: num("3")}, {Elements: []int32{1, 2}, Weights: nums("1 3"), Demand: num("4")}}}),
	"tree.stp":   one("stp", &steiner.Problem{Cost: nums("10 2.5 1 20"), Edges: [][2]int{{0, 1}, {2, 1}, {2, 3}, {0, 3}}, Pairs: [][2]int{{0, 2}, {0, 3}}}),
	"forest.stp": one("stp", &steiner.Problem{Cost: nums("10 2 1"), Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}}, Pairs: [][2]int{{0, 1}, {3, 2}}}),

	"knapsack.txt": one("knapsack", &knapsack.Problem{Cost: nums("10 4.25 7"), Weight: nums("6 5 4"), Demand: num("5")}),
	"kplib.kp":     one("knapsack", &knapsack.Problem{Cost: nums("9 3 8 2"), Weight: nums("6 5 4 9"), Demand: num("7")}),
	"numbered.txt": one("knapsack", &knapsack.Problem{Cost: nums("10 4.25 7"), Weight: nums("6 5 4"), Demand: num("6")}),
	"stein.txt":    one("stein", &steiner.Problem{Cost: nums("4 2 5 1 3"), Edges: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}}, Pairs: [][2]int{{0, 2}}}),
	"pisinger.csv": {"pisinger", []solver.Problem{
		&knapsack.Problem{Cost: nums("7 5"), Weight: nums("6 8"), Demand: num("4")},
		&knapsack.Problem{Cost: nums("1 2 10"), Weight: nums("2 2 5"), Demand: num("5")},
	}},
	"mine.cpit": one("minelib", &precedence.Problem{Cost: nums("3 5.5 10"), Weights: [][]rat.Rat{nums("0 10 4")}, Demands: nums("7"), Arcs: [][2]int32{{0, 1}, {0, 2}, {1, 2}}}),

	"explicit.json": one("json", &explicit.System{Cost: nums("10 7/3"), Rows: rowsOf("2 1 2", "2 0 1", "0 1 -1/2")}),
	"product.json":  one("json", &explicit.Product{Cost: nums("1 10"), Systems: []explicit.Member{{Rows: rowsOf("1 0 1"), Priority: -1}, {Rows: rowsOf("0 1 2")}}}),
	"contra-polymatroid.json": one("json", &polymatroid.Problem{Cost: nums("5 10 4"), Ranks: []polymatroid.Rank{
		polymatroid.Terms{{Set: []int32{0, 1}, Value: num("3")}, {Set: []int32{2}, Value: num("1")}}, polymatroid.Terms{}}}),
	"knapsack-cover.json": one("json", &knapsack.Problem{Cost: nums("10 0 1/10"), Weight: nums("3 0 9007199254740993"), Demand: num("9007199254740999"),
		Copies: nums("5 2 1"), Marginals: map[int]knapsack.Marginals{1: {Cost: nums("1 2"), Weight: nums("4 2")}}}),
	"set-cover.json": one("json", &setcover.Problem{Cost: nums("10 2.5 0"), Sets: [][]int32{{0, 1}, {2, 1}, {}}, Elements: 3}),
	"covering-program.json": one("json", &program.Problem{Cost: nums("10 2 4"), Copies: nums("1 1 2"), Rows: []program.Row{
		{Elements: []int32{0, 1}, Weights: nums("2 1.5"), Demand: num("2")}, {Elements: []int32{1, 2}, Demand: num("2")}}}),
	"flow-cover.json": one("json", &flowcover.Problem{Cost: nums("10 2"), Weight: nums("3 1.5"), Demand: nums("1 4"), Paths: [][]int32{{0, 1}},
		Items: []flowcover.Item{{Path: 0, From: 0, To: 1}, {Path: 0, From: 1, To: 1}}}),
	"precedence-knapsack.json": one("json", &precedence.Problem{Cost: nums("10 2 3"), Weights: [][]rat.Rat{nums("1 0 2"), nums("0 0.5 1")}, Demands: nums("2 1"), Arcs: [][2]int32{{0, 2}, {1, 2}}}),
	"steiner-forest.json":      one("json", &steiner.Problem{Cost: nums("10 2"), Edges: [][2]int{{0, 7}, {7, 4e9}}, Pairs: [][2]int{{0, 4e9}}}),
	"tree-multicut.json":       one("json", &multicut.Problem{Cost: nums("10 2 3"), Edges: [][2]int{{0, 1}, {1, 2}, {1, 3}}, Pairs: [][2]int{{2, 3}, {0, 2}}, Root: 1}),
}

func sampleNames() []string { return slices.Sorted(maps.Keys(samples)) }

func sampleText(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var sameProblem = []cmp.Option{
	cmpopts.EquateEmpty(),
	cmp.Transformer("rows", func(rs *explicit.Rows) (list [][]rat.Rat) {
		for i := 0; rs != nil && i < rs.Len(); i++ {
			a, r := rs.Row(i)
			list = append(list, append(a, r))
		}
		return list
	}),
}

func expect(t *testing.T, got []Instance, err error, want sample) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var read []solver.Problem
	for _, in := range got {
		if read = append(read, in.Problem); in.Format != want.format {
			t.Errorf("read as %s, want %s", in.Format, want.format)
		}
	}
	if diff := cmp.Diff(want.want, read, sameProblem...); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func readString(text string, o Options) ([]Instance, error) {
	return Read(strings.NewReader(text), "f", o)
}

func save(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func written(t testing.TB, p solver.Problem) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := Write(&b, p); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func TestSamples(t *testing.T) {
	left := slices.Concat(Formats(), applications.Kinds())
	for name, want := range samples {
		left = slices.DeleteFunc(left, func(s string) bool { return s == want.format || s+".json" == name })
		t.Run(name, func(t *testing.T) {
			for _, format := range []string{"", want.format} {
				got, err := ReadFile(filepath.Join("testdata", name), Options{Format: format})
				expect(t, got, err, want)
			}
		})
	}
	if len(left) > 0 {
		t.Errorf("no sample for %v", left)
	}
}

func TestWriteGivesTheSamples(t *testing.T) {
	for name, s := range samples {
		if s.format == "json" {
			if diff := cmp.Diff(sampleText(t, name), string(written(t, s.want[0]))); diff != "" {
				t.Errorf("%s: -want +got:\n%s", name, diff)
			}
		}
	}
}

func TestNamesBasesAndStatedOptima(t *testing.T) {
	text := sampleText(t, "pisinger.csv")
	got, err := readString(text+"\n"+strings.Replace(text, "second", "f\xeate", 1), Options{})
	if err != nil {
		t.Fatal(err)
	}
	var names, optima []string
	for _, in := range got {
		names, optima = append(names, in.Name), append(optima, in.Optimum.String())
	}
	if want := []string{"f#first", "f#second", "f#first(3)", "f#fête"}; !slices.Equal(names, want) {
		t.Errorf("names %q, want %q", names, want)
	}
	if want := []string{"5", "10", "5", "10"}; !slices.Equal(optima, want) {
		t.Errorf("optima %v, want %v", optima, want)
	}
	for name, base := range map[string]int{"orlib.txt": 1, "tree.stp": 1, "mine.cpit": 0, "set-cover.json": 0} {
		path := filepath.Join("testdata", name)
		if got, err := ReadFile(path, Options{}); err != nil || got[0].Base != base || got[0].Name != path {
			t.Errorf("%s: %+v, %v; want base %d", name, got, err, base)
		}
	}
}

func TestMineDemand(t *testing.T) {
	for share, want := range map[string]string{"0": "0", "1/4": "7/2", "1": "14", "1.5": "", "-1": ""} {
		got, err := ReadFile("testdata/mine.cpit", Options{Demand: new(num(share))})
		if want == "" {
			refused(t, err, "-demand", "from 0 to 1")
		} else if err != nil || got[0].Problem.(*precedence.Problem).Demands[0].String() != want {
			t.Errorf("share %s: %+v, %v; want the demand %s", share, got, err, want)
		}
	}
}

func TestCompanions(t *testing.T) {
	for _, path := range []string{"testdata/mine.prec", "testdata/optima.csv", "a.BLOCKS", "a.prec.gz", "SOURCES.md"} {
		if _, err := ReadFile(path, Options{}); !errors.Is(err, ErrCompanion) {
			t.Errorf("%s: %v", path, err)
		}
	}
	got, err := ReadFile(save(t, t.TempDir(), "rail.md", sampleText(t, "rail.txt")), Options{Format: "rail"})
	expect(t, got, err, samples["rail.txt"])
}
