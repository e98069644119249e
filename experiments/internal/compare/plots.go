package compare

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// drawn is what the figures show: for each application that has a rival of the greedy, the
// rows in which an algorithm took on an instance. Without any rival, it has them all.
type drawn struct {
	groups [][]row
	names  []table.Text
}

func newDrawn(rows []row) drawn {
	d := drawn{byApplication(rows), namesIn(rows)}
	onlyPaper := func(g []row) bool { return !slices.ContainsFunc(g, func(r row) bool { return !isPaper(r.Algorithm) }) }
	if contested := slices.DeleteFunc(slices.Clone(d.groups), onlyPaper); len(contested) > 0 {
		d.groups = contested
	}
	return d
}

// series starts an algorithm's series, which has the same style in every figure.
func (d drawn) series(name table.Text, kind chart.Kind) chart.Series {
	return chart.Series{Label: string(name), Kind: kind, Style: 1 + slices.Index(d.names, name)}
}

func byAlgorithm(rows []row) [][]row {
	return table.Group(rows, func(r row) table.Text { return r.Algorithm })
}

// meanRatio is the mean cost/OPT, which is a bracket unless every optimum is proved.
func meanRatio(x float64, rows []row) chart.Point {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return math.IsNaN(table.OrNaN(r.RatioOPTHigh)) })
	low := table.OrNaN(stats.Of(rows, ratioLow).Mean())
	return chart.Point{X: x, Y: low, Open: table.OrNaN(stats.Of(rows, ratioHigh).Mean()) - low}
}

// curves has a figure for each application, with a panel for each family or folder.
func (d drawn) curves() (figures []study.Figure) {
	for _, group := range d.groups {
		title := show.ApplicationTitle(group[0].application())
		f := chart.Figure{Title: title + ": mean cost/OPT"}
		families := table.Group(group, func(r row) table.Text { return r.Family })
		single := func(g []row) bool {
			return !slices.ContainsFunc(g, func(r row) bool { return r.Params != g[0].Params })
		}
		if swept := slices.DeleteFunc(slices.Clone(families), single); len(swept) > 0 {
			families = swept
		}
		for _, family := range families {
			f.Panels = append(f.Panels, d.curvePanel(family))
		}
		figures = append(figures, study.Figure{Name: "compare-" + group[0].application(), Chart: f,
			Caption: title + ": each algorithm's mean cost/OPT. A dashed line is the factor that is proved for the algorithm on all those instances."})
	}
	return figures
}

func (d drawn) curvePanel(rows []row) chart.Panel {
	panel := chart.Panel{Title: string(rows[0].Family), X: chart.Axis{Label: "elements", Log: true}, Y: chart.Axis{Label: "cost/OPT", Log: true, Include: []float64{1}}}
	x := func(r row) table.Num { return r.N }
	if key := sweptParameter(rows); key != "" {
		panel.X = chart.Axis{Label: key}
		x = func(r row) (value table.Num) {
			_ = value.UnmarshalCSV(study.ParamValue(r.Params, key)) // what is no number stays missing
			return value
		}
	}
	kind, apart := chart.Measured, false
	if rows[0].Source == fromFiles {
		kind, apart = chart.Scatter, true
	}
	var factors []chart.Series
	for _, own := range byAlgorithm(rows) {
		measured, factor := d.series(own[0].Algorithm, kind), d.series(own[0].Algorithm, chart.Theory)
		factor.Label = "factor of " + factor.Label
		points := table.Group(own, func(r row) string {
			if apart {
				return string(r.Instance)
			}
			return string(r.Params)
		})
		at := func(point []row) float64 { return table.OrNaN(stats.Of(point, x).Mean()) }
		slices.SortStableFunc(points, func(a, b []row) int { return cmp.Compare(at(a), at(b)) })
		for _, point := range points {
			measured.Points = append(measured.Points, meanRatio(at(point), point))
			if proved, ok := table.MaxOf(point, provedFactor).Float(); ok {
				factor.Add(at(point), proved)
			}
		}
		panel.Series = append(panel.Series, measured)
		// The clean-up keeps the greedy's factor.
		if len(factor.Points) > 0 && (own[0].Algorithm != "greedy-cleanup" || !slices.Contains(d.names, "greedy")) {
			factors = append(factors, factor)
		}
	}
	panel.Series = append(panel.Series, factors...)
	return panel
}

func provedFactor(r row) table.Num {
	if _, ok := r.BoundBest.Get(); ok {
		return r.BoundBest
	}
	return r.Factor
}

