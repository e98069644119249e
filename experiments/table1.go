package experiments

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/solver"
)

// table1Study sets measurements beside Table 1 of the paper.
var table1Study = study[table1Record]{
	name:    "table1",
	title:   "Table 1, measured",
	plan:    planTable1,
	collect: collectTable1,
	present: presentTable1,
}

// A formula is written once as plain text and once for LaTeX.
type formula struct{ text, tex string }

// symbol is a formula that needs no markup.
func symbol(s string) formula { return formula{s, "$" + s + "$"} }

// A paperRow is a row of the paper's table, and the random instances that test it.
type paperRow struct {
	application, title    string
	bestKnown, paperBound formula
	random                []ladder
}

func randomLadders(params string, sizes []int, families ...string) []ladder {
	var ladders []ladder
	for _, family := range families {
		ladders = append(ladders, ladder{family: family, params: params + " n=#", values: sizes})
	}
	return ladders
}

// paperTable keeps its sizes where either engine proves an optimum in milliseconds.
var paperTable = []paperRow{
	{"contra-polymatroid", "Contra-polymatroid", symbol("1"), symbol("1"),
		randomLadders("", []int{4, 6, 8, 12}, "polymatroid-random")},
	{"knapsack-cover", "Knapsack cover", symbol("2"), symbol("2"),
		randomLadders("", []int{5, 10, 20, 40}, "knapsack-uncorrelated", "knapsack-correlated", "knapsack-subset-sum", "knapsack-copies", "knapsack-convex")},
	{"set-cover", "Subset cover", formula{"log max|Ti|", `$\log \max_i |T_i|$`}, formula{"max|Ti|", `$\max_i |T_i|$`}, slices.Concat(
		randomLadders("delta=@", []int{8, 16, 24, 40}, "cover-sparse")[0].each(2, 4, 8),
		randomLadders("", []int{8, 16, 24, 40}, "cover-dense", "vertex-cover"))},
	{"intersection", "Intersection", symbol("p"), symbol("p"),
		randomLadders("p=@", []int{4, 6, 8, 10}, "intersection-random")[0].each(2, 3, 4)},
	{"flow-cover", "Flow cover", formula{"4 if k = 1, else none", "$4$ if $k = 1$, else none"}, symbol("4k"),
		randomLadders("k=@", []int{6, 10, 14, 20}, "flow-random")[0].each(1, 2, 3)},
	{"precedence-knapsack", "Precedence knapsack", symbol("w"), symbol("w"), slices.Concat(
		randomLadders("demands=1 w=@", []int{8, 12, 16, 20}, "precedence-layered")[0].each(2, 4),
		randomLadders("demands=2 w=@", []int{8, 12, 16, 20}, "precedence-layered")[0].each(3, 6))},
	{"steiner-forest", "Steiner forest", symbol("2"), symbol("2"), slices.Concat(
		randomLadders("forest=0 terminals=6", []int{12, 20, 30, 40}, "steiner-grid", "steiner-geometric", "steiner-random"),
		randomLadders("forest=1 terminals=6", []int{12, 20, 30, 40}, "steiner-grid", "steiner-geometric", "steiner-random"))},
	{"tree-multicut", "Multicut on trees", symbol("2"), symbol("2"),
		randomLadders("", []int{8, 16, 24, 40}, "multicut-deep", "multicut-bushy")},
}

// applicationIndex returns an application's row in the paper's table, or −1.
func applicationIndex(application string) int {
	return slices.IndexFunc(paperTable, func(r paperRow) bool { return r.application == application })
}

func applicationTitle(application string) string {
	if i := applicationIndex(application); i >= 0 {
		return paperTable[i].title
	}
	return application
}

// The number of random instances for each application, at least.
const table1Instances, table1QuickInstances = 240, 20

// table1Record is a row of table1-instances.csv.
type table1Record struct {
	Record
	Application string `csv:"application"`
	// Violation says that x is infeasible, or an inequality of the chain broken.
	Violation bool `csv:"violation"`
}

func planTable1(c Config) ([]task[table1Record], error) {
	wanted := table1Instances
	if c.Quick {
		wanted = table1QuickInstances
	}
	var tasks []task[table1Record]
	for _, row := range paperTable {
		start := len(tasks)
		add := func(s ladder, random bool) {
			for _, v := range s.values {
				var seed uint64
				if random {
					seed = instanceSeed(c.Seed, len(tasks)-start)
				}
				o := MeasureOptions{Solve: solver.Options{Arithmetic: solver.Exact}, OPT: true}
				tasks = append(tasks, countViolation(instanceTask(c, s.family, s.at(v), seed, o), row.application))
			}
		}
		// Whole rounds give each family and size the same weight.
		for len(tasks)-start < wanted {
			for _, s := range row.random {
				add(s, true)
			}
		}
		for _, s := range tightLadders() {
			family, err := generators.Lookup(s.family)
			if err != nil {
				return nil, err
			}
			if family.Application == row.application {
				add(s, false)
			}
		}
	}
	return tasks, nil
}

