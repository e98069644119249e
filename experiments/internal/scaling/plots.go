package scaling

import (
	"fmt"
	"io/fs"
	"math"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

// nearLinear is the largest exponent that a finding calls near-linear. Over two
// decades, n log n has about 1.09, and leaving the caches adds about as much again.
const nearLinear = 1.25

func present(results fs.FS) (study.Section, error) {
	rows, err := table.Read[scalingRow](results, "scaling.csv")
	if err != nil {
		return study.Section{}, err
	}
	var totals, phases, memory []chart.Panel
	for _, application := range table.Group(rows, func(r scalingRow) string { return r.Application }) {
		shapes := table.Group(application, func(r scalingRow) string { return r.Family })
		panel := func(y string) chart.Panel {
			return chart.Panel{
				Title: show.ApplicationTitle(application[0].Application),
				X:     chart.Axis{Label: "elements n", Log: true}, Y: chart.Axis{Label: y, Log: true},
			}
		}
		total, phase, peak := panel("total time (s)"), panel("time (s)"), panel("peak memory (MB)")
		for i, shape := range shapes {
			total.Series = append(total.Series, fittedSeries(shape, shape[0].Family, i+1, totalSeconds)...)
			used := chart.Series{Label: shape[0].Family, Style: i + 1}
			for _, r := range shape {
				used.Add(table.OrNaN(r.N), table.OrNaN(r.PeakMB))
			}
			peak.Series = append(peak.Series, used)
		}
		phase.Subtitle = shapes[0][0].Family
		for i, p := range timedPhases {
			phase.Series = append(phase.Series, fittedSeries(shapes[0], p.name, i+1, p.seconds)...)
		}
		totals, phases, memory = append(totals, total), append(phases, phase), append(memory, peak)
	}
	grid := func(title string, panels []chart.Panel) chart.Figure {
		return chart.Figure{Title: title, Panels: panels, Columns: 3, Width: 8.4, PanelHeight: 2.1, PanelLegends: true}
	}
	const fits = " Dotted lines are least-squares fits over the last two decades of n, and the legends give their exponents."
	return study.Section{
		Findings: findingsOf(rows),
		Figures: []study.Figure{
			{Name: "scaling", Caption: "Time from a JSON file to a checked solution, with the clean-up, on a random family of each application " +
				"and on the shapes that are hard for it. A point that timed out is not drawn." + fits, Chart: grid("Total running time, with fitted exponents", totals)},
			{Name: "scaling-phases", Caption: "Time of each phase on one random family of each application, and of the baseline heuristic " +
				"where there is one." + fits, Chart: grid("Running time by phase, with fitted exponents", phases)},
			{Name: "scaling-memory", Caption: "Peak resident memory of a process that reads, solves and checks one instance. " +
				"The floor is the program itself, so no power law is fitted.", Chart: grid("Peak memory", memory)},
		},
	}, nil
}

// fittedSeries returns a column's points, labelled with their exponent, and the fit.
func fittedSeries(shape []scalingRow, name string, style int, column func(scalingRow) table.Num) []chart.Series {
	points := chart.Series{Label: name, Kind: chart.Scatter, Style: style}
	for _, r := range shape {
		points.Add(table.OrNaN(r.N), table.OrNaN(column(r)))
	}
	law, ok := fitPowerLaw(shape, column)
	if !ok {
		return []chart.Series{points}
	}
	points.Label += fmt.Sprintf(" %.2f", law.exponent)
	fit := chart.Series{Kind: chart.Guide, Style: style}
	for _, n := range []float64{law.low, law.high} {
		fit.Add(n, law.factor*math.Pow(n, law.exponent))
	}
	return []chart.Series{points, fit}
}

func findingsOf(rows []scalingRow) []string {
	var linear int
	var steeper, unfinished []string
	shapes := table.Group(rows, func(r scalingRow) string { return r.Family })
	for _, shape := range shapes {
		finished := true
		for _, r := range shape {
			if r.Status == pointTimedOut || r.Status == pointFailed {
				finished = false
				unfinished = append(unfinished, fmt.Sprintf("%s at %s (%s)", r.Family, r.Params, r.Status))
			}
		}
		if law, ok := fitPowerLaw(shape, totalSeconds); ok && law.exponent > nearLinear {
			steeper = append(steeper, fmt.Sprintf("%s (%.2f)", shape[0].Family, law.exponent))
		} else if ok && finished {
			linear++
		}
	}
	findings := []string{fmt.Sprintf("On %d of %s, every size finished and the total time grows with a fitted exponent of at most %g.",
		linear, show.Counted(len(shapes), "shape"), nearLinear)}
	if len(steeper) > 0 {
		findings = append(findings, "The exponent is larger on "+strings.Join(steeper, ", ")+".")
	}
	if len(unfinished) > 0 {
		findings = append(findings, "These points did not finish: "+strings.Join(unfinished, "; ")+".")
	}
	if slowest, ok := table.MaxBy(rows, totalSeconds); ok {
		findings = append(findings, fmt.Sprintf("The slowest point that finished is %s with %s: %s s.",
			slowest.Family, show.Counted(int(table.OrNaN(slowest.N)), "element"), slowest.Total.Decimal(2)))
	}
	if largest, ok := table.MaxBy(rows, func(r scalingRow) table.Num { return r.PeakMB }); ok {
		findings = append(findings, fmt.Sprintf("The most memory goes to %s with %s: %s MB.",
			largest.Family, show.Counted(int(table.OrNaN(largest.N)), "element"), show.Fixed(largest.PeakMB, 0)))
	}
	return findings
}
