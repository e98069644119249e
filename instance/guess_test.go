package instance

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pdcover/rat"
	"pdcover/solver"
)

// remarks joins all that the reader says about an instance.
func remarks(in Instance) string {
	return strings.Join(slices.Concat([]string{in.Format + ": " + in.Counts}, in.Notes, in.Warnings), "; ")
}

// leastCost tries every choice of elements.
func leastCost(p solver.Problem) (least *rat.Rat) {
	for choice := range 1 << p.Size() {
		x := make([]rat.Rat, p.Size())
		for e := range x {
			x[e] = rat.Int(int64(choice >> e & 1))
		}
		if cost := p.Objective(x); p.Feasible(x) == nil && (least == nil || cost.Less(*least)) {
			least = &cost
		}
	}
	return least
}

func TestCases(t *testing.T) {
	for _, c := range []struct{ file, optimum, says string }{
		{"cases/weighted-edges.txt", "", "weighted edge list|repeats a column|-format triple"},
		{"cases/edges-first-count.hgr", "", "hMETIS hypergraph|its name|-format knapsack"},
		{"cases/dense.mtx", "", "MatrixMarket|-format orlib"},
		{"cases/g.mtx", "", "MatrixMarket"},
		{"cases/weight-value-header.txt", "", "line 2|the weight before the profit"},
		{"cases/cap-first.txt", "", "two numbers in its header are swapped"},
		{"cases/cost-members-0.txt", "", "each a cost and its members"},
		{"cases/hop-section.stp", "", `line 9|"HopConstraint" poses another problem`},
		{"cases/prize-message.stp", "", "prize-collecting"},
		{"cases/cost-members2.txt", "2", "triple: 5 sets of cost 1, 4 members|costs or weights"},
		{"cases/id-profit-weight.txt", "2", "knapsack: 4 items|capacity 17|22 minus the cost"},
		{"kplib.kp", "2", "knapsack: 4 items|capacity 17|22 minus the cost"},
		{"stein.txt", "6", "stein: 5 vertices, 5 edges, 2 terminals"},
		{"cases/presolve-fixed.stp", "12", "costs 1000 more"},
		{"cases/presolve-second-terminals.stp", "12", "2 terminals|costs 1000 more"},
		{"cases/resource0-is-mill.cpit", "13", "resource 1 gives the tonnes"},
		{"cases/no-colon.cpit", "13", "minelib: 3 blocks, 2 precedences"},
		{"cases/sparse-prec.cpit", "13", "lists 2 of the 3 blocks"},
	} {
		got, err := ReadFile(filepath.Join("testdata", c.file), Options{})
		if c.optimum == "" {
			if refused(t, err, strings.Split(c.says, "|")...); err != nil && strings.Contains(err.Error(), "add 1") {
				t.Errorf("%v advises what does not mend it", err)
			}
			continue
		}
		if err != nil {
			t.Error(err)
			continue
		}
		if least := leastCost(got[0].Problem); least.String() != c.optimum {
			t.Errorf("%s: the optimum is %v, want %s", c.file, least, c.optimum)
		}
		for part := range strings.SplitSeq(c.says, "|") {
			if !strings.Contains(remarks(got[0]), part) {
				t.Errorf("%s: %q does not say %q", c.file, remarks(got[0]), part)
			}
		}
	}
}

func TestNamedFormatWins(t *testing.T) {
	for file, format := range map[string]string{"weighted-edges.txt": "triple", "edges-first-count.hgr": "knapsack", "dense.mtx": "orlib", "weight-value-header.txt": "knapsack"} {
		if got, err := ReadFile(filepath.Join("testdata/cases", file), Options{Format: format}); err != nil || got[0].Format != format {
			t.Errorf("%s as %s: %v", file, format, err)
		}
	}
}

