package instance

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"pdcover/solver"
)

// refused checks that err is an *Error that names a file and says all the words.
func refused(t *testing.T, err error, words ...string) {
	t.Helper()
	if e, ok := errors.AsType[*Error](err); !ok || e.File == "" {
		t.Errorf("got %#v, want an *Error with a file that says %q", err, words)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q does not say %q", err, word)
		}
	}
}

// Each case makes one change to a sample. The message must have the parts of want.
var faults = []struct{ sample, old, new, want string }{
	{"orlib.txt", " 1\n 4\n", " 1\n", "line 8: the file ends where a column should stand|cut short"},
	{"orlib.txt", " 1\n 4\n", " 1\n 4\n 7\n", `line 10: data is left over after the 3 rows|"7"`},
	{"orlib.txt", " 1 2\n", " 0 2\n", "line 5: a column is 0, out of the range 1 to 4 (read as"},
	{"orlib.txt", " 4 2 3", " 4 2 5", "line 7: a column is 5, out of the range 1 to 4"},
	{"orlib.txt", " 4 2 3", " 4 -2 3", "line 7: a column is -2, which is negative"},
	{"orlib.txt", " 4 2 3", " 4 2.5 3", "line 7: a column is 2.5|whole number"},
	{"orlib.txt", "3.5", "-3.5", "line 2: a cost is -3.5, which is negative"},
	{"orlib.txt", "3.5", "3,5", `line 2: a cost is "3,5"|decimal point`},
	{"orlib.txt", "3.5", "NaN", `line 2: a cost is "NaN", which is not a number`},
	{"orlib.txt", "3.5", "0x10", `line 2: a cost is "0x10", which is not a number`},
	{"orlib.txt", " 3 4\n", " 4 3\n", "looks transposed"},
	{"rail.txt", "4 3\n", "3 4\n", "line 3: a row is 4|looks transposed|read as rail"},
	{"rail.txt", "10 2 1 2", "10 1 1 2", `line 2: "2" is left over|the column's count`},
	{"triple.txt", "10 3\n", "3 10\n", "looks transposed|read as triple"},
	{"triple.txt", "3 4 10", "3 4", "line 3: the line ends where a column should stand"},
	{"sets.hgr", "10 3", "10 4", "line 5: the file ends after 3 of the 4 sets"},
	{"sets.hgr", "10 3", "10 2", "line 5: data is left over after the 2 sets"},
	{"sets.hgr", "10 3", "3 10", "line 4: a vertex is 10|looks transposed"},
	{"sets.hgr", "p hs", "p cnf", `line 2: "p cnf 10 3"|none of the formats`},
	{"graph.gr", "3 2", "3 2 1", `line 3: "1" is left over|"vertex vertex"`},
	{"graph.clq", "edge 4 5", "edge 4 6", "lists 5 edges and its header promises 6"},
	{"graph.clq", "n 3 2.5", "n 1 2.5", "line 4: vertex 1 has had another weight"},
	{"graph.clq", "e 4 4", "a 4 4", `line 9: "a" opens no line`},
	{"graph.gr", "3 2", "3 0", "line 3: a vertex is 0|0-based"},
	{"knapsack.txt", "3 10\n10 6", "3 1O\n2 6", `line 1: the capacity is "1O"`},
	{"knapsack.txt", "7 4", "7 -4", "line 4: a weight is -4|read as knapsack"},
	{"knapsack.txt", "1 0 1", "8 8", "line 5: data is left over after the 3 items"},
	{"knapsack.txt", "1 0 1", "1 0", "line 5: the file ends after 2 of the 3 packing flags"},
	{"pisinger.csv", "n 2", "n 3", "line 8: the instance ends after 2 of the 3 items"},
	{"pisinger.csv", "n 2", "n 1", "line 7: data is left over after the 1 items"},
	{"pisinger.csv", "c 4\n", "", `line 12: the line "c capacity" is missing`},
	{"pisinger.csv", "z 7", "z 13", "line 4: the optimum is more than the profit of all items"},
	{"pisinger.csv", "2,5,8,0", "2,,8,0", "line 7: the line ends where a packing flag should stand"},
	{"pisinger.csv", "2,5,8,0", "2;5,5;1;0", `line 7: "0" is left over`},
	{"pisinger.csv", "2,5,8,0", "1,5,8,0", "line 7: item 1 stands where item 2 should"},
	{"tree.stp", "Edges 4", "Edges 5", "line 15: the section ends after 4 of the 5 edges"},
	{"tree.stp", "Edges 4", "Edges 3", "line 14: there are more than the 3 edges"},
	{"tree.stp", "Edges 4", "Arcs 4", "line 10: the graph is directed"},
	{"tree.stp", "E 3 4 1", "A 3 4 1", "line 13: the graph is directed"},
	{"tree.stp", "E 3 4 1", "E 3 4 -1", "line 13: an edge's cost is -1"},
	{"tree.stp", "E 3 4 1", "E 3 6 1", "line 13: a vertex is 6, out of the range 1 to 5"},
	{"tree.stp", "T 4\n", "", "line 21: the section promises 3 terminals but lists 2"},
	{"tree.stp", "20\nEND", "20", "line 16: a section opens inside another"},
	{"tree.stp", "Coordinates", "MaximumDegrees", "line 24|poses another problem"},
	{"tree.stp", "EOF", "EOF\nT 2", `line 29: "T" is left over after EOF`},
	{"forest.stp", "Terminals 4", "Terminals 2", "prize-collecting"},
	{"forest.stp", "Terminals 4\nTP 1 2\nTP 4 3", "Terminals 9\nTP 1 20\nTP 4 0.5", "prize-collecting"},
	{"tree.stp", "T 1", "RootP 1", "prize-collecting"},
	{"tree.stp", "T 1", "T 1 -2.5", "a weight or a prize"},
	{"tree.stp", "Edges 4", "HopLimit 4", "line 10|a hop limit"},
	{"stein.txt", "2\n1 3", "3\n1 3", "line 8: the file ends after 2 of the 3 terminals|read as stein"},
	{"numbered.txt", "3 7", "4 7", "line 4: item 4 stands where item 3 should"},
	{"kplib.kp", "8 4\n", "", "the file ends after 3 of the 4 items"},
	{"mine.cpit", "CPIT", "UPIT", "line 2|only CPIT"},
	{"mine.cpit", "2 4\n", "", "lists 2 of the 3 blocks"},
	{"mine.cpit", "2 4\n", "1 4\n", "line 13: block 1 is listed twice"},
	{"mine.cpit", "2 4\n", "3 4\n", "line 13: a block is 3|1-based"},
	{"mine.cpit", "2 0 10", "2 0 -10", "line 17: a block's tonnes is -10"},
	{"mine.prec", "0 0\n", "0 1 2\n", "mine.prec: line |cycle"},
	{"mine.prec", "1 1 0", "1 2 0", "mine.prec: line 2: the line ends where a predecessor should stand"},
	{"mine.prec", "2 2 0 1\n", "", "mine.prec: line 2: the file ends after 2 of the 3 blocks"},

	{"set-cover.json", "pdcover/1", "pdcover/2", "line 2|later version|update"},
	{"set-cover.json", "pdcover/1", "other", `line 2|write "pdcover/1"`},
	{"set-cover.json", `"format": "pdcover/1",`, "", `the field "format" is missing`},
	{"set-cover.json", "set-cover", "setcover", `line 3|did you mean "set-cover"`},
	{"set-cover.json", `"cost"`, `"costs"`, `line 4: unknown field "costs"; did you mean "cost"`},
	{"set-cover.json", `"elements": 3`, `"elements": 3, "weight": [1]`, `line 10: unknown field "weight"`},
	{"set-cover.json", `"elements": 3`, `"elements": 3, "Cost": [1, 1, 1]`, `line 10: the field "cost" is repeated`},
	{"set-cover.json", `"cost": [10, 2.5, 0],`, "", `the field "cost" is missing`},
	{"set-cover.json", "3\n}", "3\n}\n{}", "line 12: data is left over"},
	{"set-cover.json", "3\n}", "3,\n}", "line 11: a comma stands before the closing"},
	{"set-cover.json", "10, 2.5", "10 2.5", `line 4: cost: "2.5" stands where a comma or "]" should`},
	{"set-cover.json", "2.5", "null", `line 4: cost[1]: the value is "null"`},
	{"set-cover.json", "2.5", `"1/0"`, "line 4: cost[1]|not a number"},
	{"set-cover.json", "2.5", "-2.5", "line 4: cost[1]: -5/2 is negative"},
	{"set-cover.json", "[2,1]", "[2,-1]", "line 7: sets[1][1]: the index is -1"},
	{"set-cover.json", "[2,1]", "[2,3]", "line 7: sets[1]: |1-based"},
	{"set-cover.json", "[2,1]", "2", `line 7: sets[1]: "2" stands where a list`},
	{"set-cover.json", ", 0]", "]", "line 5: sets: there are 3 sets but 2 costs"},
	{"explicit.json", "[2,0]", "[2]", "line 7: rows[1]: a has 1 coefficients"},
	{"explicit.json", `"r": 1`, `"r": 1, "r": 2`, `line 7: rows[1]: the field "r" is repeated`},
	{"explicit.json", `, "r": 1`, "", `line 7: rows[1]: the field "r" is missing`},
	{"product.json", "[0,1]", "[0,true]", "line 10: systems[1].rows[0].a[1]: "},
	{"knapsack-cover.json", "[1,2]", "[2,1]", "line 4: cost[1]: the cost is not convex"},
	{"knapsack-cover.json", "[4,2]", "[2,4]", "line 5: weight[1]: the weight is not concave"},
	{"knapsack-cover.json", "[4,2]", "4", "line 5: weight[1]|make both lists"},
	{"knapsack-cover.json", "[1,2]", "1", "line 4: cost[1]|make both lists"},
	{"knapsack-cover.json", "[5, 2, 1]", "[5, 3, 1]", "line 7: copies[1]|make the two agree"},
	{"flow-cover.json", `"from": 1, "to": 1`, `"from": 1, "to": 2`, "line 12: items[1]: "},
	{"precedence-knapsack.json", "[1,2]]", "[2,0]]", "line 10: arcs[|cycle"},
	{"steiner-forest.json", "[0,7]", "[0,7,1]", "line 5: edges[0]: a pair has 2 entries, and this list has 3"},
	{"tree-multicut.json", "[1,3]]", "\n[2,0]]", "line 6: edges[2]|not a tree"},
}

