package table1

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"pdcover/experiments/internal/show"
)

var header = []string{"Application", "Best known", "Paper", "Instances", "cost/dual", "cost/OPT", "Share", "Share, random", "Violations"}

const legend = "Best known and Paper are the factors in the paper's Table 1. The ratios are the worst over instances with a proved optimum. " +
	"Share is the worst cost/OPT as a part of the instance's factor, with the tight families and without them."

// cells returns the row for people; write picks the form of a formula.
func (r summaryRow) cells(write func(formula) string) []string {
	paper, _ := paperRowOf(r.Application)
	return []string{show.ApplicationTitle(paper.application), write(paper.bestKnown), write(paper.paperBound), strconv.Itoa(r.Instances),
		show.FixedUp(r.WorstRatioDual, 3), show.FixedUp(r.WorstRatioOPT, 3),
		show.Percent(r.WorstShare), show.Percent(r.WorstShareRandom), strconv.Itoa(r.Violations)}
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
	b.WriteString("|---|---|---|--:|--:|--:|--:|--:|--:|\n")
	for _, r := range rows {
		line(r.cells(func(f formula) string { return strings.ReplaceAll(f.text, "|", `\|`) }))
	}
	fmt.Fprintf(&b, "\n%s\n", legend)
	return b.Bytes()
}

// latex returns a tabular, to be put in a table of the user's own.
func latex(rows []summaryRow) []byte {
	b := bytes.NewBufferString("% Needs \\usepackage{booktabs}.\n% " + strings.ReplaceAll(legend, ". ", ".\n% ") + `
\noindent{\scriptsize\setlength{\tabcolsep}{2.5pt}%
\begin{tabular}{@{}lllrrrrrr@{}}
\toprule
 & \multicolumn{2}{c}{Factor} & & \multicolumn{2}{c}{Worst cost over} & \multicolumn{2}{c}{Share} & \\
\cmidrule(lr){2-3} \cmidrule(lr){5-6} \cmidrule(lr){7-8}
Application & Best known & Paper & Runs & dual & OPT & all & random & Violations \\
\midrule
`)
	for _, r := range rows {
		line := strings.Join(r.cells(func(f formula) string { return f.tex }), " & ")
		fmt.Fprintf(b, "%s \\\\\n", strings.ReplaceAll(line, "%", `\%`))
	}
	b.WriteString("\\bottomrule\n\\end{tabular}}\n")
	return b.Bytes()
}
