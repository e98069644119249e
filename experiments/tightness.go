package experiments

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"pdcover/generators"
	"pdcover/solver"
)

// tightnessStudy measures the paper's constructions, the tight families and some
// random instances. Its sizes are fixed and small, so -quick changes nothing.
var tightnessStudy = study[Record]{
	name:    "tightness",
	title:   "Tightness of the bounds",
	plan:    planTightness,
	collect: collectTightness,
	present: presentTightness,
}

// tightEnough is the share of its bound at which a family is said to reach it.
const tightEnough = 0.95

// A ladder is one curve: a family, with one number running through values.
type ladder struct {
	family  string
	params  string // with # for the number
	values  []int
	tag     string // tells it from the family's other ladders: "k = 2"
	cleanup solver.CleanupMode
}

// each returns one ladder for each value of the parameter that is written @.
func (s ladder) each(values ...int) []ladder {
	var out []ladder
	for _, v := range values {
		one := s
		one.params = strings.ReplaceAll(s.params, "@", fmt.Sprint(v))
		before, _, _ := strings.Cut(s.params, "=@")
		one.tag = fmt.Sprintf("%s = %d", strings.Replace(before[strings.LastIndex(before, " ")+1:], "delta", "δ", 1), v)
		out = append(out, one)
	}
	return out
}

// at returns the parameters for one value, as a CSV holds them.
func (s ladder) at(value int) string {
	params := strings.ReplaceAll(s.params, "#", fmt.Sprint(value))
	if f, err := generators.Lookup(s.family); err == nil {
		if canonical, err := f.Canonical(params); err == nil {
			return canonical
		}
	}
	return params // the task reports what is wrong with them
}

var (
	twoToTen    = []int{2, 3, 4, 5, 6, 7, 8, 9, 10}
	growingSize = []int{2, 5, 10, 30, 100, 300, 1000}
	growingBig  = []int{3, 5, 10, 30, 100, 300, 1000}
)

// The paper's constructions.
var (
	linearGapLadder     = ladder{family: "linear-gap", params: "n=#", values: []int{4, 6, 8, 10, 12, 16, 20, 32, 64, 128, 256}}
	deltaSquareLadder   = ladder{family: "delta-tight", params: "delta=# n=#", values: twoToTen}
	deltaLongLadder     = ladder{family: "delta-tight", params: "delta=# n=1000", values: twoToTen}
	deltaGrowingLadders = ladder{family: "delta-tight", params: "delta=@ n=#", values: growingSize}.each(twoToTen...)
	kTightLadder        = ladder{family: "k-tight", params: "k=#", values: twoToTen}
	starLadder          = ladder{family: "cleanup-star", params: "n=#", values: twoToTen[:7]}
	rawStarLadder       = ladder{family: "cleanup-star", params: "n=#", values: twoToTen[:7], cleanup: solver.CleanupOff}
	knapsackGapLadder   = ladder{family: "knapsack-gap", params: "demand=#", values: growingSize}

	// constructionLadders are the three with which the paper argues for its bounds.
	constructionLadders = slices.Concat([]ladder{linearGapLadder, deltaSquareLadder}, deltaGrowingLadders, []ladder{kTightLadder})
)

// A tightFamily has cost/OPT climb to a bound along each of its ladders.
type tightFamily struct {
	title, bound string
	axis         string // what the ladders' number is
	ladders      []ladder
}

func bigLadder(family, params string) ladder {
	return ladder{family: family, params: params + " big=#", values: growingBig}
}

