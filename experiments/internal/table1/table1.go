// Package table1 sets measurements beside Table 1 of the paper.
package table1

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/solver"
)

// Study sets measurements beside Table 1 of the paper.
var Study = study.Study[instanceRow]{
	Name:    "table1",
	Title:   "Table 1, measured",
	LPSolve: true,
	Plan:    plan,
	Collect: collect,
	Present: present,
}

// A formula is written once as plain text and once for LaTeX.
type formula struct{ text, tex string }

// symbol is a formula that needs no markup.
func symbol(s string) formula { return formula{s, "$" + s + "$"} }

// A paperRow is a row of the paper's table, and the random instances that test it.
type paperRow struct {
	application           string
	bestKnown, paperBound formula
	random                []ladder.Ladder
}

// gapLadders have a large integrality gap. Each joins the row of its application.
var gapLadders = []ladder.Ladder{
	{Family: "gap-knapsack", Params: "n=#", Values: []int{3, 10, 40}},
	{Family: "gap-vertex-cover", Params: "n=#", Values: []int{3, 10, 40}},
	{Family: "gap-cover", Params: "q=#", Values: []int{2, 3, 4, 5}},
	{Family: "gap-steiner", Params: "n=#", Values: []int{3, 10, 40}},
	{Family: "gap-multicut", Params: "n=#", Values: []int{3, 10, 40}},
}

func randomLadders(params string, sizes []int, families ...string) []ladder.Ladder {
	var ladders []ladder.Ladder
	for _, family := range families {
		ladders = append(ladders, ladder.Ladder{Family: family, Params: params + " n=#", Values: sizes})
	}
	return ladders
}

// paperTable keeps its sizes where either engine proves an optimum in milliseconds.
var paperTable = []paperRow{
	{"contra-polymatroid", symbol("1"), symbol("1"),
		randomLadders("", []int{4, 6, 8, 12}, "polymatroid-random")},
	{"knapsack-cover", symbol("2"), symbol("2"),
		randomLadders("", []int{5, 10, 20, 40}, "knapsack-uncorrelated", "knapsack-correlated", "knapsack-subset-sum", "knapsack-copies", "knapsack-convex")},
	{"set-cover", formula{"log max|Ti|", `$\log \max_i |T_i|$`}, formula{"max|Ti|", `$\max_i |T_i|$`}, slices.Concat(
		randomLadders("delta=@", []int{8, 16, 24, 40}, "cover-sparse")[0].Each(2, 4, 8),
		randomLadders("", []int{8, 16, 24, 40}, "cover-dense", "vertex-cover"))},
	{"intersection", symbol("p"), symbol("p"),
		randomLadders("p=@", []int{4, 6, 8, 10}, "intersection-random")[0].Each(2, 3, 4)},
	{"flow-cover", formula{"4 if k = 1, else none", "$4$ if $k = 1$"}, symbol("4k"),
		randomLadders("k=@", []int{6, 10, 14, 20}, "flow-random")[0].Each(1, 2, 3)},
	{"precedence-knapsack", symbol("w"), symbol("w"), slices.Concat(
		randomLadders("demands=1 w=@", []int{8, 12, 16, 20}, "precedence-layered")[0].Each(2, 4),
		randomLadders("demands=2 w=@", []int{8, 12, 16, 20}, "precedence-layered")[0].Each(3, 6))},
	{"steiner-forest", symbol("2"), symbol("2"), slices.Concat(
		randomLadders("forest=0 terminals=6", []int{12, 20, 30, 40}, "steiner-grid", "steiner-geometric", "steiner-random"),
		randomLadders("forest=1 terminals=6", []int{12, 20, 30, 40}, "steiner-grid", "steiner-geometric", "steiner-random"))},
	{"tree-multicut", symbol("2"), symbol("2"),
		randomLadders("", []int{8, 16, 24, 40}, "multicut-deep", "multicut-bushy")},
}

// paperRowOf returns an application's row, and false if the paper has none.
func paperRowOf(application string) (paperRow, bool) {
	if i := slices.IndexFunc(paperTable, func(r paperRow) bool { return r.application == application }); i >= 0 {
		return paperTable[i], true
	}
	return paperRow{}, false
}

// The number of random instances for each application, at least.
const fullInstances, quickInstances = 240, 20

// instanceRow is a row of table1-instances.csv.
type instanceRow struct {
	measure.Record
	Application string `csv:"application"`
	// Violation says that x is infeasible, or an inequality of the chain broken.
	Violation bool `csv:"violation"`
}

