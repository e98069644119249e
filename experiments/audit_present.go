package experiments

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/internal/table"
)

func presentAudit(results fs.FS) (section, error) {
	rows, err := table.Read[auditRow](results, "audit.csv")
	if err != nil {
		return section{}, err
	}
	corners, err := table.Read[cornerRow](results, "audit-corners.csv")
	if err != nil {
		return section{}, err
	}
	return section{
		findings: auditFindings(rows),
		figures:  []figure{verdictFigure(rows), cornerFigure(corners)},
		tables: []listing{
			{"audit.csv", "One row a statement. Not refuted does not mean proved.",
				[]string{"id", "source", "statement", "verdict", "instances", "against", "note", "command"}},
			{"audit-corners.csv", "How many of the systems tried on the two theorems fall in each corner.", nil},
		},
	}, nil
}

func auditFindings(rows []auditRow) []string {
	var bounds []string
	var printed, failed, repairs, brokenRepairs []auditRow
	for _, r := range rows {
		if noun := cornerStatements[r.ID]; noun != "" {
			name, outcome := r.Source, "held on all"
			if r.Repairs != "" {
				name = "the repaired " + name
			}
			if r.Verdict == refuted {
				outcome = fmt.Sprintf("failed on %v of", r.Against)
			}
			bounds = append(bounds, fmt.Sprintf("%s %s %s", name, outcome, counted(r.Instances, strings.TrimSuffix(noun, "s"))))
		}
		kind, broken := &printed, &failed
		if r.Repairs != "" {
			kind, broken = &repairs, &brokenRepairs
		}
		if *kind = append(*kind, r); r.Verdict == refuted {
			*broken = append(*broken, r)
		}
	}
	ids := func(rows []auditRow) string {
		var list []string
		for _, r := range rows {
			list = append(list, r.ID)
		}
		return strings.Join(list, ", ")
	}
	causes := groupInOrder(failed, func(r auditRow) string { return r.Cause })
	verdicts := fmt.Sprintf("Of %s from the paper and its proofs, %d fail as printed, for %s; of the %s, %d fail.",
		counted(len(printed), "statement"), len(failed), counted(len(causes), "reason"), counted(len(repairs), "repair"), len(brokenRepairs))
	if len(bounds) > 0 {
		verdicts = "The bound of " + strings.Join(bounds, ", and that of ") + ". " + verdicts
	}
	findings := []string{verdicts}
	if len(brokenRepairs) > 0 {
		findings = append(findings, "These repairs are refuted: "+ids(brokenRepairs)+".")
	}
	for _, group := range causes {
		cause := group[0].Cause
		if cause == "" {
			cause = "no known cause"
		}
		findings = append(findings, fmt.Sprintf("Refuted as printed (%s): %s.", cause, ids(group)))
	}
	return findings
}

func verdictFigure(rows []auditRow) figure {
	held := chart.Series{Label: "tried, not refuted", Kind: chart.Scatter, Style: 1}
	broken := chart.Series{Label: "tried, refuted", Kind: chart.Scatter, Style: 5}
	against := chart.Series{Label: "counterexamples among them", Kind: chart.Scatter, Style: 2}
	var ids []string
	for i, r := range rows {
		ids = append(ids, r.ID)
		if r.Verdict != refuted {
			held.Add(float64(r.Instances), float64(i))
			continue
		}
		broken.Add(float64(r.Instances), float64(i))
		against.Add(coordinate(r.Against), float64(i))
	}
	const inchesPerRow, margin = 0.16, 1
	return figure{
		name:    "audit",
		caption: "For each statement, the instances that met its hypothesis, and those among them that break its conclusion.",
		chart: chart.Figure{
			Title: "The paper's statements and their repairs", PanelHeight: margin + inchesPerRow*float64(len(rows)),
			Panels: []chart.Panel{{
				X:      chart.Axis{Label: "instances", Log: true, Include: []float64{1}},
				Y:      chart.Axis{Label: "statement", Categories: ids},
				Series: []chart.Series{held, broken, against},
			}},
		},
	}
}

func cornerFigure(corners []cornerRow) figure {
	panel := chart.Panel{
		X: chart.Axis{Label: "share of the instances (%)", Include: []float64{0, 100}},
		Y: chart.Axis{Label: "corner"},
	}
	for _, group := range groupInOrder(corners, func(r cornerRow) string { return r.ID }) {
		series := chart.Series{Label: cornerStatements[group[0].ID], Kind: chart.Scatter}
		for _, r := range group {
			if !slices.Contains(panel.Y.Categories, r.Title) {
				panel.Y.Categories = append(panel.Y.Categories, r.Title)
			}
			series.Add(100*float64(r.Instances)/float64(r.Of), float64(slices.Index(panel.Y.Categories, r.Title)))
		}
		panel.Series = append(panel.Series, series)
	}
	return figure{
		name:    "audit-corners",
		caption: "The corners that the systems tried on Theorems 1 and 2 reach. Only a product can have ties or priorities.",
		chart:   chart.Figure{Title: "What the audit's systems cover", Panels: []chart.Panel{panel}},
	}
}
