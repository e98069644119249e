package random

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
)

func present(results fs.FS) (study.Section, error) {
	records, errRecords := table.Read[measure.Record](results, "random.csv")
	summary, errSummary := table.Read[pointSummary](results, summaryFile)
	if err := errors.Join(errRecords, errSummary); err != nil {
		return study.Section{}, err
	}
	sec := study.Section{Findings: findingsOf(records), Tables: []study.Listing{
		{Path: summaryFile, Caption: "Summary of each ratio at each point"},
		{Path: "random.csv", Caption: "Every instance; bench gen FAMILY PARAMS seed=SEED rebuilds one"},
	}}
	if families := table.Group(records, recordFamily); len(families) > 1 {
		sec.Figures = append(sec.Figures, overviewFigure(families))
	}
	for _, rows := range table.Group(summary, pointSummary.application) {
		sec.Figures = append(sec.Figures, curveFigure(rows))
	}
	return sec, nil
}

func (s pointSummary) application() string {
	f, _ := generators.Lookup(string(s.Family)) // another version may have written the results
	return cmp.Or(f.Application, "other")
}

func findingsOf(records []measure.Record) []string {
	var findings []string
	if opt := provedToOPT.sample(records); len(opt) > 0 {
		optimal := table.Count(records, func(r measure.Record) bool { return r.OPTStatus == lpbound.Optimal && r.Cost.Equal(r.OPT) })
		findings = append(findings, fmt.Sprintf(
			"On %s with a proved optimum, the greedy is optimal on %.1f%%; cost/OPT has median %s, 95th percentile %s and maximum %s.",
			show.Counted(len(opt), "instance"), 100*float64(optimal)/float64(len(opt)), shown(opt, 0.5), shown(opt, 0.95), shown(opt, 1)))
	}
	if dual := provedToDual.sample(records); len(dual) > 0 {
		findings = append(findings, fmt.Sprintf(
			"The ratio that the greedy can certify, cost/dual, has median %s, 95th percentile %s and maximum %s.",
			shown(dual, 0.5), shown(dual, 0.95), shown(dual, 1)))
	}
	if worst, _ := table.MaxBy(records, func(r measure.Record) table.Num { return r.RatioOPT }); table.Less(table.OfInt(1), worst.RatioOPT) {
		findings = append(findings, fmt.Sprintf("The largest cost/OPT is that of %s.", study.GenCommand(string(worst.Family), string(worst.Params), worst.Seed)))
	}
	return append(findings, fmt.Sprintf(
		"Of %s, %d are left out of the statistics of cost/LP and %d out of those of cost/OPT, for want of a proved value.",
		show.Counted(len(records), "instance"), len(records)-len(provedToLP.sample(records)), len(records)-len(provedToOPT.sample(records))))
}

func overviewFigure(families [][]measure.Record) study.Figure {
	var names []string
	for _, records := range families {
		names = append(names, recordFamily(records[0]))
	}
	const inchesPerFamily, inchesOfAxes = 0.19, 0.8
	f := chart.Figure{Title: "Random instances, by family", Columns: 2, PanelHeight: inchesOfAxes + inchesPerFamily*float64(len(names))}
	for _, ratio := range []provedRatio{provedToOPT, provedToDual} {
		series := []chart.Series{{Label: "median", Style: 7}, {Label: "95th percentile", Style: 5}, {Label: "maximum", Style: 8}}
		for i, records := range families {
			s := ratio.sample(records)
			for k, p := range []float64{0.5, 0.95, 1} {
				series[k].Kind = chart.Scatter
				series[k].Add(table.OrNaN(s.Quantile(p)), float64(i))
			}
		}
		f.Panels = append(f.Panels, chart.Panel{
			X: chart.Axis{Label: ratio.label, Include: []float64{1}}, Y: chart.Axis{Categories: names}, Series: series,
		})
	}
	return study.Figure{Name: "random", Caption: "The true ratio and the certified ratio on each random family, over all its sizes and parameters. " +
		"cost/OPT counts only the instances whose optimum is proved.", Chart: f}
}

// A sweepCurve is the points of a family that differ in one parameter only.
type sweepCurve struct {
	family, key string
	fixed       []string // the other parameters that vary in the study, as in "k=2"
	rows        []pointSummary
}