var (
	tightDelta = tightFamily{"Subset cover", "δ", "sets n",
		ladder{family: "tight-delta", params: "big=100 delta=@ n=#", values: []int{2, 5, 10, 20, 50, 100, 200}}.each(2, 3, 4, 5, 6)}
	tightProduct   = tightFamily{"Binary product", "k", "scale", bigLadder("tight-product", "k=@").each(2, 4, 6, 8)}
	tightFlowLines = tightFamily{"Flow cover, k lines", "4k", "scale", bigLadder("tight-flow-lines", "k=@").each(1, 2, 3, 4)}

	// Where δ divides n+1 the chain's LP has an integer optimum. Elsewhere branch and
	// bound meets a parity gap, which it closes slowly.
	tightChain = tightFamily{"Chain of rows", "2δ", "elements n",
		ladder{family: "tight-chain", params: "a=0 delta=@ n=#", values: []int{5, 11, 23, 47, 71}}.each(1, 2, 3, 4)}
	// negativeChainLadders are the same family with a negative rank, and the bound 2δ+1.
	negativeChainLadders = ladder{family: "tight-chain", params: "a=1 delta=@ n=#", values: []int{47}}.each(1, 2, 3, 4)
	// foundLadders generalise finds of the search study. They come as near to their
	// bounds as the families above, with fewer elements.
	foundLadders = append(ladder{family: "tight-windows", params: "delta=@ n=#", values: []int{24}}.each(2, 3),
		ladder{family: "tight-steiner-pairs", params: "big=1000 n=#", values: []int{2, 5, 12}},
		ladder{family: "tight-knapsack-two", params: "big=#", values: []int{10, 1000}})

	tightProductDelta = tightFamily{"Product of knapsacks", "k(δ+1)", "scale",
		ladder{family: "tight-product-delta", params: "big=# delta=@ k=2", values: []int{3, 10, 100, 1000}}.each(1, 2, 3, 4)}

	tightFamilies = []tightFamily{
		tightDelta,
		{"Knapsack cover", "2", "scale", []ladder{bigLadder("tight-knapsack", "")}},
		{"One system, δ = 1", "bδ+a = 3", "scale", []ladder{bigLadder("tight-three", "")}},
		tightChain,
		tightProduct,
		tightProductDelta,
		{"Intersection", "p", "scale", bigLadder("tight-intersection", "p=@").each(2, 3, 4)},
		{"Flow cover, one line", "4", "scale", []ladder{bigLadder("tight-flow", "")}},
		tightFlowLines,
		{"Precedences", "w", "scale", bigLadder("tight-precedence", "w=@").each(2, 4, 6)},
		{"Steiner tree", "2", "terminals n", []ladder{{family: "tight-steiner", params: "big=1000 n=#", values: []int{3, 4, 6, 10, 16, 25, 40}}}},
		{"Multicut on trees", "2", "scale", []ladder{bigLadder("tight-multicut", "")}},
	}
)

// contrastLadders are random, with contrastSeeds instances for each value.
var contrastLadders = []ladder{
	{family: "knapsack-uncorrelated", params: "n=#", values: []int{6, 8, 10, 12, 14}},
	{family: "cover-dense", params: "n=#", values: []int{6, 8, 10, 12, 14}},
}

const contrastSeeds = 4

func tightLadders() []ladder {
	var ladders []ladder
	for _, f := range tightFamilies {
		ladders = append(ladders, f.ladders...)
	}
	return slices.Concat(ladders, negativeChainLadders, foundLadders)
}

// instanceSeed gives each seed of a study its own block of instances.
func instanceSeed(seed uint64, index int) uint64 {
	const block = 1000
	return seed*block + uint64(index)
}

func planTightness(c Config) ([]task[Record], error) {
	var tasks []task[Record]
	add := func(s ladder, seed uint64) {
		for _, v := range s.values {
			t := instanceTask(c, s.family, s.at(v), seed, MeasureOptions{
				Solve: solver.Options{Cleanup: s.cleanup, Arithmetic: solver.Exact}, LP: true, Natural: true, OPT: true})
			if !slices.ContainsFunc(tasks, func(earlier task[Record]) bool { return earlier.id == t.id }) { // ladders cross
				tasks = append(tasks, t)
			}
		}
	}
	for _, s := range slices.Concat(constructionLadders, []ladder{starLadder, rawStarLadder, knapsackGapLadder}, tightLadders()) {
		add(s, 0)
	}
	for _, s := range contrastLadders {
		for i := range contrastSeeds {
			add(s, instanceSeed(c.Seed, i))
		}
	}
	return tasks, nil
}