func plan(c study.Config) ([]study.Task[instanceRow], error) {
	wanted := fullInstances
	if c.Quick {
		wanted = quickInstances
	}
	var tasks []study.Task[instanceRow]
	for _, row := range paperTable {
		start := len(tasks)
		add := func(s ladder.Ladder, random bool) {
			for _, v := range s.Values {
				var seed uint64
				if random {
					seed = ladder.Seed(c.Seed, len(tasks)-start)
				}
				o := measure.Options{Solve: solver.Options{Arithmetic: solver.Exact}, LP: true, OPT: true}
				tasks = append(tasks, countViolation(study.InstanceTask(c, s.Family, s.At(v), seed, o), row.application))
			}
		}
		// Whole rounds give each family and size the same weight.
		for len(tasks)-start < wanted {
			for _, s := range row.random {
				add(s, true)
			}
		}
		for _, s := range slices.Concat(ladder.Tight(), gapLadders) {
			family, err := generators.Lookup(s.Family)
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
func countViolation(t study.Task[measure.Record], application string) study.Task[instanceRow] {
	return study.Task[instanceRow]{
		ID: t.ID, Command: t.Command,
		Run: func(ctx context.Context) (instanceRow, error) {
			r, err := t.Run(ctx)
			if _, violated := errors.AsType[*measure.CheckError](err); violated {
				return instanceRow{t.Failed(err.Error()), application, true}, nil
			}
			return instanceRow{r, application, false}, err
		},
		Failed: func(cause string) instanceRow { return instanceRow{t.Failed(cause), application, false} },
	}
}

// summaryRow is a row of table1.csv.
type summaryRow struct {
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

	// The largest OPT/LP, and the instance that has it.
	WorstGap  table.Num  `csv:"worst_gap"`
	GapFamily table.Text `csv:"gap_family"`
	GapParams table.Text `csv:"gap_params"`
	GapSeed   table.Text `csv:"gap_seed"`
	// GapShare is the largest (OPT/LP)/factor, and LPVerdict what follows from it.
	GapShare  table.Num `csv:"gap_share"`
	LPVerdict string    `csv:"lp_verdict"`
}

func (r instanceRow) proved() bool { return r.OPTStatus == lpbound.Optimal }

func (r instanceRow) random() bool {
	family, err := generators.Lookup(string(r.Family))
	return err == nil && family.Origin == generators.Random
}

// share is (cost/OPT)/factor.
func (r instanceRow) share() table.Num { return table.Quo(r.RatioOPT, r.Factor) }

// gapShare is (OPT/LP)/factor.
func (r instanceRow) gapShare() table.Num { return table.Quo(r.Gap, r.Factor) }

// What the truncated LP allows. No factor against it is below its integrality gap.
const (
	lpBest = "best" // the gap reaches the greedy's factor
	lpRoom = "room" // another algorithm is known to prove a smaller factor against it
	lpOpen = "open" // neither: a small gap on these instances does not bound it on others
)

// lpVerdict judges an application by the largest share of its factor that a gap reaches.
func lpVerdict(application string, gapShare table.Num) string {
	switch {
	case application == "set-cover": // Chvátal's 1 + 1/2 + … + 1/max|Ti|, by Theorem C of docs/theory.md
		return lpRoom
	case table.OrNaN(gapShare) >= ladder.TightEnough:
		return lpBest
	}
	return lpOpen
}

// telling drops the instances whose factor is 1, unless all are such. Their share
// is 1 whatever the greedy does, which says nothing on a factor like w or p.
func telling(records []instanceRow) []instanceRow {
	above := slices.DeleteFunc(slices.Clone(records), func(r instanceRow) bool { return !table.Less(table.OfInt(1), r.Factor) })
	if len(above) == 0 {
		return records
	}
	return above
}

func summariseApplication(paper paperRow, all []instanceRow) summaryRow {
	records := slices.DeleteFunc(slices.Clone(all), func(r instanceRow) bool { return r.Application != paper.application })
	row := summaryRow{
		Application: paper.application, BestKnown: paper.bestKnown.text, PaperBound: paper.paperBound.text,
		Instances:      table.Count(records, instanceRow.proved),
		WorstRatioDual: table.MaxOf(records, func(r instanceRow) table.Num { return r.RatioDual }),
		WorstRatioOPT:  table.MaxOf(records, func(r instanceRow) table.Num { return r.RatioOPT }),
		Violations:     table.Count(records, func(r instanceRow) bool { return r.Violation }),
	}
	row.Unproved = len(records) - row.Instances
	if worst, ok := table.MaxBy(records, func(r instanceRow) table.Num { return r.Gap }); ok {
		row.WorstGap = worst.Gap
		row.GapFamily, row.GapParams, row.GapSeed = worst.Family, worst.Params, table.Text(fmt.Sprint(worst.Seed))
	}
	records = telling(records)
	row.GapShare = table.MaxOf(records, instanceRow.gapShare)
	row.LPVerdict = lpVerdict(paper.application, row.GapShare)
	if worst, ok := table.MaxBy(records, instanceRow.share); ok {
		row.WorstShare = worst.share()
		row.Family, row.Params, row.Seed = worst.Family, worst.Params, table.Text(fmt.Sprint(worst.Seed))
	}
	row.WorstShareRandom = table.MaxOf(slices.DeleteFunc(records, func(r instanceRow) bool { return !r.random() }), instanceRow.share)
	return row
}

// instancesFile holds the instances behind the table.
const instancesFile = "table1-instances.csv"

func collect(_ study.Config, records []instanceRow, out *study.Output) error {
	var rows []summaryRow
	for _, paper := range paperTable {
		rows = append(rows, summariseApplication(paper, records))
	}
	for _, r := range records {
		if r.Violation {
			out.Failf("bench gen %s %s -seed %d: %s", r.Family, r.Params, r.Seed, r.Note)
		}
	}
	out.Add("table1.md", markdown(rows))
	out.Add("table1.tex", latex(rows))
	return errors.Join(printTable(out, rows), study.WriteCSV(out, "table1.csv", rows), study.WriteCSV(out, instancesFile, records))
}
