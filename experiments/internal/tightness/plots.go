package tightness

import (
	"io/fs"
	"math"
	"slices"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/measure"
)

// A ratioCurve is a column of the records, drawn alike in every figure.
type ratioCurve struct {
	label  string
	kind   chart.Kind
	style  int
	column func(measure.Record) table.Num
}

var (
	dualCurve = ratioCurve{"cost/dual", chart.Measured, 1, costOverDual}
	lpCurve   = ratioCurve{"cost/LP", chart.Measured, 3, costOverLP}
	optCurve  = ratioCurve{"cost/OPT", chart.Measured, 2, costOverOPT}
	gapCurve  = ratioCurve{"OPT/LP", chart.Measured, 5, optOverLP}
)

func theoryCurve(label string, column func(measure.Record) table.Num) ratioCurve {
	return ratioCurve{label, chart.Theory, 0, column}
}

func (c ratioCurve) named(label string, style int) ratioCurve {
	c.label, c.style = label, style
	return c
}

func (c ratioCurve) scattered() ratioCurve {
	c.kind = chart.Scatter
	return c
}

// ladderSeries draws each curve over the points.
func ladderSeries(points []ladderPoint, curves ...ratioCurve) []chart.Series {
	series := make([]chart.Series, len(curves))
	for i, c := range curves {
		series[i] = chart.Series{Label: c.label, Kind: c.kind, Style: c.style}
		for _, p := range points {
			series[i].Add(p.value, table.OrNaN(c.column(p.Record)))
		}
	}
	return series
}

// against places records by one of their own columns.
func against(column func(measure.Record) table.Num, records []measure.Record) []ladderPoint {
	points := make([]ladderPoint, len(records))
	for i, r := range records {
		points[i] = ladderPoint{table.OrNaN(column(r)), r}
	}
	return points
}

func boundsUpTo(top float64, records []measure.Record) []measure.Record {
	return slices.DeleteFunc(records, func(r measure.Record) bool { return table.OrNaN(r.Bound) > top })
}

func ratioAxis(log bool) chart.Axis {
	return chart.Axis{Label: "ratio", Log: log, Include: []float64{1}}
}

// diagonal is the line on which a ratio equals its bound.
func diagonal(label string, upTo float64) chart.Series {
	return chart.Series{Label: label, Kind: chart.Theory, Points: []chart.Point{{X: 1, Y: 1}, {X: upTo, Y: upTo}}}
}

// theoremTwo is k(δ+1) with the k and δ that were measured on the record.
func theoremTwo(r measure.Record) table.Num {
	return table.OfFloat(table.OrNaN(r.K) * (table.OrNaN(r.Delta) + 1))
}

func witnessRatio(r measure.Record) table.Num  { return r.K }
func measuredDelta(r measure.Record) table.Num { return r.Delta }

func present(results fs.FS) (study.Section, error) {
	records, err := table.Read[measure.Record](results, "tightness.csv")
	if err != nil {
		return study.Section{}, err
	}
	return study.Section{
		Findings: findingsOf(records),
		Figures: []study.Figure{
			overviewFigure(records), linearGapFigure(records), deltaTightFigure(records), kTightFigure(records),
			climbFigure(records), theoremsFigure(records), booleanFigure(records), ratioAgainstBoundFigure(records), examplesFigure(records),
		},
	}, nil
}

