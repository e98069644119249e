package search

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/ladder"
	"pdcover/experiments/internal/search/climb"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/study"
	"pdcover/generators"
	"pdcover/internal/table"
	"pdcover/measure"
)

// searchData is the study's two tables.
type searchData struct {
	finds []searchRow
	known []measure.Record
}

// The styles of the search's own series. The others keep their meaning from the
// tightness study.
const (
	styleFind = 2 + iota
	styleCleaned
	styleKnown
	styleChain
)

var objectiveLabels = map[climb.Objective]string{climb.CostOverOPT: "cost/OPT", climb.CostOverDual: "cost/dual", climb.OPTOverLP: "OPT/LP"}

func present(results fs.FS) (study.Section, error) {
	finds, err1 := table.Read[searchRow](results, "search.csv")
	known, err2 := table.Read[measure.Record](results, "search-families.csv")
	if err := errors.Join(err1, err2); err != nil {
		return study.Section{}, err
	}
	d := searchData{finds, known}
	s := study.Section{Tables: []study.Listing{{Path: "search.csv", Caption: "The worst instance of each search",
		Columns: []string{"family", "params", "algorithm", "status", "cost", "dual", "opt", "ratio_dual", "ratio_opt", "gap", "delta", "k", "space_bound", "instance", "note"}}}}
	s.Findings = append(s.Findings, d.overview())
	if len(known) == 0 { // a user's own search
		s.Figures = append(s.Figures, d.bySize(finds))
		return s, nil
	}
	applications := d.where(func(r searchRow) bool { return r.Objective == climb.CostOverOPT && r.Family != "product" })
	s.Figures = append(s.Figures, d.bySize(applications), d.theoremOne(), d.theoremTwo())
	s.Findings = append(s.Findings, d.booleanFinding(), d.cleanupEffect("knapsack-cover"), d.cleanupEffect("set-cover"))
	if len(d.cleanedFinds("boolean-held")) > 0 { // the first release made no such search
		s.Figures = append(s.Figures, d.cleanupFigure())
		s.Findings = append(s.Findings, d.cleanupFindings()...)
	}
	return s, nil
}

// paramOf returns the number that a record's params give to key, or NaN.
func paramOf(r measure.Record, key string) float64 {
	var n table.Num
	_ = n.UnmarshalCSV(study.ParamValue(r.Params, key)) // what is no number stays missing
	return table.OrNaN(n)
}

func (d searchData) where(keep func(searchRow) bool) []searchRow {
	return slices.DeleteFunc(slices.Clone(d.finds), func(r searchRow) bool { return !keep(r) })
}

// worstAt returns a series of the largest ratio at each value of a parameter.
func worstAt(rows []searchRow, key, label string, style int) chart.Series {
	return chart.Series{Label: label, Style: style, Points: largestAt(rows, key, searchRow.ratio)}
}

// largestAt returns the largest y at each value of a parameter, in rising order of that.
func largestAt(rows []searchRow, key string, yOf func(searchRow) table.Num) []chart.Point {
	var s chart.Series
	for _, r := range rows {
		x, y := paramOf(r.Record, key), table.OrNaN(yOf(r))
		if i := slices.IndexFunc(s.Points, func(p chart.Point) bool { return p.X == x }); i >= 0 {
			s.Points[i].Y = max(s.Points[i].Y, y)
		} else {
			s.Add(x, y)
		}
	}
	slices.SortFunc(s.Points, func(p, q chart.Point) int { return cmp.Compare(p.X, q.X) })
	return s.Points
}

// knownAt returns a series of the known families that keep accepts.
func (d searchData) knownAt(label string, keep func(measure.Record) bool, point func(measure.Record) (x, y float64)) chart.Series {
	s := chart.Series{Label: label, Style: styleKnown}
	for _, r := range d.known {
		if keep(r) {
			s.Add(point(r))
		}
	}
	return s
}

// panelOf is the same for the searches that differ only in size, effort, seed or clean-up.
func panelOf(r searchRow) string {
	return fmt.Sprintln(r.Family, r.Objective, r.rival(), paramOf(r.Record, "delta"), paramOf(r.Record, "k"), paramOf(r.Record, "a"))
}

