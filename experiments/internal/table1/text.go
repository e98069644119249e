package table1

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"pdcover/experiments/internal/show"
	"pdcover/internal/table"
	"pdcover/rat"
)

var header = []string{"Application", "Best known", "Paper", "Instances", "cost/dual", "cost/OPT", "Share", "Share, random", "Violations", "OPT/LP", "For this LP"}

const legend = "Best known and Paper are the factors in the paper's Table 1. The ratios are the worst over instances with a proved optimum. " +
	"Share is the worst cost/OPT as a part of the instance's factor, with the tight families and without them. " +
	"OPT/LP is the largest integrality gap measured. " +
	"For this LP the factor is best if gaps come within 5% of it, there is room if a smaller one is proved against the same LP, and otherwise the question is open."

// cells returns the row for people; write picks the form of a formula.
func (r summaryRow) cells(write func(formula) string) []string {
	paper, _ := paperRowOf(r.Application)
	return []string{show.ApplicationTitle(paper.application), write(paper.bestKnown), write(paper.paperBound), strconv.Itoa(r.Instances),
		show.FixedUp(r.WorstRatioDual, 3), show.FixedUp(r.WorstRatioOPT, 3),
		show.Percent(r.WorstShare), show.Percent(r.WorstShareRandom), strconv.Itoa(r.Violations),
		gapCell(r.WorstGap), r.LPVerdict}
}

// gapCell rounds down, since a gap is a lower bound on every factor against the LP.
func gapCell(gap table.Num) string {
	if x, ok := gap.Get(); ok {
		gap = table.Of(x.Mul(rat.Int(1000)).Floor().Quo(rat.Int(1000)))
	}
	return show.Fixed(gap, 3)
}

func printTable(out io.Writer, rows []summaryRow) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, strings.Join(header, "\t"))
	for _, r := range rows {
		fmt.Fprintln(w, strings.Join(r.cells(func(f formula) string { return f.text }), "\t"))
	}
	fmt.Fprintf(w, "\n%s\n", strings.ReplaceAll(legend, ". ", ".\n"))
	return w.Flush()
}

func markdown(rows []summaryRow) []byte {
	var b bytes.Buffer
	line := func(cells []string) { fmt.Fprintf(&b, "| %s |\n", strings.Join(cells, " | ")) }
	line(header)
	b.WriteString("|---|---|---|--:|--:|--:|--:|--:|--:|--:|---|\n")
	for _, r := range rows {
		line(r.cells(func(f formula) string { return strings.ReplaceAll(f.text, "|", `\|`) }))
	}
	fmt.Fprintf(&b, "\n%s\n", legend)
	return b.Bytes()
}

// factorColumns is how many of the cells, after the title, hold a factor as the paper prints it.
const factorColumns = 2

// latex returns two tabulars, one above the other, to be put in a table of the user's
// own. Side by side their columns would not fit a page in legible type.
func latex(rows []summaryRow) []byte {
	var factors, measured strings.Builder
	for _, r := range rows {
		cells := r.cells(func(f formula) string { return f.tex })
		gap := len(cells) - 2
		line := func(b *strings.Builder, cells ...string) {
			fmt.Fprintf(b, "%s \\\\\n", strings.ReplaceAll(strings.Join(cells, " & "), "%", `\%`))
		}
		line(&factors, slices.Concat(cells[:1+factorColumns], cells[gap:])...)
		line(&measured, slices.Concat(cells[:1], cells[1+factorColumns:gap])...)
	}
	return []byte("% Needs \\usepackage{booktabs}.\n% " + strings.ReplaceAll(legend, ". ", ".\n% ") + `
\noindent\begin{minipage}{\linewidth}\small\setlength{\tabcolsep}{3pt}%
\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}lllrl@{}}
\toprule
 & \multicolumn{2}{c}{Factor} & \multicolumn{2}{c}{Truncated LP} \\
\cmidrule(lr){2-3} \cmidrule(l){4-5}
Application & Best known & Paper & Largest gap & Verdict \\
\midrule
` + factors.String() + `\bottomrule
\end{tabular*}\par\medskip
\begin{tabular*}{\linewidth}{@{\extracolsep{\fill}}lrrrrrr@{}}
\toprule
 & & \multicolumn{2}{c}{Worst cost over} & \multicolumn{2}{c}{Share of factor} & \\
\cmidrule(lr){3-4} \cmidrule(lr){5-6}
Application & Runs & dual & OPT & all & random & Violations \\
\midrule
` + measured.String() + `\bottomrule
\end{tabular*}
\end{minipage}
`)
}