// sweepCurves finds the curves among the rows of one family, size first. A
// family with a single point has a curve of that point.
func sweepCurves(rows []pointSummary) []sweepCurve {
	var keys, varying []string
	for field := range strings.FieldsSeq(string(rows[0].Params)) {
		if key, _, _ := strings.Cut(field, "="); key == "n" {
			keys = slices.Insert(keys, 0, key)
		} else {
			keys = append(keys, key)
		}
	}
	distinct := func(rows []pointSummary, key string) int {
		return len(table.Group(rows, func(s pointSummary) string { return study.ParamValue(s.Params, key) }))
	}
	for _, key := range keys {
		if distinct(rows, key) > 1 {
			varying = append(varying, key)
		}
	}
	family := string(rows[0].Family)
	var curves []sweepCurve
	for _, key := range varying {
		fixed := func(s pointSummary) (fields []string) {
			for _, other := range varying {
				if other != key {
					fields = append(fields, other+"="+study.ParamValue(s.Params, other))
				}
			}
			return fields
		}
		for _, g := range table.Group(rows, func(s pointSummary) string { return strings.Join(fixed(s), " ") }) {
			if distinct(g, key) > 1 {
				curves = append(curves, sweepCurve{family, key, fixed(g[0]), g})
			}
		}
	}
	// In a grid, a parameter with two values is better seen as two longer curves.
	if slices.ContainsFunc(curves, func(c sweepCurve) bool { return distinct(c.rows, c.key) > 2 }) {
		curves = slices.DeleteFunc(curves, func(c sweepCurve) bool { return distinct(c.rows, c.key) == 2 })
	}
	if len(curves) == 0 && len(keys) > 0 {
		curves = append(curves, sweepCurve{family, keys[0], nil, rows})
	}
	return curves
}

// maxPanels fit a page.
const maxPanels = 12

// curveFigure takes the rows of one application.
func curveFigure(rows []pointSummary) study.Figure {
	var curves []sweepCurve
	for _, family := range table.Group(rows, func(s pointSummary) table.Text { return s.Family }) {
		curves = append(curves, sweepCurves(family)...)
	}
	application := rows[0].application()
	f := chart.Figure{Title: "Random instances: " + application}
	shown := min(len(curves), maxPanels)
	for i := range shown {
		f.Panels = append(f.Panels, curves[i*len(curves)/shown].panel())
	}

	seeds, leftOut := 0, 0
	for _, s := range rows {
		if s.Ratio == provedToOPT.column {
			seeds = s.Instances + s.LeftOut
			leftOut += s.LeftOut
		}
	}
	caption := fmt.Sprintf("%s: the median ratio over %s at each point, in a band from the 5th to the 95th percentile, "+
		"under the largest bound proven for an instance of the point.", application, show.Counted(seeds, "seed"))
	if leftOut > 0 {
		caption += fmt.Sprintf(" cost/OPT leaves out %s without a proved optimum.", show.Counted(leftOut, "instance"))
	}
	if shown < len(curves) {
		caption += fmt.Sprintf(" Of %d curves, %d are drawn; %s has them all.", len(curves), shown, summaryFile)
	}
	return study.Figure{Name: "random-" + application, Caption: caption, Chart: f}
}

func (c sweepCurve) panel() chart.Panel {
	x := func(s pointSummary) float64 {
		v, err := rat.Parse(study.ParamValue(s.Params, c.key))
		if err != nil {
			return math.NaN()
		}
		return v.Float64()
	}
	rows := slices.Clone(c.rows)
	slices.SortStableFunc(rows, func(a, b pointSummary) int { return cmp.Compare(x(a), x(b)) })

	dual := chart.Series{Label: provedToDual.label, Kind: chart.Band, Style: 1}
	opt := chart.Series{Label: provedToOPT.label, Kind: chart.Band, Style: 2}
	bound := chart.Series{Label: "largest bound", Kind: chart.Theory}
	var ticks []float64
	highest := 1.0
	for _, s := range rows {
		p := chart.Point{X: x(s), Y: table.OrNaN(s.Median), Low: table.OrNaN(s.P5), High: table.OrNaN(s.P95)}
		switch s.Ratio {
		case provedToOPT.column:
			opt.Points = append(opt.Points, p)
		case provedToDual.column:
			dual.Points = append(dual.Points, p)
			bound.Add(p.X, table.OrNaN(s.Bound))
			ticks = append(ticks, p.X)
			if b, ok := s.Bound.Float(); ok {
				highest = max(highest, b)
			}
		}
	}
	// An axis that spans more than this factor is logarithmic.
	const wide = 4
	first, last := x(rows[0]), x(rows[len(rows)-1])
	axis := chart.Axis{Label: paramLabel(c.key), Log: first > 0 && last >= wide*first}
	const mostTicks = 8
	if len(ticks) <= mostTicks {
		axis.Ticks = ticks
	}
	return chart.Panel{
		Title: c.family, Subtitle: strings.ReplaceAll(strings.Join(c.fixed, ", "), "delta", "δ"),
		X: axis, Y: chart.Axis{Label: "ratio", Log: highest > wide, Include: []float64{1}},
		Series: []chart.Series{dual, opt, bound},
	}
}

func paramLabel(key string) string {
	switch key {
	case "n":
		return "size n"
	case "delta":
		return "δ"
	}
	return key
}