// sweptParameter returns the first parameter that varies among a family's rows, or "" if
// that is n or there is none.
func sweptParameter(rows []row) (swept string) {
	if rows[0].Source == fromFiles {
		return ""
	}
	for field := range strings.FieldsSeq(string(rows[0].Params)) {
		key, value, _ := strings.Cut(field, "=")
		if slices.ContainsFunc(rows, func(r row) bool { return study.ParamValue(r.Params, key) != value }) {
			if key == "n" {
				return ""
			}
			swept = cmp.Or(swept, key)
		}
	}
	return swept
}

// sampled leaves out the constructed instances, if there are others.
func sampled(rows []row) []row {
	if rest := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return kindOfSource(r.Source) == constructed }); len(rest) > 0 {
		return rest
	}
	return rows
}

// profiles draws the performance profiles of Dolan and Moré, on cost.
func (d drawn) profiles() study.Figure {
	f := chart.Figure{Title: "How often is each algorithm near the best of them?"}
	for _, group := range d.groups {
		group = sampled(group)
		best := map[table.Text]table.Num{}
		for _, r := range group {
			if _, ok := r.Cost.Get(); ok && (best[r.Instance].Equal(table.Num{}) || table.Less(r.Cost, best[r.Instance])) {
				best[r.Instance] = r.Cost
			}
		}
		overBest := func(r row) table.Num {
			if _, ok := r.Cost.Get(); ok && r.Cost.Equal(best[r.Instance]) {
				return table.OfInt(1) // also where both are 0
			}
			return table.Quo(r.Cost, best[r.Instance])
		}
		widest := table.OrNaN(table.MaxOf(group, overBest))
		panel := chart.Panel{
			Title: show.ApplicationTitle(group[0].application()),
			X:     chart.Axis{Label: "cost over the best algorithm's", Log: widest > 3},
			Y:     chart.Axis{Label: "share of instances", Include: []float64{0, 1}},
		}
		for _, own := range byAlgorithm(group) {
			s, ratios := d.series(own[0].Algorithm, chart.Steps), stats.Of(own, overBest)
			if len(ratios) == 0 || ratios[0] > 1 {
				s.Add(1, 0)
			}
			for i, ratio := range ratios {
				if i+1 == len(ratios) || ratios[i+1] > ratio {
					s.Add(ratio, float64(i+1)/float64(len(own)))
				}
			}
			s.Add(widest, float64(len(ratios))/float64(len(own)))
			panel.Series = append(panel.Series, s)
		}
		f.Panels = append(f.Panels, panel)
	}
	return study.Figure{Name: "compare-profiles", Chart: f,
		Caption: "Performance profiles: of the instances that an algorithm takes on, the share on which its cost is within a factor of the best algorithm's. Constructed instances are left out where there are others."}
}

// qualityAgainstTime has a point for each algorithm.
func (d drawn) qualityAgainstTime(times []timing) study.Figure {
	seconds := map[[2]table.Text]float64{}
	for _, t := range times {
		seconds[[2]table.Text{t.Instance, t.Algorithm}] = table.OrNaN(t.Seconds)
	}
	f := chart.Figure{Title: "Quality against time"}
	for _, group := range d.groups {
		panel := chart.Panel{
			Title: show.ApplicationTitle(group[0].application()),
			X:     chart.Axis{Label: "milliseconds, geometric mean", Log: true}, Y: chart.Axis{Label: "mean cost/OPT, at most", Include: []float64{1}},
		}
		for _, own := range byAlgorithm(sampled(group)) {
			logTimes := stats.Of(own, func(r row) table.Num { return table.OfFloat(math.Log(seconds[[2]table.Text{r.Instance, r.Algorithm}])) })
			s := d.series(own[0].Algorithm, chart.Scatter)
			milliseconds := 1000 * math.Exp(table.OrNaN(logTimes.Mean()))
			s.Add(milliseconds, table.OrNaN(stats.Of(own, ratioHigh).Mean()))
			if milliseconds > 0 { // whole decades, so that a small difference looks small
				decade := math.Pow(10, math.Floor(math.Log10(milliseconds)))
				panel.X.Include = append(panel.X.Include, decade, 10*decade)
			}
			panel.Series = append(panel.Series, s)
		}
		f.Panels = append(f.Panels, panel)
	}
	return study.Figure{Name: "compare-times", Chart: f,
		Caption: "Each algorithm's mean cost/OPT, with the proved lower bound for an OPT that is not known, against its time for an instance. A program's time includes sending it the instance. Other instances run beside it unless -j is 1."}
}
