// Package tightness measures the paper's constructions and the tight families against
// their bounds.
package tightness

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/measure"
	"pdcover/solver"
)

// Study measures the paper's constructions, the tight families and some
// random instances. Its sizes are fixed and small, so -quick changes nothing.
var Study = study.Study[measure.Record]{
	Name:    "tightness",
	Title:   "Tightness of the bounds",
	LPSolve: true,
	Plan:    plan,
	Collect: collect,
	Present: present,
}

var (
	twoToTen    = []int{2, 3, 4, 5, 6, 7, 8, 9, 10}
	growingSize = []int{2, 5, 10, 30, 100, 300, 1000}
)

// The paper's constructions.
var (
	linearGapLadder     = ladder.Ladder{Family: "linear-gap", Params: "n=#", Values: []int{4, 6, 8, 10, 12, 16, 20, 32, 64, 128, 256}}
	deltaSquareLadder   = ladder.Ladder{Family: "delta-tight", Params: "delta=# n=#", Values: twoToTen}
	deltaLongLadder     = ladder.Ladder{Family: "delta-tight", Params: "delta=# n=1000", Values: twoToTen}
	deltaGrowingLadders = ladder.Ladder{Family: "delta-tight", Params: "delta=@ n=#", Values: growingSize}.Each(twoToTen...)
	kTightLadder        = ladder.Ladder{Family: "k-tight", Params: "k=#", Values: twoToTen}
	starLadder          = ladder.Ladder{Family: "cleanup-star", Params: "n=#", Values: twoToTen[:7]}
	rawStarLadder       = ladder.Ladder{Family: "cleanup-star", Params: "n=#", Values: twoToTen[:7], Cleanup: solver.CleanupOff}
	knapsackGapLadder   = ladder.Ladder{Family: "knapsack-gap", Params: "demand=#", Values: growingSize}

	// constructionLadders are the three with which the paper argues for its bounds.
	constructionLadders = slices.Concat([]ladder.Ladder{linearGapLadder, deltaSquareLadder}, deltaGrowingLadders, []ladder.Ladder{kTightLadder})
)

// booleanLadders are the members of tight-boolean, for a = 0 and a = 1. They climb to
// f(δ)+a, which is below the paper's bound, so they are not among [ladder.Tight].
var booleanLadders = [2][]ladder.Ladder{booleansOf(0, 150), booleansOf(1, 60)}

func booleansOf(a, n int) (ladders []ladder.Ladder) {
	for _, delta := range []string{"1", "1.5", "2", "3", "4"} {
		ladders = append(ladders, ladder.Ladder{Family: "tight-boolean", Params: fmt.Sprintf("a=%d delta=%s n=#", a, delta), Values: []int{n}})
	}
	return ladders
}

// contrastLadders are random, with contrastSeeds instances for each value.
var contrastLadders = []ladder.Ladder{
	{Family: "knapsack-uncorrelated", Params: "n=#", Values: []int{6, 8, 10, 12, 14}},
	{Family: "cover-dense", Params: "n=#", Values: []int{6, 8, 10, 12, 14}},
}

const contrastSeeds = 4

func plan(c study.Config) ([]study.Task[measure.Record], error) {
	var tasks []study.Task[measure.Record]
	add := func(s ladder.Ladder, seed uint64) {
		for _, v := range s.Values {
			t := study.InstanceTask(c, s.Family, s.At(v), seed, measure.Options{
				Solve: solver.Options{Cleanup: s.Cleanup, Arithmetic: solver.Exact}, LP: true, Natural: true, OPT: true})
			if !slices.ContainsFunc(tasks, func(earlier study.Task[measure.Record]) bool { return earlier.ID == t.ID }) { // ladders cross
				tasks = append(tasks, t)
			}
		}
	}
	for _, s := range slices.Concat(constructionLadders, []ladder.Ladder{starLadder, rawStarLadder, knapsackGapLadder}, ladder.Tight(), booleanLadders[0], booleanLadders[1]) {
		add(s, 0)
	}
	for _, s := range contrastLadders {
		for i := range contrastSeeds {
			add(s, ladder.Seed(c.Seed, i))
		}
	}
	return tasks, nil
}

