package random

import (
	"cmp"
	"fmt"
	"io/fs"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/measure"
)

func present(results fs.FS) (study.Section, error) {
	records, err := table.Read[measure.Record](results, "random.csv")
	if err != nil {
		return study.Section{}, err
	}
	sec := study.Section{Findings: findingsOf(records), Tables: []study.Listing{
		{Path: summaryFile, Caption: "Summary of each ratio at each point"},
		{Path: "random.csv", Caption: "Every instance; bench gen FAMILY PARAMS seed=SEED rebuilds one"},
	}}
	if families := table.Group(records, recordFamily); len(families) > 1 {
		sec.Figures = append(sec.Figures, overviewFigure(families))
	}
	if curves := sizeCurves(records); len(curves) > 0 {
		sec.Figures = append(sec.Figures, sizeFigure(curves))
	}
	for _, group := range table.Group(records, applicationOf) {
		sec.Figures = append(sec.Figures, curveFigure(group))
	}
	return sec, nil
}

func applicationOf(r measure.Record) string {
	f, _ := generators.Lookup(string(r.Family)) // another version may have written the results
	return cmp.Or(f.Application, "other")
}

func findingsOf(records []measure.Record) []string {
	var findings []string
	if opt := bracketOf(records); len(opt.low) > 0 {
		optimal := table.Count(records, func(r measure.Record) bool { return r.OPTStatus == lpbound.Optimal && r.Cost.Equal(r.OPT) })
		findings = append(findings, fmt.Sprintf(
			"On %s, cost/OPT has median %s, 95th percentile %s and maximum %s; the greedy is proved optimal on %.1f%%.",
			show.Counted(len(opt.low), "instance"), opt.shown(0.5), opt.shown(0.95), opt.shown(1), 100*float64(optimal)/float64(len(opt.low))))
	}
	findings = append(findings, trendFindings(records)...)
	if dual := provedToDual.sample(records); len(dual) > 0 {
		findings = append(findings, fmt.Sprintf(
			"The ratio that the greedy can certify, cost/dual, has median %s, 95th percentile %s and maximum %s.",
			shown(dual, 0.5), shown(dual, 0.95), shown(dual, 1)))
	}
	if worst, _ := table.MaxBy(records, lowToOPT.of); table.Less(table.OfInt(1), lowToOPT.of(worst)) {
		findings = append(findings, fmt.Sprintf("The largest cost/OPT shown is that of %s.", study.GenCommand(string(worst.Family), string(worst.Params), worst.Seed)))
	}
	return append(findings, fmt.Sprintf(
		"Of %s, %d have no proved LP and %d no proved optimum. Where cost/OPT is only bracketed, so are its statistics.",
		show.Counted(len(records), "instance"), len(records)-len(provedToLP.sample(records)), len(records)-len(provedToOPT.sample(records))))
}

func overviewFigure(families [][]measure.Record) study.Figure {
	var names []string
	for _, records := range families {
		names = append(names, recordFamily(records[0]))
	}
	const inchesPerFamily, inchesOfAxes = 0.19, 0.8
	f := chart.Figure{Title: "Random instances, by family", Columns: 2, PanelHeight: inchesOfAxes + inchesPerFamily*float64(len(names))}
	for _, ends := range [][2]provedRatio{{lowToOPT, highToOPT}, {provedToDual, provedToDual}} {
		series := []chart.Series{{Label: "median", Style: 7}, {Label: "95th percentile", Style: 5}, {Label: "maximum", Style: 8}}
		for i, records := range families {
			s := bracketSample{ends[0].sample(records), ends[1].sample(records)}
			for k, p := range []float64{0.5, 0.95, 1} {
				low, open := s.quantile(p)
				series[k].Kind = chart.Scatter
				series[k].Points = append(series[k].Points, chart.Point{X: low, Y: float64(i), Open: open})
			}
		}
		f.Panels = append(f.Panels, chart.Panel{
			X: chart.Axis{Label: ends[0].label, Include: []float64{1}}, Y: chart.Axis{Categories: names}, Series: series,
		})
	}
	return study.Figure{Name: "random", Chart: f, Caption: "The true ratio and the certified ratio on each random family, over all its sizes and " +
		"parameters. Most instances are small. A statistic that unproved optima leave open is a bracket."}
}

// maxPanels fit a page.
const maxPanels = 12

