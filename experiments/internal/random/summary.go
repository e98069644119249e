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

	provedRatios = []provedRatio{provedToDual, provedToLP, provedToOPT, provedGap}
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

func collect(c study.Config, records []measure.Record, out *study.Output) error {
	points := table.Group(records, func(r measure.Record) study.Point {
		return study.Point{Family: string(r.Family), Params: string(r.Params)}
	})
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
		opt, dual := provedToOPT.sample(g), provedToDual.sample(g)
		fmt.Fprintf(w, "%s\t%d\t%16s\t%s\t%s\t%17s\t%s\t%12d\t%3d\n", name(g[0]), len(g),
			shown(opt, 0.5), shown(opt, 0.95), shown(opt, 1), shown(dual, 0.5), shown(dual, 1),
			len(g)-len(provedToLP.sample(g)), len(g)-len(opt))
	}
	w.Flush()
}

// shown writes a quantile for people to read. The maximum bounds every ratio, so it
// is rounded up: from the digits of a CSV, since the float 1.1 lies above 1.1.
func shown(s stats.Sample, p float64) string {
	q := s.Quantile(p)
	if p == 1 && q.UnmarshalCSV(q.String()) == nil {
		return show.FixedUp(q, 3)
	}
	return show.Fixed(q, 3)
}
