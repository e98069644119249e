package export

import (
	"bufio"
	"fmt"
)

// writeMPS writes free MPS.
func writeMPS(w *bufio.Writer, p *program) {
	for _, comment := range p.comments {
		fmt.Fprintf(w, "* %s\n", comment)
	}
	// Without the word FREE, CBC and Clp read the fixed format.
	w.WriteString("NAME pdcover FREE\nROWS\n N " + objectiveRow + "\n")
	type entry struct{ row, position int32 }
	entries := make([][]entry, len(p.columns))
	for i, row := range p.rows {
		fmt.Fprintf(w, " G %s\n", p.rowNames[i])
		for k, j := range row.Cols {
			entries[j] = append(entries[j], entry{int32(i), int32(k)})
		}
	}
	w.WriteString("COLUMNS\n")
	for j, c := range p.columns {
		if c.integer && (j == 0 || !p.columns[j-1].integer) {
			w.WriteString(" MARKER 'MARKER' 'INTORG'\n")
		}
		fmt.Fprintf(w, " %s %s %s\n", c.name, objectiveRow, decimal(c.cost))
		for _, e := range entries[j] {
			fmt.Fprintf(w, " %s %s %s\n", c.name, p.rowNames[e.row], decimal(p.rows[e.row].Coef(int(e.position))))
		}
		if c.integer && (j+1 == len(p.columns) || !p.columns[j+1].integer) {
			w.WriteString(" MARKER 'MARKER' 'INTEND'\n")
		}
	}
	w.WriteString("RHS\n")
	for i, row := range p.rows {
		if !row.RHS.IsZero() {
			fmt.Fprintf(w, " rhs %s %s\n", p.rowNames[i], decimal(row.RHS))
		}
	}
	w.WriteString("BOUNDS\n")
	for _, c := range p.columns {
		if c.fixed {
			fmt.Fprintf(w, " FX bound %s %s\n", c.name, decimal(c.upper))
		} else if c.upper.Sign() >= 0 {
			fmt.Fprintf(w, " UP bound %s %s\n", c.name, decimal(c.upper))
		} else if c.integer {
			// Without a bound, GLPK takes an integer column for a binary one.
			fmt.Fprintf(w, " PL bound %s\n", c.name)
		}
	}
	w.WriteString("ENDATA\n")
}