// bySize has a panel for each space, objective and choice of parameters among the rows.
func (d searchData) bySize(rows []searchRow) study.Figure {
	f := chart.Figure{Title: "The worst ratio found, by size"}
	for _, group := range table.Group(rows, panelOf) {
		first := group[0]
		var plain, cleaned []searchRow
		for _, r := range group {
			if paramOf(r.Record, "cleanup") == 1 {
				cleaned = append(cleaned, r)
			} else {
				plain = append(plain, r)
			}
		}
		bounds := largestAt(group, "n", func(r searchRow) table.Num { return r.SpaceBound })
		hi := bounds[len(bounds)-1].X
		panel := chart.Panel{
			Title: string(first.Family),
			X:     chart.Axis{Label: "elements n"}, Y: chart.Axis{Label: objectiveLabels[first.Objective], Include: []float64{1}},
			Series: []chart.Series{{Label: "proven bound", Kind: chart.Theory, Points: bounds}},
		}
		if first.rival() != "" {
			panel.Subtitle, panel.Series = string(first.rival()), nil
		}
		for _, p := range bounds {
			panel.X.Ticks = append(panel.X.Ticks, p.X)
		}
		families := func(label string, found bool) chart.Series {
			return d.knownAt(label, func(r measure.Record) bool {
				family, err := generators.Lookup(string(r.Family))
				return err == nil && family.Application == string(first.Family) && table.OrNaN(r.N) <= hi &&
					found == slices.ContainsFunc(ladder.Found, func(s ladder.Ladder) bool { return s.Family == family.Name })
			}, func(r measure.Record) (float64, float64) { return table.OrNaN(r.N), table.OrNaN(r.RatioOPT) })
		}
		generalised := families("family made from the finds", true)
		generalised.Kind, generalised.Style = chart.Scatter, styleChain
		for _, s := range []chart.Series{worstAt(plain, "n", "search", styleFind), worstAt(cleaned, "n", "search, with -cleanup", styleCleaned), families("known family", false), generalised} {
			if len(s.Points) > 0 {
				panel.Series = append(panel.Series, s)
			}
		}
		f.Panels = append(f.Panels, panel)
	}
	return study.Figure{Name: "search", Caption: "The worst ratio that the search found at each size, from random starts, beside the proven bound and the known family.", Chart: f}
}

func (d searchData) theoremOne() study.Figure {
	f := chart.Figure{Title: "Is bδ+a reached for b = 2 and δ > 1?"}
	for a, title := range []string{"No negative rank: the bound is 2δ", "Negative ranks: the bound is 2δ+1"} {
		in := func(space table.Text) []searchRow {
			return d.where(func(r searchRow) bool { return r.Family == space && paramOf(r.Record, "a") == float64(a) })
		}
		panel := chart.Panel{
			Title: title, X: chart.Axis{Label: "δ", Ticks: []float64{1, 2, 3, 4, 8}}, Y: chart.Axis{Label: "cost/dual", Include: []float64{1, 17}},
			Series: []chart.Series{
				{Label: "Theorem 1", Kind: chart.Theory, Points: chart.Curve(func(x float64) float64 { return 2*x + float64(a) }, 1, 8, false)},
				d.knownAt("family tight-chain", func(r measure.Record) bool { return r.Family == "tight-chain" && paramOf(r, "a") == float64(a) },
					func(r measure.Record) (float64, float64) { return paramOf(r, "delta"), table.OrNaN(r.RatioDual) }),
				worstAt(in("chain"), "delta", "search on chains", styleChain),
				worstAt(in("boolean"), "delta", "search on Boolean lattices", styleFind),
			},
		}
		panel.Series = append(panel.Series, chart.Series{Label: "f(δ)+a, Boolean lattices", Kind: chart.Theory, Style: styleFind,
			Points: chart.Curve(func(x float64) float64 { return ladder.BooleanFactor(x) + float64(a) }, 1, 8, false)})
		f.Panels = append(f.Panels, panel)
	}
	return study.Figure{Name: "search-theorem-1", Caption: "The worst cost/dual found with δ at most the given value, against Theorem 1 and against the exact factor on Boolean lattices. The searches are at one fixed size each, so they fall further short as δ grows.", Chart: f}
}