func TestWrongInput(t *testing.T) {
	dir := t.TempDir()
	for _, c := range faults {
		t.Run(c.sample+"/"+c.new, func(t *testing.T) {
			text := sampleText(t, c.sample)
			if !strings.Contains(text, c.old) {
				t.Fatalf("the sample has no %q", c.old)
			}
			// The line is the same whatever ends it.
			for _, newline := range []string{"\n", "\r\n", "\r"} {
				mine := save(t, dir, "mine.cpit", sampleText(t, "mine.cpit"))
				save(t, dir, "mine.prec", sampleText(t, "mine.prec"))
				path := save(t, dir, c.sample, strings.ReplaceAll(strings.Replace(text, c.old, c.new, 1), "\n", newline))
				if c.sample == "mine.prec" {
					path = mine
				}
				_, err := ReadFile(path, Options{})
				refused(t, err, append(strings.Split(c.want, "|"), c.sample)...)
			}
		})
	}
}

// A file cut short is refused, unless all that it has lost is optional.
func TestEveryCut(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "mine.prec", sampleText(t, "mine.prec"))
	for name, want := range samples {
		text := sampleText(t, name)
		if want.format == "csv" {
			continue // a table has no count and no last line
		}
		for cut := range len(text) {
			got, err := readString(text[:cut], Options{Format: want.format})
			if want.format == "minelib" {
				got, err = ReadFile(save(t, dir, name, text[:cut]), Options{})
			}
			if err != nil {
				refused(t, err)
			} else {
				expect(t, got, nil, sample{want.format, want.want[:len(got)]})
			}
		}
	}
	for _, pack := range []func(string) string{gzipped, xzed} {
		data := pack(tarred("a", sampleText(t, "rail.txt")))
		for cut := range len(data) {
			if _, err := readString(data[:cut], Options{}); err == nil {
				t.Errorf("%d of the %d bytes of %.6q were read", cut, len(data), data)
			}
		}
	}
}