func overviewFigure(records []measure.Record) study.Figure {
	const top = 17 // the largest bound shown: that of linear-gap doubles with each step
	panel := func(title, subtitle string, records []measure.Record) chart.Panel {
		ticks := []float64{1, 4, 8, 12, 16}
		return chart.Panel{
			Title: title, Subtitle: subtitle,
			X: chart.Axis{Label: "proven bound", Ticks: ticks}, Y: chart.Axis{Label: "measured ratio", Ticks: ticks},
			Series: append(ladderSeries(against(provenBound, boundsUpTo(top, records)),
				optCurve.named("cost/OPT: the true ratio", optCurve.style).scattered(),
				dualCurve.named("cost/dual: what the run proves", dualCurve.style).scattered()),
				diagonal("ratio = bound", top)),
		}
	}
	paper := panel("The paper's constructions", "the answer is optimal; only the dual is poor", ladderRecords(records, linearGapLadder, deltaLongLadder, kTightLadder))
	paper.Series = append(paper.Series, ladderSeries(against(provenBound, boundsUpTo(top, ladderRecords(records, linearGapLadder))),
		ratioCurve{"linear-gap", chart.Guide, dualCurve.style, costOverDual})...)
	return study.Figure{Name: "tightness-overview",
		Caption: "Measured ratios against the proven bound, with every optimum proved. Left: linear-gap, delta-tight with n = 1000, and k-tight, " +
			"for bounds up to 17. Right: the largest member of each tight family, for each value of its parameter.",
		Chart: chart.Figure{PanelHeight: 2.9, Panels: []chart.Panel{
			paper,
			panel("The tight families", "the answer itself reaches the bound", lastRecords(records, ladder.Tight()...)),
		}}}
}

func linearGapFigure(records []measure.Record) study.Figure {
	points := pointsOf(linearGapLadder, records)
	small := slices.DeleteFunc(slices.Clone(points), func(p ladderPoint) bool { return p.value > 20 })
	curves := []ratioCurve{dualCurve, lpCurve, optCurve, gapCurve}
	return study.Figure{Name: "tightness-linear-gap",
		Caption: "The construction linear-gap. The greedy is optimal, so cost/LP equals the integrality gap OPT/LP of the truncation. " +
			"The gap grows linearly in n, and the bound bδ+a exponentially.",
		Chart: chart.Figure{Title: "linear-gap", Panels: []chart.Panel{
			{Title: "Small sizes, with the bound", X: chart.Axis{Label: "elements n", Ticks: []float64{4, 8, 12, 16, 20}}, Y: ratioAxis(true),
				Series: ladderSeries(small, append(curves, theoryCurve("bound bδ+a", provenBound))...)},
			{Title: "All sizes", X: chart.Axis{Label: "elements n", Log: true, Ticks: []float64{4, 8, 16, 32, 64, 128, 256}}, Y: ratioAxis(true),
				Series: ladderSeries(points, curves...)},
		}}}
}

func deltaTightFigure(records []measure.Record) study.Figure {
	panel := func(title string, x chart.Axis, s ladder.Ladder) chart.Panel {
		return chart.Panel{Title: title, X: x, Y: ratioAxis(false),
			Series: ladderSeries(pointsOf(s, records), dualCurve, lpCurve, optCurve, theoryCurve("bound bδ+a = δ", provenBound))}
	}
	return study.Figure{Name: "tightness-delta-tight",
		Caption: "The construction delta-tight, a subset cover with n sets of size δ. The greedy's cost equals LP and OPT. " +
			"Its ratio to the dual is about δ/2 at n = δ, and tends to δ only as n grows.",
		Chart: chart.Figure{Title: "delta-tight", Panels: []chart.Panel{
			panel("n = δ", chart.Axis{Label: "δ"}, deltaSquareLadder),
			panel("n = 1000", chart.Axis{Label: "δ"}, deltaLongLadder),
			panel("δ = 10", chart.Axis{Label: "sets n", Log: true}, deltaGrowingLadders[len(deltaGrowingLadders)-1]),
		}}}
}

func kTightFigure(records []measure.Record) study.Figure {
	return study.Figure{Name: "tightness-k-tight",
		Caption: "The construction k-tight. Its truncation is binary, so the bound is k, which cost/dual meets. The greedy's cost equals LP and OPT.",
		Chart: chart.Figure{Title: "k-tight", Panels: []chart.Panel{{
			X: chart.Axis{Label: "witness ratio k"}, Y: ratioAxis(false),
			Series: ladderSeries(pointsOf(kTightLadder, records), dualCurve, lpCurve, optCurve,
				theoryCurve("binary bound k", provenBound), theoryCurve("general bound k(δ+1)", theoremTwo)),
		}}}}
}