// sizeFigure has a panel for each application, without the bounds, which would flatten it.
func sizeFigure(curves []curve) study.Figure {
	f := chart.Figure{Title: "The true ratio as random instances grow", PanelLegends: true, PanelHeight: 1.7}
	caption := "The mean of cost/OPT against size. A marker is a mean of proved ratios. Where optima are not proved, the true mean lies in the band."
	for _, group := range table.Group(curves, func(c curve) string { return applicationOf(c.points[0][0]) }) {
		p := chart.Panel{
			Title: show.ApplicationTitle(applicationOf(group[0].points[0][0])),
			X:     chart.Axis{Label: paramLabel("n"), Log: true}, Y: chart.Axis{Label: "cost/OPT", Include: []float64{1, 1.1}},
		}
		if len(group) > chart.Styles {
			caption += fmt.Sprintf(" Of %d curves, the first %d are drawn.", len(group), chart.Styles)
			group = group[:chart.Styles]
		}
		for i, c := range group {
			s := chart.Series{Label: c.name(), Style: i + 1}
			for _, records := range c.points {
				b := bracketOf(records)
				low, high := table.OrNaN(b.low.Mean()), table.OrNaN(b.high.Mean())
				s.Points = append(s.Points, chart.Point{X: c.x(records), Y: low, Open: high - low})
			}
			p.Series = append(p.Series, s)
		}
		f.Panels = append(f.Panels, p)
	}
	return study.Figure{Name: "random-size", Caption: caption, Chart: f}
}

// curveFigure takes the records of one application.
func curveFigure(records []measure.Record) study.Figure {
	curves := curvesOf(records)
	application := applicationOf(records[0])
	f := chart.Figure{Title: "Random instances: " + application}
	shown := min(len(curves), maxPanels)
	for i := range shown {
		f.Panels = append(f.Panels, curves[i*len(curves)/shown].panel())
	}

	seeds := stats.Of(pointsOf(records), func(point []measure.Record) table.Num { return table.OfInt(len(point)) })
	caption := fmt.Sprintf("%s: the median ratio at each point (seeds: %s), in a light band from the 5th to the 95th percentile, "+
		"under the largest bound proven for an instance of the point.", application, show.Between(seeds.Quantile(0), seeds.Quantile(1), 0))
	bracketed := len(lowToOPT.sample(records))
	if unproved := bracketed - len(provedToOPT.sample(records)); unproved > 0 {
		caption += fmt.Sprintf(" The optimum of %s is only bracketed, which can widen the median to a dark band.", show.Counted(unproved, "instance"))
	}
	if bracketed < len(records) {
		caption += fmt.Sprintf(" cost/OPT leaves out %s without a bracket.", show.Counted(len(records)-bracketed, "instance"))
	}
	if shown < len(curves) {
		caption += fmt.Sprintf(" Of %d curves, %d are drawn; %s has them all.", len(curves), shown, summaryFile)
	}
	return study.Figure{Name: "random-" + application, Caption: caption, Chart: f}
}

// bandPoint is the median, in a band that holds the 5th and the 95th percentile.
func (b bracketSample) bandPoint(x float64) chart.Point {
	median, open := b.quantile(0.5)
	return chart.Point{X: x, Y: median, Open: open, Low: table.OrNaN(b.low.Quantile(0.05)), High: table.OrNaN(b.high.Quantile(0.95))}
}

func (c curve) panel() chart.Panel {
	dual := chart.Series{Label: provedToDual.label, Kind: chart.Band, Style: 1}
	opt := chart.Series{Label: provedToOPT.label, Kind: chart.Band, Style: 2}
	bound := chart.Series{Label: "largest bound", Kind: chart.Theory}
	var ticks []float64
	highest := 1.0
	for _, records := range c.points {
		x, certified := c.x(records), provedToDual.sample(records)
		dual.Points = append(dual.Points, bracketSample{certified, certified}.bandPoint(x))
		opt.Points = append(opt.Points, bracketOf(records).bandPoint(x))
		largest := table.MaxOf(records, study.FamilyBound)
		bound.Add(x, table.OrNaN(largest))
		if b, ok := largest.Float(); ok {
			highest = max(highest, b)
		}
		ticks = append(ticks, x)
	}
	// An axis that spans more than this factor is logarithmic.
	const wide = 4
	first, last := ticks[0], ticks[len(ticks)-1]
	axis := chart.Axis{Label: paramLabel(c.key), Log: first > 0 && last >= wide*first}
	const mostTicks = 7
	if len(ticks) <= mostTicks {
		axis.Ticks = ticks
	}
	return chart.Panel{
		Title: c.family, Subtitle: c.setting(),
		X: axis, Y: chart.Axis{Label: "ratio", Log: highest > wide, Include: []float64{1}},
		Series: []chart.Series{dual, opt, bound},
	}
}

func paramLabel(key string) string {
	switch key {
	case "n":
		return "size n"
	case "size":
		return "size: rows for each element"
	case "delta":
		return "δ"
	}
	return key
}
