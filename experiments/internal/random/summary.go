package random

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"text/tabwriter"

	"pdcover/experiments/internal/runner"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
)

const summaryFile = "random-summary.csv"

// A pointSummary describes one ratio at one point.
type pointSummary struct {
	Family table.Text `csv:"family"`
	Params table.Text `csv:"params"`
	Ratio  string     `csv:"ratio"`
	// Instances enter the statistics. LeftOut failed, or lack a proved value.
	Instances int       `csv:"instances"`
	LeftOut   int       `csv:"left_out"`
	Mean      table.Num `csv:"mean"`
	MeanLow   table.Num `csv:"mean_low"` // the bootstrap interval of the mean
	MeanHigh  table.Num `csv:"mean_high"`
	P5        table.Num `csv:"p5"`
	Median    table.Num `csv:"median"`
	P95       table.Num `csv:"p95"`
	Max       table.Num `csv:"max"`
	// Bound is the largest factor that is proven for an instance of the point.
	Bound table.Num `csv:"bound"`
}

// A provedRatio reads a ratio from a record, unless it rests on a value that is
// not proved.
type provedRatio struct {
	column, label string
	of            func(measure.Record) table.Num
}

var (
	provedToDual = provedRatio{"ratio_dual", "cost/dual", func(r measure.Record) table.Num { return r.RatioDual }}
	provedToLP   = provedRatio{"ratio_lp", "cost/LP", func(r measure.Record) table.Num { return ifOptimal(r.RatioLP, r.LPStatus) }}
	provedToOPT  = provedRatio{"ratio_opt", "cost/OPT", func(r measure.Record) table.Num { return ifOptimal(r.RatioOPT, r.OPTStatus) }}
	provedGap    = provedRatio{"gap", "OPT/LP", func(r measure.Record) table.Num { return ifOptimal(r.Gap, r.LPStatus, r.OPTStatus) }}
	// The ends of the bracket on cost/OPT are proved on every instance.
	lowToOPT  = provedRatio{"ratio_opt_low", "cost/OPT", func(r measure.Record) table.Num { low, _ := study.RatioBracket(r); return low }}
	highToOPT = provedRatio{"ratio_opt_high", "cost/OPT", func(r measure.Record) table.Num { _, high := study.RatioBracket(r); return high }}

	provedRatios = []provedRatio{provedToDual, provedToLP, provedToOPT, provedGap, lowToOPT, highToOPT}
)

func ifOptimal(ratio table.Num, statuses ...lpbound.Status) table.Num {
	if slices.ContainsFunc(statuses, func(s lpbound.Status) bool { return s != lpbound.Optimal }) {
		return table.Num{}
	}
	return ratio
}

func (p provedRatio) sample(records []measure.Record) stats.Sample { return stats.Of(records, p.of) }

// summarizePoint takes the records of one point.
func summarizePoint(records []measure.Record) []pointSummary {
	bounds := stats.Of(records, study.FamilyBound)
	first := records[0]
	var rows []pointSummary
	for i, ratio := range provedRatios {
		s := ratio.sample(records)
		row := pointSummary{
			Family: first.Family, Params: first.Params, Ratio: ratio.column, Instances: len(s), LeftOut: len(records) - len(s),
			Mean: s.Mean(), P5: s.Quantile(0.05), Median: s.Quantile(0.5), P95: s.Quantile(0.95), Max: s.Quantile(1), Bound: bounds.Quantile(1),
		}
		row.MeanLow, row.MeanHigh = s.MeanInterval(rand.New(rand.NewPCG(first.Seed, uint64(i))))
		rows = append(rows, row)
	}
	return rows
}

func recordFamily(r measure.Record) string { return string(r.Family) }

// pointsOf groups the records by point.
func pointsOf(records []measure.Record) [][]measure.Record {
	return table.Group(records, func(r measure.Record) [2]table.Text { return [2]table.Text{r.Family, r.Params} })
}

func collect(c study.Config, records []measure.Record, out *study.Output) error {
	points := pointsOf(records)
	summaries := make([][]pointSummary, len(points))
	err := runner.Each(context.Background(), len(points), c.Jobs, func(_ context.Context, i int) error {
		summaries[i] = summarizePoint(points[i])
		return nil
	})
	if err != nil {
		return err
	}
	if c.Family == "" {
		printTable(out, "family", table.Group(records, recordFamily), recordFamily)
	} else {
		printTable(out, c.Family, points, func(r measure.Record) string { return string(r.Params) })
	}
	for _, finding := range trendFindings(records) {
		fmt.Fprintf(out, "\n%s\n", finding)
	}
	if err := study.WriteCSV(out, "random.csv", records); err != nil {
		return err
	}
	return study.WriteCSV(out, summaryFile, slices.Concat(summaries...))
}

// printTable prints a line for each group of records.
func printTable(out io.Writer, heading string, groups [][]measure.Record, name func(measure.Record) string) {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\tinstances\tcost/OPT: median\t95%%\tmax\tcost/dual: median\tmax\tunproved: LP\tOPT\n", heading)
	for _, g := range groups {
		opt, dual := bracketOf(g), provedToDual.sample(g)
		fmt.Fprintf(w, "%s\t%d\t%16s\t%s\t%s\t%17s\t%s\t%12d\t%3d\n", name(g[0]), len(g),
			opt.shown(0.5), opt.shown(0.95), opt.shown(1), shown(dual, 0.5), shown(dual, 1),
			len(g)-len(provedToLP.sample(g)), len(g)-len(provedToOPT.sample(g)))
	}
	w.Flush()
}

// shown writes a quantile for people to read. The maximum bounds every ratio, so it
// is rounded up.
func shown(s stats.Sample, p float64) string {
	if p == 1 {
		return show.FixedUp(s.Quantile(p).Rounded(), 3)
	}
	return show.Fixed(s.Quantile(p), 3)
}

// A bracketSample has the two ends of cost/OPT on some instances. A mean or a quantile
// of the true ratios lies between those of the ends.
type bracketSample struct{ low, high stats.Sample }

func bracketOf(records []measure.Record) bracketSample {
	return bracketSample{lowToOPT.sample(records), highToOPT.sample(records)}
}

func (b bracketSample) shown(p float64) string {
	if low, high := b.low.Quantile(p), b.high.Quantile(p); !low.Equal(high) {
		return show.Between(low, high, 3)
	}
	return shown(b.high, p)
}

// quantile returns the lower end of a quantile, and its distance to the upper one.
func (b bracketSample) quantile(p float64) (low, open float64) {
	low = table.OrNaN(b.low.Quantile(p))
	return low, table.OrNaN(b.high.Quantile(p)) - low
}
