package compare

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"pdcover/algorithm"
	"pdcover/experiments/internal/show"
	"pdcover/experiments/internal/stats"
	"pdcover/experiments/internal/study"
	"pdcover/internal/table"
)

const (
	timesFile = "compare-times.csv"
	pairsFile = "compare-pairs.csv"
)

func collect(_ study.Config, results []result, out *study.Output) error {
	var rows []row
	var times []timing
	for _, r := range results {
		rows = append(rows, r.Rows...)
		times = append(times, r.Times...)
		for _, path := range slices.Sorted(maps.Keys(r.Saved)) {
			out.Add(path, []byte(r.Saved[path]))
		}
	}
	pairs := pairings(rows)
	out.Add("compare.md", markdown(pairs))
	out.Add("compare.tex", latex(pairs))
	return errors.Join(printSummary(out, rows),
		study.WriteCSV(out, "compare.csv", rows), study.WriteCSV(out, timesFile, times), study.WriteCSV(out, pairsFile, pairs))
}

func ratioLow(r row) table.Num  { return r.RatioOPTLow }
func ratioHigh(r row) table.Num { return r.RatioOPTHigh }

// between writes a bracket, or its value if the ends look the same.
func between(low, high table.Num) string {
	if a, b := show.Fixed(low, 3), show.Fixed(high, 3); a != b {
		return a + " to " + b
	}
	return show.Fixed(high, 3)
}

// printSummary prints a line for each application and algorithm.
func printSummary(out io.Writer, rows []row) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "problem\talgorithm\tsolved\tcost/OPT: median\tworst\tnot solved")
	taken := byApplication(rows)
	for _, group := range taken {
		for _, own := range table.Group(group, func(r row) table.Text { return r.Algorithm }) {
			var trouble []string
			for _, status := range []algorithm.Status{algorithm.Infeasible, algorithm.Failed, algorithm.Timeout} {
				if n := table.Count(own, func(r row) bool { return r.Status == status }); n > 0 {
					trouble = append(trouble, fmt.Sprint(n, " ", status))
				}
			}
			low, high := stats.Of(own, ratioLow), stats.Of(own, ratioHigh)
			fmt.Fprintf(w, "%s\t%s\t%d\t%s\t%s\t%s\n", own[0].application(), own[0].Algorithm,
				table.Count(own, func(r row) bool { return r.Status == algorithm.OK }),
				between(low.Quantile(0.5), high.Quantile(0.5)), between(low.Quantile(1), high.Quantile(1)), cmp.Or(strings.Join(trouble, ", "), "0"))
		}
	}
	active := namesIn(slices.Concat(taken...))
	for _, name := range namesIn(rows) {
		if !slices.Contains(active, name) {
			fmt.Fprintf(w, "%s applies to none of these instances\n", name)
		}
	}
	return w.Flush()
}

var header = []string{"A", "B", "A wins", "Ties", "A loses", "Cost of A over B"}

const legend = "A wins where it is the cheaper, or where only it gives a feasible answer. The cost ratio is a geometric mean. " +
	"Brackets hold 95% bootstrap intervals, of the share of instances and of that mean. Constructed instances are no sample, and have none."

func (p pairing) title() string { return show.ApplicationTitle(p.Application) + ", " + p.Source }

// cells returns the row for people, as plain text.
func (p pairing) cells() []string {
	counted := func(n int, low, high table.Num) string {
		if from, ok := low.Float(); ok {
			return fmt.Sprintf("%d [%.0f, %.0f%%]", n, 100*from, 100*table.OrNaN(high))
		}
		return strconv.Itoa(n)
	}
	ratio := show.Fixed(p.Ratio, 3)
	if _, ok := p.RatioLow.Get(); ok {
		ratio += fmt.Sprintf(" [%s, %s]", show.Fixed(p.RatioLow, 3), show.Fixed(p.RatioHigh, 3))
	}
	return []string{string(p.Algorithm), string(p.Against), counted(p.Wins, p.WinsLow, p.WinsHigh), strconv.Itoa(p.Ties),
		counted(p.Losses, p.LossesLow, p.LossesHigh), ratio}
}

// A user names an algorithm, so names are escaped.
var (
	inMarkdown = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "<", "&lt;", "&", "&amp;", "[", `\[`, "~", `\~`, "$", `\$`)
	inLaTeX    = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "%", `\%`, "&", `\&`, "#", `\#`, "$", `\$`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "*", "{*}")
)

func markdown(pairs []pairing) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "| Instances | %s |\n|---|---|---|--:|--:|--:|--:|\n", strings.Join(header, " | "))
	for _, p := range pairs {
		cells := p.cells()
		cells[0], cells[1] = inMarkdown.Replace(cells[0]), inMarkdown.Replace(cells[1])
		fmt.Fprintf(&b, "| %s | %s |\n", p.title(), strings.Join(cells, " | "))
	}
	fmt.Fprintf(&b, "\n%s\n", legend)
	return b.Bytes()
}

// latex returns a tabular for each application, to be put in tables of the user's own.
func latex(pairs []pairing) []byte {
	b := bytes.NewBufferString("% Needs \\usepackage{booktabs}.\n% " + strings.ReplaceAll(legend, ". ", ".\n% ") + "\n")
	for _, ofApplication := range table.Group(pairs, func(p pairing) string { return p.Application }) {
		b.WriteString("\\noindent{\\scriptsize\\setlength{\\tabcolsep}{3pt}%\n\\begin{tabular}{@{}llrrrr@{}}\n\\toprule\n" + strings.Join(header, " & ") + " \\\\\n")
		for _, group := range table.Group(ofApplication, pairing.title) {
			fmt.Fprintf(b, "\\midrule\n\\multicolumn{%d}{@{}l}{\\emph{%s}} \\\\\n", len(header), inLaTeX.Replace(group[0].title()))
			for _, p := range group {
				cells := p.cells()
				for i := range cells {
					cells[i] = inLaTeX.Replace(cells[i])
				}
				fmt.Fprintf(b, "%s \\\\\n", strings.Join(cells, " & "))
			}
		}
		b.WriteString("\\bottomrule\n\\end{tabular}}\\par\\medskip\n")
	}
	return b.Bytes()
}