func climbFigure(records []measure.Record) study.Figure {
	var panels []chart.Panel
	for _, f := range ladder.Families {
		p := chart.Panel{
			Title: f.Title, Subtitle: f.Ladders[0].Family + ", bound " + f.Bound,
			X: chart.Axis{Label: f.Axis, Log: true}, Y: chart.Axis{Label: "cost/OPT", Include: []float64{1}},
		}
		for _, s := range f.Ladders {
			series := ladderSeries(pointsOf(s, records), optCurve, theoryCurve("proven bound", study.FamilyBound))
			series[1].Tag = s.Tag
			p.Series = append(p.Series, series...)
		}
		panels = append(panels, p)
	}
	return study.Figure{Name: "tightness-climb",
		Caption: "The true ratio cost/OPT on each tight family, climbing to the bound named above its panel. Where that bound has a parameter, " +
			"each curve has its own dashed line. The scale is the family's parameter big, and tight-product-delta has k = 2. Every optimum is proved.",
		Chart: chart.Figure{Title: "The answer climbs to the bound", Panels: panels, PanelHeight: 1.6}}
}

func theoremsFigure(records []measure.Record) study.Figure {
	panel := func(title string, x string, column func(measure.Record) table.Num, ladders []ladder.Ladder, bounds ...ratioCurve) chart.Panel {
		return chart.Panel{Title: title, Subtitle: ladders[0].Family, X: chart.Axis{Label: x}, Y: ratioAxis(false),
			Series: ladderSeries(against(column, lastRecords(records, ladders...)), append([]ratioCurve{dualCurve.scattered(), optCurve.scattered()}, bounds...)...)}
	}
	bound := theoryCurve("proven bound", provenBound)
	general, binary := theoryCurve(bound.label, theoremTwo), theoryCurve("k, the bound if it were binary", witnessRatio)
	return study.Figure{Name: "tightness-theorems",
		Caption: "Each case of the two theorems against its parameter, on the largest member of a tight family. " +
			"δ, b, a and k are measured on the instance. The truncation of flow cover is not binary, and its ratio is twice the binary bound k.",
		Chart: chart.Figure{PanelHeight: 1.8, Panels: []chart.Panel{
			panel("bδ+a with b = 1, a = 0", "δ", measuredDelta, ladder.Delta.Ladders, bound),
			panel("bδ+a with b = 2, a = 0", "δ", measuredDelta, ladder.Chain.Ladders, bound),
			panel("bδ+a with b = 2, a = 1", "δ", measuredDelta, ladder.NegativeChains, bound),
			panel("k, binary truncation", "witness ratio k", witnessRatio, ladder.Product.Ladders, bound),
			panel("k(δ+1) in flow cover", "witness ratio k", witnessRatio, ladder.FlowLines.Ladders, general, binary),
			panel("k(δ+1) with k = 2", "δ", measuredDelta, ladder.ProductDelta.Ladders, general, binary),
		}}}
}

func booleanFigure(records []measure.Record) study.Figure {
	var panels []chart.Panel
	for a, chains := range [][]ladder.Ladder{ladder.Chain.Ladders, ladder.NegativeChains} {
		theory := func(label string, style int, factor func(delta float64) float64) chart.Series {
			return chart.Series{Label: label, Kind: chart.Theory, Style: style,
				Points: chart.Curve(func(delta float64) float64 { return factor(delta) + float64(a) }, 1, 4, false)}
		}
		measured := func(style int, ladders []ladder.Ladder) chart.Series {
			return ladderSeries(against(measuredDelta, lastRecords(records, ladders...)), optCurve.named(ladders[0].Family, style).scattered())[0]
		}
		panel := chart.Panel{
			Title: []string{"No negative rank: a = 0", "A negative rank: a = 1"}[a],
			X:     chart.Axis{Label: "δ", Ticks: []float64{1, 2, 3, 4}}, Y: chart.Axis{Label: "cost/OPT", Include: []float64{1, 9}},
			Series: []chart.Series{
				theory("2δ+a, any lattice", 1, func(delta float64) float64 { return 2 * delta }), measured(1, chains),
				theory("f(δ)+a, Boolean lattice", 2, ladder.BooleanFactor), measured(2, booleanLadders[a]),
			},
		}
		panel.Series[0].Tag = "2δ+a"
		panel.Series[2].Tag = "f(δ)+a"
		panels = append(panels, panel)
	}
	return study.Figure{Name: "tightness-boolean",
		Caption: "The exact factors for b = 2. On a chain of rows cost/OPT reaches the paper's 2δ+a. On the Boolean lattice it reaches f(δ)+a and no more, " +
			"where f(δ) is 2 + 2 ln δ up to δ = 2 and δ + 2 ln 2 from there. tight-boolean has 150 elements for a = 0 and 60 for a = 1. Every optimum is proved.",
		Chart: chart.Figure{PanelHeight: 2.4, Panels: panels}}
}