// graphFiles returns a random connected graph in layouts that are not read, by the
// words that must name each.
func graphFiles(random *rand.Rand, n int) map[string]string {
	var edges [][2]int
	neighbours := make([][]int, n+1)
	for k := range n - 1 + random.IntN(2*n) {
		u, v := 1+random.IntN(n), 1+random.IntN(n)
		if k < n-1 {
			u, v = 1+random.IntN(k+1), k+2
		}
		if u != v && !slices.Contains(neighbours[u], v) {
			edges = append(edges, [2]int{u, v})
			neighbours[u], neighbours[v] = append(neighbours[u], v), append(neighbours[v], u)
		}
	}
	list := func(first, second int, line func(u, v int) string) string {
		text := fmt.Sprintln(first, second)
		for _, e := range edges {
			text += line(e[0], e[1])
		}
		return text
	}
	m := len(edges)
	if m == n {
		return nil // the order of the counts could not be told
	}
	adjacency := fmt.Sprintln(n, m)
	for _, line := range neighbours[1:] {
		adjacency += strings.Trim(fmt.Sprint(line), "[]") + "\n"
	}
	return map[string]string{
		list(n, m, func(u, v int) string { return fmt.Sprintln(u, v, 1) }):                                   "weighted edge list",
		list(n, m, func(u, v int) string { return fmt.Sprintln(u, v, 1-2*random.IntN(2)) }):                  "weighted edge list",
		list(n, m, func(u, v int) string { return fmt.Sprintln(u, v, 1+random.IntN(n/3)) }):                  "weighted edge list",
		list(n, m, func(u, v int) string { return fmt.Sprintln(u-1, v-1, random.Float64()) }):                "weighted edge list",
		list(n, m, func(u, v int) string { return fmt.Sprintln(u-1, v-1) }):                                  "edge list",
		list(m, n, func(u, v int) string { return fmt.Sprintln(u, v) }):                                      "hMETIS",
		strings.Replace(list(m, n, func(u, v int) string { return fmt.Sprintln(7, u, v) }), "\n", " 1\n", 1): "hMETIS",
		adjacency: "METIS",
	}
}

func TestGraphsAreNamedAndNotRead(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		for text, layout := range graphFiles(random, 11+random.IntN(40)) {
			_, err := readString(text, Options{})
			if refused(t, err, layout); t.Failed() {
				t.Fatal(text)
			}
		}
	}
}

func TestKnapsacksAreNoGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		n, largest := 5+random.IntN(200), 10+random.IntN(1000)
		items, total := "", 0
		for range n {
			weight := 1 + random.IntN(largest)
			items += fmt.Sprintln(1+random.IntN(largest), weight)
			total += weight
		}
		text := fmt.Sprintln(n, total*(1+random.IntN(100))/101) + items
		if got, err := readString(text, Options{}); err != nil || got[0].Format != "knapsack" {
			t.Fatalf("%v:\n%s", err, text)
		}
	}
}

func TestLabels(t *testing.T) {
	const fano = "7 7\n1 2 3\n1 4 5\n1 6 7\n2 4 6\n2 5 7\n3 4 7\n3 5 6\n"
	items, rail := sampleText(t, "knapsack.txt"), sampleText(t, "rail.txt")
	for _, c := range []struct{ name, text, refusal string }{
		{"fano", fano, ""},
		{"a.graph.gz", fano, "METIS"},
		{"a.kp", fano, "knapsack in some other layout"},
		{"sppnw41.txt", rail, "set partitioning"},
		{"a", "% written for hMetis\n" + items, "hMETIS"},
		{"a.gr", sampleText(t, "stein.txt"), ""},
		{"a", "# value, weight\n" + items, ""},
		{"a", "items max_weight\nn W, then p_i w_i\n" + items, ""},
		{"a", "# w_i v_i\n" + items, "weight before the profit"},
		{"a", "10\n100\n90 1\n80 2\n70 1\n60 3\n50 1\n40 1\n30 2\n20 1\n10 4\n5 1\n", "cutting stock"},
	} {
		_, err := Read(strings.NewReader(c.text), c.name, Options{})
		if c.refusal != "" {
			refused(t, err, c.refusal)
		} else if err != nil {
			t.Error(err)
		}
	}
}