func TestWrongFiles(t *testing.T) {
	corrupt := []byte(gzipped(sampleText(t, "rail.txt")))
	corrupt[len(corrupt)-5]++
	for text, want := range map[string]string{
		"":                               "empty",
		"# only a remark\n":              "empty",
		"Dear reader,\nhello\n":          "none of the formats",
		"\x7fELF\x02\x01\x01\x00\x00":    "not a text file",
		"PK\x03\x04":                     "unpack it",
		`[{"format": "pdcover/1"}]`:      "holds a list",
		`{'format': 'pdcover/1'}`:        "quotation marks",
		string(corrupt):                  "damaged",
		gzipped("p hs 1 1\n1")[:20]:      "cut short",
		xzed(tarred("a", "1", "b", "2")): "several files",
		xzed(tarred()):                   "no file",
	} {
		_, err := readString(text, Options{})
		refused(t, err, want)
	}
	_, err := ReadFile("testdata/absent", Options{})
	if refused(t, err, "testdata/absent"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v is not fs.ErrNotExist", err)
	}
	_, err = ReadFile("testdata", Options{})
	refused(t, err, "folder")
	_, err = Read(nil, "f", Options{})
	refused(t, err)
	_, err = ReadFile(save(t, t.TempDir(), "alone.cpit", sampleText(t, "mine.cpit")), Options{})
	refused(t, err, "alone.prec")
}