func ratioAgainstBoundFigure(records []measure.Record) study.Figure {
	groups := []struct {
		label   string
		style   int
		ladders []ladder.Ladder
	}{
		{"the paper's families", 1, append([]ladder.Ladder{starLadder, knapsackGapLadder}, constructionLadders...)},
		{"tight families", 2, ladder.Tight()},
		{"random instances", 3, contrastLadders},
	}
	panel := func(title string, c ratioCurve, top float64) chart.Panel {
		p := chart.Panel{Title: c.label + title, X: chart.Axis{Label: "proven bound", Log: true}, Y: chart.Axis{Label: c.label, Log: true}}
		for _, g := range groups {
			shown := boundsUpTo(top, ladderRecords(records, g.ladders...))
			p.Series = append(p.Series, ladderSeries(against(provenBound, shown), c.named(g.label, g.style).scattered())...)
		}
		p.Series = append(p.Series, diagonal("ratio = bound", min(top, 100)))
		return p
	}
	return study.Figure{Name: "tightness-bound",
		Caption: "Every instance's ratio against its proven bound; no point may lie above the diagonal. " +
			"The upper panels enlarge the left edge of the lower ones, in which only linear-gap goes on.",
		Chart: chart.Figure{PanelHeight: 2.2, Panels: []chart.Panel{
			panel(", bounds up to 20", dualCurve, 20), panel(", bounds up to 20", optCurve, 20),
			panel(", all bounds", dualCurve, math.Inf(1)), panel(", all bounds", optCurve, math.Inf(1)),
		}}}
}

func examplesFigure(records []measure.Record) study.Figure {
	optOverNatural := func(r measure.Record) table.Num { return table.Quo(table.Quo(r.Cost, r.RatioOPT), r.LPNatural) }
	return study.Figure{Name: "tightness-examples",
		Caption: "Why the algorithm needs its two refinements. Left: on cleanup-star a product system has no bound without the clean-up. " +
			"Right: on knapsack-gap the truncation closes an integrality gap that grows with the demand.",
		Chart: chart.Figure{PanelLegends: true, Panels: []chart.Panel{
			{Title: "cleanup-star", X: chart.Axis{Label: "edges n"}, Y: chart.Axis{Label: "cost/OPT"}, Series: slices.Concat(
				ladderSeries(pointsOf(rawStarLadder, records), optCurve.named("without the clean-up", 4)),
				ladderSeries(pointsOf(starLadder, records), optCurve.named("with it", 2)))},
			{Title: "knapsack-gap", X: chart.Axis{Label: "demand", Log: true}, Y: chart.Axis{Label: "OPT/LP", Log: true},
				Series: ladderSeries(pointsOf(knapsackGapLadder, records),
					ratioCurve{"before truncation", chart.Measured, 6, optOverNatural}, gapCurve.named("after it", gapCurve.style))},
		}}}
}

// The columns of a record that are drawn and summarised. A ratio that would rest
// on an unproved value is missing.

func costOverDual(r measure.Record) table.Num { return r.RatioDual }
func costOverLP(r measure.Record) table.Num   { return r.RatioLP }
func costOverOPT(r measure.Record) table.Num  { return r.RatioOPT }
func optOverLP(r measure.Record) table.Num    { return r.Gap }
func provenBound(r measure.Record) table.Num  { return r.Bound }
func shareOfBound(r measure.Record) table.Num { return table.Quo(r.RatioOPT, r.Bound) }