// A ladderPoint is a record with the number that its ladder gave it.
type ladderPoint struct {
	value float64
	Record
}

// points picks the ladder's records.
func (s ladder) points(records []Record) []ladderPoint {
	var points []ladderPoint
	for _, v := range s.values {
		params := s.at(v)
		for _, r := range records {
			if string(r.Family) == s.family && string(r.Params) == params && withoutCleanup(r) == (s.cleanup == solver.CleanupOff) {
				points = append(points, ladderPoint{float64(v), r})
			}
		}
	}
	return points
}

// withoutCleanup reports whether a product system ran without its clean-up.
func withoutCleanup(r Record) bool { return r.Problem == "product" && !r.Cleanup }

// ladderRecords returns the records of the ladders, each once.
func ladderRecords(records []Record, ladders ...ladder) []Record {
	var out []Record
	for _, s := range ladders {
		for _, p := range s.points(records) {
			if !slices.ContainsFunc(out, func(r Record) bool {
				return r.Family == p.Family && r.Params == p.Params && r.Seed == p.Seed && r.Cleanup == p.Cleanup
			}) {
				out = append(out, p.Record)
			}
		}
	}
	return out
}

// lastRecords returns the record at the end of each ladder.
func lastRecords(records []Record, ladders ...ladder) []Record {
	var out []Record
	for _, s := range ladders {
		s.values = s.values[len(s.values)-1:]
		out = append(out, ladderRecords(records, s)...)
	}
	return out
}

func collectTightness(_ Config, records []Record, out *output) error {
	var worstRandom []Record
	for _, s := range contrastLadders {
		if worst, ok := maxBy(ladderRecords(records, s), costOverOPT); ok {
			worstRandom = append(worstRandom, worst)
		}
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	printRecords(w, "The paper's constructions", slices.Concat(
		ladderRecords(records, linearGapLadder, deltaSquareLadder), lastRecords(records, deltaLongLadder), ladderRecords(records, kTightLadder)))
	printRecords(w, "The paper's other examples, at the largest size", lastRecords(records, starLadder, rawStarLadder, knapsackGapLadder))
	var tight []ladder
	for _, f := range tightFamilies {
		tight = append(tight, f.ladders[len(f.ladders)-1])
	}
	printRecords(w, "Tight families, at the largest size", lastRecords(records, tight...))
	printRecords(w, "Random instances, the worst of each family", worstRandom)
	if err := w.Flush(); err != nil {
		return err
	}
	for _, finding := range tightnessFindings(records)[:2] {
		fmt.Fprintln(out, finding)
	}
	fmt.Fprintf(out, "tightness.csv has all %s.\n", counted(len(records), "record"))
	return writeCSV(out, "tightness.csv", records)
}

// printRecords writes one block of the table.
func printRecords(w io.Writer, heading string, records []Record) {
	fmt.Fprintf(w, "%s\nfamily\tparams\tcost\tdual\tLP\tOPT\tcost/dual\tcost/LP\tcost/OPT\tbound\n", heading)
	for _, r := range records {
		params := string(r.Params)
		if withoutCleanup(r) {
			params += ", no clean-up"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n", r.Family, params,
			shortCell(r.Cost), shortCell(r.Dual), statusCell(r.LP, r.LPStatus), statusCell(r.OPT, r.OPTStatus),
			fixedCell(r.RatioDual, 3), fixedCell(costOverLP(r), 3), fixedCell(costOverOPT(r), 3), shortCell(r.Bound))
	}
	fmt.Fprintln(w)
}