func (d searchData) theoremTwo() study.Figure {
	f := chart.Figure{Title: "Is k(δ+1) reached for δ > 1?"}
	for _, k := range []float64{1, 2} {
		found := d.where(func(r searchRow) bool { return r.Family == "product" && paramOf(r.Record, "k") == k })
		f.Panels = append(f.Panels, chart.Panel{
			Title: fmt.Sprintf("k = %g", k), X: chart.Axis{Label: "δ", Ticks: []float64{1, 2, 3, 4}}, Y: chart.Axis{Label: "cost/OPT", Include: []float64{1}},
			Series: []chart.Series{
				d.knownAt("family tight-product-delta", func(r measure.Record) bool { return r.Family == "tight-product-delta" && paramOf(r, "k") == k },
					func(r measure.Record) (float64, float64) { return paramOf(r, "delta"), table.OrNaN(r.RatioOPT) }),
				worstAt(found, "delta", "search", styleFind),
				{Label: "k(δ+1)", Kind: chart.Theory, Points: chart.Curve(func(x float64) float64 { return k * (x + 1) }, 1, 4, false)},
			},
		})
	}
	return study.Figure{Name: "search-theorem-2", Caption: "The worst cost/OPT found among products of knapsacks whose measured k and δ are at most the given values, against Theorem 2.", Chart: f}
}

func (d searchData) overview() string {
	text := fmt.Sprintf("From random starts, %s found", show.Counted(len(d.finds), "search run"))
	var ratios, faults []string
	leading := d.where(func(r searchRow) bool { return r.Objective == d.finds[0].Objective })
	for _, group := range table.Group(leading, func(r searchRow) [2]table.Text { return [2]table.Text{r.Family, r.rival()} }) {
		if i := slices.IndexFunc(group, searchRow.unanswered); i >= 0 {
			faults = append(faults, fmt.Sprintf("the status %s for %s on %s", group[i].Status, group[i].Algorithm, group[i].Family))
		} else if worst, ok := table.MaxBy(group, searchRow.ratio); ok {
			ratios = append(ratios, fmt.Sprintf("%s for %s (%s)", show.Reached(worst.ratio(), 3), worst.Family, cmp.Or(string(worst.rival()), "bound "+worst.SpaceBound.String())))
		}
	}
	if ratios != nil {
		faults = append(faults, objectiveLabels[leading[0].Objective]+" of "+strings.Join(ratios, ", "))
	}
	text += " " + cmp.Or(strings.Join(faults, ", "), "no proved ratio")
	if stopped := table.Count(d.finds, func(r searchRow) bool { return strings.Contains(string(r.Note), stoppedNote) }); stopped > 0 {
		text += fmt.Sprintf("; the time limit stopped %d of them early", stopped)
	}
	return text + "."
}

func (d searchData) booleanFinding() string {
	share := func(r searchRow) table.Num {
		return table.Quo(r.ratio(), table.OfFloat(ladder.BooleanFactor(paramOf(r.Record, "delta"))+paramOf(r.Record, "a")))
	}
	best := func(space table.Text) table.Num {
		return table.MaxOf(d.where(func(r searchRow) bool { return r.Family == space && paramOf(r.Record, "delta") > 1 }), share)
	}
	return fmt.Sprintf("For δ > 1 the search reached %s of the factor f(δ)+a on Boolean lattices. On chains, where that factor does not hold, it reached %s of it.",
		show.Percent(best("boolean")), show.Percent(best("chain")))
}

func (d searchData) cleanupEffect(space table.Text) string {
	var worst [2]searchRow
	for cleanup := range worst {
		worst[cleanup], _ = table.MaxBy(d.where(func(r searchRow) bool {
			return r.Family == space && r.Objective == climb.CostOverOPT && paramOf(r.Record, "cleanup") == float64(cleanup)
		}), searchRow.ratio)
	}
	return fmt.Sprintf("For %s the worst cost/OPT found is %s without the clean-up and %s with it.", space, show.Reached(worst[0].ratio(), 3), show.Reached(worst[1].ratio(), 3))
}
