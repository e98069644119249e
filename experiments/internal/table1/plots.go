package table1

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

func present(results fs.FS) (study.Section, error) {
	rows, err := table.Read[summaryRow](results, "table1.csv")
	if err != nil {
		return study.Section{}, err
	}
	records, err := table.Read[instanceRow](results, instancesFile)
	if err != nil {
		return study.Section{}, err
	}
	return study.Section{
		Findings: findingsOf(rows),
		Figures:  []study.Figure{quantileFigure(records), shareFigure(rows)},
		Tables: []study.Listing{{Path: "table1.csv", Caption: "Table 1 of the paper, with the worst ratios measured. " +
			"worst_share is the largest cost/OPT as a part of the instance's factor; " + instancesFile + " holds every instance."}},
	}, nil
}

// quantileFigure draws the quantiles of both ratios, as shares of the factor.
func quantileFigure(records []instanceRow) study.Figure {
	var panels []chart.Panel
	for _, group := range table.Group(records, func(r instanceRow) string { return r.Application }) {
		paper, ok := paperRowOf(group[0].Application)
		if !ok {
			continue
		}
		group = slices.DeleteFunc(telling(group), func(r instanceRow) bool { return !r.proved() })
		ranked := func(label string, style int, column func(instanceRow) table.Num) chart.Series {
			values := make([]float64, len(group))
			for i, r := range group {
				values[i] = table.OrNaN(table.Quo(column(r), r.Factor))
			}
			slices.Sort(values)
			s := chart.Series{Label: label, Kind: chart.Steps, Style: style}
			for i, v := range values {
				s.Add(100*float64(i)/float64(len(values)), v)
			}
			if len(values) > 0 {
				s.Add(100, values[len(values)-1])
			}
			return s
		}
		panels = append(panels, chart.Panel{
			Title: show.ApplicationTitle(paper.application), Subtitle: "factor " + paper.paperBound.text,
			X: chart.Axis{Label: "percentile", Ticks: []float64{0, 50, 100}},
			Y: chart.Axis{Label: "ratio / factor", Include: []float64{0, 1}, Ticks: []float64{0, 0.25, 0.5, 0.75, 1}},
			Series: []chart.Series{
				ranked("cost/dual", 1, func(r instanceRow) table.Num { return r.RatioDual }),
				ranked("cost/OPT", 2, func(r instanceRow) table.Num { return r.RatioOPT }),
				{Label: "the factor", Kind: chart.Theory, Points: []chart.Point{{X: 0, Y: 1}, {X: 100, Y: 1}}},
			},
		})
	}
	return study.Figure{Name: "table1",
		Caption: "Each application's ratios under its bound. Every ratio is divided by its instance's factor from Table 1, and the results are sorted. " +
			"The tight families are included, and make up most of the rise at the right end.",
		Chart: chart.Figure{Panels: panels, Columns: 4, Width: 7.4, PanelHeight: 1.6}}
}

func shareFigure(rows []summaryRow) study.Figure {
	all := chart.Series{Label: "cost/OPT, with the tight families", Kind: chart.Scatter, Style: 2}
	random := chart.Series{Label: "cost/OPT, random instances", Kind: chart.Scatter, Style: 1}
	limit := chart.Series{Label: "the factor", Kind: chart.Theory}
	gap := chart.Series{Label: "integrality gap OPT/LP", Kind: chart.Scatter, Style: 5}
	var names []string
	for i, r := range rows {
		names = append(names, fmt.Sprintf("%s (%s)", show.ApplicationTitle(r.Application), r.PaperBound))
		all.Add(table.OrNaN(r.WorstShare), float64(i))
		random.Add(table.OrNaN(r.WorstShareRandom), float64(i))
		gap.Add(table.OrNaN(r.GapShare), float64(i))
		limit.Add(1, float64(i))
	}
	return study.Figure{Name: "table1-share",
		Caption: "The worst cost/OPT of each application as a share of its factor, which is named in brackets. A share of 1 means that the factor is tight. " +
			"Where the integrality gap reaches 1 too, no algorithm can prove a better factor against the same LP.",
		Chart: chart.Figure{Width: 5.6, PanelHeight: 2.6, Panels: []chart.Panel{{
			X: chart.Axis{Label: "worst ratio / factor", Include: []float64{0}}, Y: chart.Axis{Categories: names},
			Series: []chart.Series{random, all, gap, limit},
		}}}}
}

var verdictSentences = map[string]string{
	lpBest: "Where the integrality gap reaches the factor, no algorithm can prove a better one against the truncated LP.",
	lpRoom: "Subset cover leaves room: Chvátal's greedy proves a logarithmic factor against the same LP.",
	lpOpen: "Where the gaps measured stay well below the factor, they leave open whether the LP allows a better one.",
}

func findingsOf(rows []summaryRow) []string {
	var instances, violations, unproved int
	var loose []string
	for _, r := range rows {
		instances += r.Instances
		violations += r.Violations
		unproved += r.Unproved
		if !(table.OrNaN(r.WorstShare) >= ladder.TightEnough) {
			loose = append(loose, fmt.Sprintf("%s (%s)", r.Application, show.Percent(r.WorstShare)))
		}
	}
	findings := []string{fmt.Sprintf("Table 1 shows %s on %s with a proved optimum, and cost/OPT reaches %g%% of the factor in %d of its %d applications.",
		show.Counted(violations, "violation"), show.Counted(instances, "instance"), 100*ladder.TightEnough, len(rows)-len(loose), len(rows))}
	if len(loose) > 0 {
		findings = append(findings, "It stays lower in "+strings.Join(loose, ", ")+".")
	}
	var random []string
	for _, r := range rows {
		random = append(random, r.Application+" "+show.Percent(r.WorstShareRandom))
	}
	findings = append(findings, "Random instances alone reach these shares: "+strings.Join(random, ", ")+".")
	for _, group := range table.Group(rows, func(r summaryRow) string { return r.LPVerdict }) {
		var gaps []string
		for _, r := range group {
			gaps = append(gaps, r.Application+" "+gapCell(r.WorstGap))
		}
		if sentence, ok := verdictSentences[group[0].LPVerdict]; ok { // the first release measured no gaps
			findings = append(findings, sentence+" Largest OPT/LP: "+strings.Join(gaps, ", ")+".")
		}
	}
	if unproved > 0 {
		findings = append(findings, fmt.Sprintf("Left out for want of a proved optimum: %s.", show.Counted(unproved, "instance")))
	}
	return findings
}
