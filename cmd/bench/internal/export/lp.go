package export

import (
	"bufio"
	"fmt"

	"pdcover/rat"
)

// termsPerLine keeps the lines of the LP format readable.
const termsPerLine = 10

// writeLP writes lp_solve's LP format. Every row has a name, since a nameless
// one with a single term would be read as a bound.
func writeLP(w *bufio.Writer, p *program) {
	for _, comment := range p.comments {
		fmt.Fprintf(w, "// %s\n", comment)
	}
	// The objective names every column, in order, also at cost 0.
	w.WriteString("\nmin:")
	for j, c := range p.columns {
		writeTerm(w, j, c.cost, c.name)
	}
	w.WriteString(";\n\n")
	for i, row := range p.rows {
		w.WriteString(p.rowNames[i] + ":")
		for k, j := range row.Cols {
			writeTerm(w, k, row.Coef(k), p.columns[j].name)
		}
		if len(row.Cols) == 0 {
			writeTerm(w, 0, rat.Rat{}, p.columns[0].name)
		}
		fmt.Fprintf(w, " >= %s;\n", decimal(row.RHS))
	}
	w.WriteString("\n")
	for _, c := range p.columns {
		if c.fixed {
			fmt.Fprintf(w, "%s >= %s;\n", c.name, decimal(c.upper))
		}
		if c.upper.Sign() >= 0 {
			fmt.Fprintf(w, "%s <= %s;\n", c.name, decimal(c.upper))
		}
	}
	count := 0
	for _, c := range p.columns {
		if !c.integer {
			continue
		}
		if count == 0 {
			w.WriteString("\nint")
		} else {
			w.WriteString(",")
		}
		writeGap(w, count)
		w.WriteString(c.name)
		count++
	}
	if count > 0 {
		w.WriteString(";\n")
	}
}

func writeTerm(w *bufio.Writer, position int, coef rat.Rat, name string) {
	writeGap(w, position)
	if coef.Sign() >= 0 {
		w.WriteByte('+')
	}
	w.WriteString(decimal(coef))
	w.WriteByte(' ')
	w.WriteString(name)
}

// writeGap writes what comes before an item of a list.
func writeGap(w *bufio.Writer, position int) {
	if position > 0 && position%termsPerLine == 0 {
		w.WriteString("\n ")
	}
	w.WriteByte(' ')
}
