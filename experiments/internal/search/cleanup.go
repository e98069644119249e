package search

import (
	"fmt"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/measure"
)

// This file presents the worst case for b = 2 once the clean-up has run. It keeps to
// systems without a negative rank, where the upper bound on the Boolean lattice is f(δ).

func (d searchData) cleanedFinds(space table.Text) []searchRow {
	return d.where(func(r searchRow) bool { return r.Family == space && r.Cleanup && paramOf(r.Record, "a") == 0 })
}

func (d searchData) cleanedFamily(family table.Text) chart.Series {
	s := d.knownAt("family, cost/OPT", func(r measure.Record) bool { return r.Family == family },
		func(r measure.Record) (float64, float64) { return paramOf(r, "delta"), table.OrNaN(r.RatioOPT) })
	s.Kind = chart.Scatter
	return s
}

func (d searchData) cleanupFigure() study.Figure {
	theory := func(label, tag string, style int, f func(float64) float64) chart.Series {
		return chart.Series{Label: label, Tag: tag, Kind: chart.Theory, Style: style, Points: chart.Curve(f, 1, 4, false)}
	}
	panel := func(title string, space, family table.Text, bounds ...chart.Series) chart.Panel {
		found := worstAt(d.cleanedFinds(space), "delta", "search, cost/dual", styleFind)
		found.Kind = chart.Scatter
		return chart.Panel{
			Title: title, Subtitle: string(family),
			X: chart.Axis{Label: "δ", Ticks: []float64{1, 2, 3, 4}}, Y: chart.Axis{Label: "ratio after the clean-up", Include: []float64{1, 5.5}},
			Series: append(bounds, d.cleanedFamily(family), found),
		}
	}
	return study.Figure{Name: "search-cleanup",
		Caption: "The worst ratio after the clean-up, for b = 2 and a = 0. On chains it is exactly c(δ). On the Boolean lattice it is open, " +
			"between the two dashed lines. The lower one is the limit of geometric-boolean up to δ = 3.5, and of tight-delta beyond.",
		Chart: chart.Figure{PanelHeight: 2.3, Panels: []chart.Panel{
			panel("Chains: exact", "chain-held", cleanedChains, theory("upper bound", "c(δ)", 0, ladder.ChainFactor)),
			panel("Boolean lattice: open", "boolean-held", cleanedBooleans,
				theory("upper bound", "f(δ)", 0, ladder.BooleanFactor), theory("lower bound", "lower", styleCleaned, ladder.CleanedBooleanFloor)),
		}}}
}

func (d searchData) cleanupFindings() []string {
	list := func(space table.Text, proved func(delta float64) string) string {
		var parts []string
		for _, r := range d.cleanedFinds(space) {
			delta := paramOf(r.Record, "delta")
			parts = append(parts, fmt.Sprintf("%s at δ = %g (%s)", show.Reached(r.ratio(), 3), delta, proved(delta)))
		}
		return strings.Join(parts, ", ")
	}
	upper := func(x float64) string { return show.FixedUp(table.OfFloat(x), 2) }
	return []string{
		"After the clean-up, the worst case on chains is known exactly. The search found cost/dual of " +
			list("chain-held", func(delta float64) string { return "the factor is " + upper(ladder.ChainFactor(delta)) }) + ".",
		"On the Boolean lattice it is open. The search found " + list("boolean-held", func(delta float64) string {
			return "the worst case lies between " + show.Reached(table.OfFloat(ladder.CleanedBooleanFloor(delta)), 3) + " and " + upper(ladder.BooleanFactor(delta))
		}) + ".",
	}
}
