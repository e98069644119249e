package files

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"gonum.org/v1/gonum/stat"

	"pdcover/experiments/internal/chart"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
	"pdcover/lpbound"
)

// A method is one of the compared ways to a solution.
type method struct {
	label string
	style int
	cost  func(fileRecord) table.Num
}

var (
	rawMethod      = method{"greedy", 4, func(r fileRecord) table.Num { return r.CostRaw }}
	cleanupMethod  = method{"greedy with clean-up", 2, func(r fileRecord) table.Num { return r.CostCleanup }}
	baselineMethod = method{"baseline", 3, func(r fileRecord) table.Num { return r.CostBaseline }}
	dualMethod     = method{"dual", 1, func(r fileRecord) table.Num { return r.Dual }}
	costMethods    = []method{rawMethod, cleanupMethod, baselineMethod}
)

// reference is the least cost known: published, or found by us.
func (r fileRecord) reference() table.Num {
	best := r.CostCleanup
	for _, cost := range []table.Num{r.CostBaseline, r.OPT} {
		if _, known := cost.Get(); known && table.Less(cost, best) {
			best = cost
		}
	}
	return best
}

// ratio returns the method's cost over the reference, or NaN; 0/0 is 1.
func (m method) ratio(r fileRecord) float64 {
	if _, known := m.cost(r).Get(); known && m.cost(r).Equal(r.reference()) {
		return 1
	}
	return table.OrNaN(table.Quo(table.Without(m.cost(r), r.Offset), table.Without(r.reference(), r.Offset)))
}

// ratios returns the ratios that the rows have, in increasing order.
func (m method) ratios(rows []fileRecord) []float64 {
	var ratios []float64
	for _, r := range rows {
		if ratio := m.ratio(r); !math.IsNaN(ratio) {
			ratios = append(ratios, ratio)
		}
	}
	slices.Sort(ratios)
	return ratios
}

// meanRatio is the geometric mean, or NaN.
func (m method) meanRatio(rows []fileRecord) float64 {
	if ratios := m.ratios(rows); len(ratios) > 0 {
		return stat.GeometricMean(ratios, nil)
	}
	return math.NaN()
}

func solvedFiles(rows []fileRecord) []fileRecord {
	return slices.DeleteFunc(slices.Clone(rows), func(r fileRecord) bool { return r.Status != fileSolved && r.Status != fileMismatch })
}

func folderOf(r fileRecord) string { return string(r.Family) }

// printable quotes a name that would break the table or drive the terminal.
func printable(name table.Text) string {
	if quoted := strconv.QuoteToGraphic(string(name)); quoted != `"`+string(name)+`"` {
		return quoted
	}
	return string(name)
}