// countViolation makes a failed check a result, so that the table counts it.
func countViolation(t task[Record], application string) task[table1Record] {
	return task[table1Record]{
		id: t.id, command: t.command,
		run: func(ctx context.Context) (table1Record, error) {
			r, err := t.run(ctx)
			if _, violated := errors.AsType[*CheckError](err); violated {
				return table1Record{t.failed(err.Error()), application, true}, nil
			}
			return table1Record{r, application, false}, err
		},
		failed: func(cause string) table1Record { return table1Record{t.failed(cause), application, false} },
	}
}

// table1Row is a row of table1.csv.
type table1Row struct {
	Application    string    `csv:"application"`
	BestKnown      string    `csv:"best_known"`
	PaperBound     string    `csv:"paper_bound"`
	Instances      int       `csv:"instances"` // with a proved optimum
	WorstRatioDual table.Num `csv:"worst_ratio_dual"`
	WorstRatioOPT  table.Num `csv:"worst_ratio_opt"`
	WorstShare     table.Num `csv:"worst_share"`
	Violations     int       `csv:"violations"`

	WorstShareRandom table.Num `csv:"worst_share_random"`
	Unproved         int       `csv:"unproved"`
	// The instance that has the worst share.
	Family table.Text `csv:"worst_family"`
	Params table.Text `csv:"worst_params"`
	Seed   table.Text `csv:"worst_seed"`
}

func (r table1Record) proved() bool { return r.OPTStatus == lpbound.Optimal }

func (r table1Record) random() bool {
	family, err := generators.Lookup(string(r.Family))
	return err == nil && family.Origin == generators.Random
}

// share is (cost/OPT)/factor.
func (r table1Record) share() table.Num { return numQuo(r.RatioOPT, r.Factor) }

// telling drops the instances whose factor is 1, unless all are such. Their share
// is 1 whatever the greedy does, which says nothing on a factor like w or p.
func telling(records []table1Record) []table1Record {
	above := slices.DeleteFunc(slices.Clone(records), func(r table1Record) bool { return !numLess(table.OfInt(1), r.Factor) })
	if len(above) == 0 {
		return records
	}
	return above
}

func summariseApplication(paper paperRow, all []table1Record) table1Row {
	records := slices.DeleteFunc(slices.Clone(all), func(r table1Record) bool { return r.Application != paper.application })
	row := table1Row{
		Application: paper.application, BestKnown: paper.bestKnown.text, PaperBound: paper.paperBound.text,
		Instances:      countRows(records, table1Record.proved),
		WorstRatioDual: maxOf(records, func(r table1Record) table.Num { return r.RatioDual }),
		WorstRatioOPT:  maxOf(records, func(r table1Record) table.Num { return r.RatioOPT }),
		Violations:     countRows(records, func(r table1Record) bool { return r.Violation }),
	}
	row.Unproved = len(records) - row.Instances
	records = telling(records)
	if worst, ok := maxBy(records, table1Record.share); ok {
		row.WorstShare, row.Family, row.Params, row.Seed = worst.share(), worst.Family, worst.Params, table.Text(fmt.Sprint(worst.Seed))
	}
	row.WorstShareRandom = maxOf(slices.DeleteFunc(records, func(r table1Record) bool { return !r.random() }), table1Record.share)
	return row
}

// table1RecordsFile holds the instances behind the table.
const table1RecordsFile = "table1-instances.csv"

func collectTable1(_ Config, records []table1Record, out *output) error {
	var rows []table1Row
	for _, paper := range paperTable {
		rows = append(rows, summariseApplication(paper, records))
	}
	for _, r := range records {
		if r.Violation {
			out.failf("bench gen %s %s -seed %d: %s", r.Family, r.Params, r.Seed, r.Note)
		}
	}
	out.file("table1.md", table1Markdown(rows))
	out.file("table1.tex", table1LaTeX(rows))
	return errors.Join(printTable1(out, rows), writeCSV(out, "table1.csv", rows), writeCSV(out, table1RecordsFile, records))
}