// A line of one number has the shape of no format, so it is no vote for rail.
func TestOneNumberOnEachLine(t *testing.T) {
	_, err := readString("1 9\n"+strings.Repeat("5\n", 9)+"1\n10", Options{})
	refused(t, err, "line 12: a column is 10", "read as orlib")
}

func TestWrongFormatNamed(t *testing.T) {
	for _, c := range []struct{ sample, format, want string }{
		{"rail.txt", "orlib", "looks transposed|it fits -format rail"},
		{"tree.stp", "hgr", "header of the hgr format is missing|it fits -format stp"},
		{"rail.txt", "rails", `did you mean "rail"`},
	} {
		_, err := readString(sampleText(t, c.sample), Options{Format: c.format})
		refused(t, err, strings.Split(c.want, "|")...)
	}
}

// An instance with no solution is read, and the solver names what is uncovered in
// the file's own numbering.
func TestNoSolution(t *testing.T) {
	for text, want := range map[string]string{
		"3 2\n1 1\n1\n1\n0\n1\n2": "element 2 ",
		"19999999 1\n5 2 1 2":     "in no set: 3, 4, ",
		"SECTION Graph\nNodes 9\nEdges 0\nEND\nSECTION Terminals\nTerminals 2\nT 4\nT 9\nEND": "4 and 9",
	} {
		got, err := readString(text, Options{})
		if err != nil {
			t.Fatal(err)
		}
		_, err = solver.Solve(got[0].Problem, solver.Options{})
		if e, ok := errors.AsType[*solver.InfeasibleError](err); !ok || !strings.Contains(e.Numbered(got[0].Base), want) {
			t.Errorf("%q: %v, want %q counted from 1", text, err, want)
		}
	}
}