func collect(_ study.Config, files [][]fileRecord, out *study.Output) error {
	rows := slices.Concat(files...)
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "file\tn\tdual\tLP\tour bound\toptimum\tour best\tgreedy\tclean-up\tbaseline")
	for _, file := range files {
		if len(file) == 0 {
			continue
		}
		r, name := file[0], printable(file[0].Instance)
		if len(file) > 1 {
			name, _, _ = strings.Cut(name, "#")
			name += fmt.Sprintf(" (1 of %d)", len(file))
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n", name, show.Short(r.N), show.Lower(r.Dual), show.WithStatus(r.LP, r.LPStatus, show.Lower),
			show.Lower(r.OPTBound), show.WithStatus(r.OPT, r.OPTStatus, show.Short), show.Short(r.OPTFound),
			show.Short(r.CostRaw), show.Short(r.CostCleanup), show.Short(r.CostBaseline))
	}
	fmt.Fprintln(w, "\nGeometric mean of the ratio to the least cost known\nfolder\tinstances\tdual\tgreedy\tclean-up\tbaseline")
	for _, folder := range table.Group(solvedFiles(rows), folderOf) {
		fmt.Fprintf(w, "%s\t%d", printable(folder[0].Family), len(folder))
		for _, m := range append([]method{dualMethod}, costMethods...) {
			fmt.Fprintf(w, "\t%s", show.Fixed(table.OfFloat(m.meanRatio(folder)), 3))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(optimumFindings(rows), "\n"))
	for _, r := range rows {
		if r.Status == fileUnreadable { // the note names the file
			out.Failf("%s", r.Note)
		} else if r.Status != fileSolved {
			out.Failf("%s: %s", printable(r.Instance), r.Note)
		}
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return study.WriteCSV(out, "files.csv", rows)
}

func present(results fs.FS) (study.Section, error) {
	rows, err := table.Read[fileRecord](results, "files.csv")
	if err != nil {
		return study.Section{}, err
	}
	solved := solvedFiles(rows)
	return study.Section{
		Findings: append(optimumFindings(rows), baselineFindings(solved)...),
		Figures:  []study.Figure{profileFigure(solved), foldersFigure(solved)},
		Tables: []study.Listing{{Path: "files.csv", Caption: "Every instance, with the greedy's cost before and after the clean-up.", Columns: []string{
			"instance", "problem", "n", "dual", "lp", "lp_status", "opt_bound", "opt", "opt_status", "opt_found",
			"cost_raw", "cost_cleanup", "cost_baseline", "baseline", "ratio_opt_low", "ratio_opt_high", "status", "note"}}},
	}, nil
}

// A profile is drawn against τ − 1 on a logarithmic axis, which starts here: good
// methods differ by a few percent, and a bad one by a factor of twenty.
const leastExcess = 1e-3

// profileFigure draws one performance profile for each problem, since the
// baselines differ and one problem's instances could outnumber all others.
func profileFigure(rows []fileRecord) study.Figure {
	groups := table.Group(rows, func(r fileRecord) string { return r.Problem })
	if len(groups) < len(rows) { // one instance is no profile, unless there is nothing else
		groups = slices.DeleteFunc(groups, func(group []fileRecord) bool { return len(group) == 1 })
	}
	var panels []chart.Panel
	for _, group := range groups {
		baseline := "no baseline"
		if i := slices.IndexFunc(group, func(r fileRecord) bool { return r.Baseline != "" }); i >= 0 {
			baseline = "baseline: " + group[i].Baseline
		}
		end := 2.0
		for _, m := range costMethods {
			end = slices.Max(append(m.ratios(group), end))
		}
		p := chart.Panel{
			Title: fmt.Sprintf("%s (%d)", show.ApplicationTitle(group[0].Problem), len(group)), Subtitle: baseline,
			X: chart.Axis{Label: "excess cost τ − 1", Log: true},
			Y: chart.Axis{Label: "share of instances", Include: []float64{0, 1}, Ticks: []float64{0, 0.25, 0.5, 0.75, 1}},
		}
		for _, m := range costMethods {
			p.Series = append(p.Series, profileSeries(m, group, end))
		}
		panels = append(panels, p)
	}
	return study.Figure{Name: "files",
		Caption: "Performance profiles: the share of a problem's instances (their number is in brackets) on which a method costs at most τ times " +
			"the least cost known, published or found by us. Higher is better.",
		Chart: chart.Figure{Panels: panels, PanelHeight: 2.3}}
}

// profileSeries is the share of all rows with a ratio of at most τ, up to τ = end.
func profileSeries(m method, rows []fileRecord, end float64) chart.Series {
	s := chart.Series{Label: m.label, Kind: chart.Steps, Style: m.style}
	ratios := m.ratios(rows)
	if len(ratios) == 0 {
		return s
	}
	for i, ratio := range ratios {
		ratios[i] = max(ratio-1, leastExcess)
	}
	within := 0
	for _, excess := range slices.Compact(slices.Concat([]float64{leastExcess}, ratios, []float64{end - 1})) {
		for within < len(ratios) && ratios[within] <= excess {
			within++
		}
		s.Add(excess, float64(within)/float64(len(rows)))
	}
	return s
}

func foldersFigure(rows []fileRecord) study.Figure {
	const mostFolders, mostLetters = 40, 20
	caption := "The geometric mean of each method's ratio to the least cost known, for each folder, with its number of instances."
	folders := table.Group(rows, folderOf)
	if len(folders) > mostFolders {
		folders = folders[:mostFolders]
		caption += fmt.Sprintf(" Only the first %d folders are shown.", mostFolders)
	}
	var names chart.Axis
	for _, folder := range folders {
		names.Categories = append(names.Categories, fmt.Sprintf("%s (%d)", show.Tail(folderOf(folder[0]), mostLetters), len(folder)))
	}
	panel := func(title string, x chart.Axis, methods ...method) chart.Panel {
		p := chart.Panel{Title: title, X: x, Y: names}
		for _, m := range methods {
			s := chart.Series{Label: m.label, Kind: chart.Scatter, Style: m.style}
			for i, folder := range folders {
				s.Add(m.meanRatio(folder), float64(i))
			}
			p.Series = append(p.Series, s)
		}
		return p
	}
	return study.Figure{Name: "files-folders", Caption: caption, Chart: chart.Figure{PanelHeight: 1 + 0.17*float64(len(folders)), Panels: []chart.Panel{
		panel("Solutions", chart.Axis{Label: "cost / least cost known", Log: true, Include: []float64{1}}, costMethods...),
		panel("Lower bounds", chart.Axis{Label: "dual / least cost known", Include: []float64{0, 1}}, dualMethod),
	}}}
}

// optimumFindings says how the published values fared, and what we proved without them.
func optimumFindings(rows []fileRecord) []string {
	solved := solvedFiles(rows)
	published := table.Count(solved, func(r fileRecord) bool { return r.OPTStatus == lpbound.Published })
	contradicted := table.Count(solved, func(r fileRecord) bool { return r.Status == fileMismatch })
	bestKnown := len(stats.Of(solved, func(r fileRecord) table.Num { return r.Published })) - published - contradicted
	findings := []string{fmt.Sprintf("Of %s solved, %d agree with a published optimum, %d with a best-known value, and %d contradict theirs.",
		show.Counted(len(solved), "benchmark instance"), published, bestKnown, contradicted)}
	if lost := len(rows) - len(solved); lost > 0 {
		findings[0] += fmt.Sprintf(" Another %d could not be read or solved.", lost)
	}
	searched := slices.DeleteFunc(solved, func(r fileRecord) bool { return r.OPTFound.Equal(table.Num{}) })
	if len(searched) == 0 {
		return findings
	}
	open := slices.DeleteFunc(slices.Clone(searched), func(r fileRecord) bool { return r.OPTFound.Equal(r.OPTBound) })
	proved := fmt.Sprintf("Without the published values, the LP is proved on %d and the optimum on %d.",
		table.Count(searched, func(r fileRecord) bool { return r.LPStatus == lpbound.Optimal }), len(searched)-len(open))
	widths := stats.Of(open, func(r fileRecord) table.Num {
		return table.Quo(table.Without(r.OPTFound, r.Offset), table.Without(r.OPTBound, r.Offset))
	})
	if len(widths) > 0 {
		proved += fmt.Sprintf(" On the other %d, our best solution over our bound has median %s and maximum %s.",
			len(open), show.Fixed(widths.Quantile(0.5), 3), show.FixedUp(widths.Quantile(1).Rounded(), 3))
	}
	return append(findings, proved)
}

func baselineFindings(solved []fileRecord) []string {
	var scores []string
	for _, folder := range table.Group(solved, folderOf) {
		compared := slices.DeleteFunc(folder, func(r fileRecord) bool { return r.Baseline == "" })
		wins := table.Count(compared, func(r fileRecord) bool { return table.Less(r.CostCleanup, r.CostBaseline) })
		losses := table.Count(compared, func(r fileRecord) bool { return table.Less(r.CostBaseline, r.CostCleanup) })
		if len(compared) > 0 {
			scores = append(scores, fmt.Sprintf("%s %d/%d/%d", compared[0].Family, wins, len(compared)-wins-losses, losses))
		}
	}
	if len(scores) == 0 {
		return nil
	}
	return []string{"With the clean-up, the greedy wins/ties/loses against the baseline as follows: " + strings.Join(scores, ", ") + "."}
}