// A ladderPoint is a record with the number that its ladder gave it.
type ladderPoint struct {
	value float64
	measure.Record
}

// pointsOf picks a ladder's records.
func pointsOf(s ladder.Ladder, records []measure.Record) []ladderPoint {
	var points []ladderPoint
	for _, v := range s.Values {
		params := s.At(v)
		for _, r := range records {
			if string(r.Family) == s.Family && string(r.Params) == params && withoutCleanup(r) == (s.Cleanup == solver.CleanupOff) {
				points = append(points, ladderPoint{float64(v), r})
			}
		}
	}
	return points
}

// withoutCleanup reports whether a product system ran without its clean-up.
func withoutCleanup(r measure.Record) bool { return r.Problem == "product" && !r.Cleanup }

// ladderRecords returns the records of the ladders, each once.
func ladderRecords(records []measure.Record, ladders ...ladder.Ladder) []measure.Record {
	var out []measure.Record
	for _, s := range ladders {
		for _, p := range pointsOf(s, records) {
			if !slices.ContainsFunc(out, func(r measure.Record) bool {
				return r.Family == p.Family && r.Params == p.Params && r.Seed == p.Seed && r.Cleanup == p.Cleanup
			}) {
				out = append(out, p.Record)
			}
		}
	}
	return out
}

// lastRecords returns the record at the end of each ladder.
func lastRecords(records []measure.Record, ladders ...ladder.Ladder) []measure.Record {
	var out []measure.Record
	for _, s := range ladders {
		s.Values = s.Values[len(s.Values)-1:]
		out = append(out, ladderRecords(records, s)...)
	}
	return out
}

func collect(_ study.Config, records []measure.Record, out *study.Output) error {
	var worstRandom []measure.Record
	for _, s := range contrastLadders {
		if worst, ok := table.MaxBy(ladderRecords(records, s), costOverOPT); ok {
			worstRandom = append(worstRandom, worst)
		}
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	printRecords(w, "The paper's constructions", slices.Concat(
		ladderRecords(records, linearGapLadder, deltaSquareLadder), lastRecords(records, deltaLongLadder), ladderRecords(records, kTightLadder)))
	printRecords(w, "The paper's other examples, at the largest size", lastRecords(records, starLadder, rawStarLadder, knapsackGapLadder))
	var tight []ladder.Ladder
	for _, f := range ladder.Families {
		tight = append(tight, f.Ladders[len(f.Ladders)-1])
	}
	printRecords(w, "Tight families, at the largest size", lastRecords(records, tight...))
	printRecords(w, "The Boolean lattice, where the factor is f(δ)+a", lastRecords(records, booleanLadders[0]...))
	printRecords(w, "Random instances, the worst of each family", worstRandom)
	if err := w.Flush(); err != nil {
		return err
	}
	for _, finding := range findingsOf(records)[:3] {
		fmt.Fprintln(out, finding)
	}
	fmt.Fprintf(out, "tightness.csv has all %s.\n", show.Counted(len(records), "record"))
	return study.WriteCSV(out, "tightness.csv", records)
}

// printRecords writes one block of the table.
func printRecords(w io.Writer, heading string, records []measure.Record) {
	fmt.Fprintf(w, "%s\nfamily\tparams\tcost\tdual\tLP\tOPT\tcost/dual\tcost/LP\tcost/OPT\tbound\tbest bound\n", heading)
	for _, r := range records {
		params := string(r.Params)
		if withoutCleanup(r) {
			params += ", no clean-up"
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n", r.Family, params,
			show.Short(r.Cost), show.Lower(r.Dual), show.WithStatus(r.LP, r.LPStatus, show.Lower), show.WithStatus(r.OPT, r.OPTStatus, show.Short),
			show.FixedUp(r.RatioDual, 3), show.FixedUp(r.RatioLP, 3), show.FixedUp(r.RatioOPT, 3), show.Upper(r.Bound), show.Upper(r.BoundBest))
	}
	fmt.Fprintln(w)
}
