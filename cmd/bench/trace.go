package main

import (
	"fmt"
	"iter"
	"slices"
	"text/tabwriter"

	"pdcover/rat"
	"pdcover/solver"
)

const (
	// tableBlock is how many lines of a trace are lined up together. A longer table is
	// written block by block, and is never held whole.
	tableBlock = 1000
	// maxFraction is the longest fraction that reads better than its decimal.
	maxFraction = len("1234/567")
)

// removals yields each element that the clean-up lowered, in the order in which it did,
// with the copies that it took away.
func removals(s *solver.Solution) iter.Seq2[int, rat.Rat] {
	return func(yield func(int, rat.Rat) bool) {
		told := make([]bool, len(s.X)) // an item with marginals is chosen more than once
		for _, e := range slices.Backward(s.Run.Order) {
			if lost := s.Run.X[e].Sub(s.X[e]); lost.Sign() > 0 && !told[e] {
				told[e] = true
				if !yield(int(e), lost) {
					return
				}
			}
		}
	}
}

// printTrace prints the steps as a table, and then what the clean-up removed.
func printTrace(c *console, r *result) {
	table := tabwriter.NewWriter(c.stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	// The element comes last and is not lined up, since a name may have any width.
	fmt.Fprint(table, "\nstep\trows\trank\ty\tdual\tcopies\t  element\n")
	count := 0
	for step := range r.steps {
		count++
		fmt.Fprintf(table, "%d\t%d\t%s\t%s\t%s\t%v\t  %s\n", count, step.Rows,
			traceNumber(step.Rank), traceNumber(step.Y), traceNumber(value(r.in, step.Dual)), step.Copies, appendElement(nil, r.in, step.Element))
		if count%tableBlock == 0 && table.Flush() != nil {
			return // a failed write is reported when the command ends
		}
	}
	table.Flush()
	if r.Solution.Cleaned {
		c.printf("\n")
		printElements(c, "the clean-up removed", r.in, removals(r.Solution))
	}
}

// traceNumber writes x exactly if that is short, and otherwise rounds it down.
func traceNumber(x rat.Rat) string {
	if exact := x.String(); len(exact) <= maxFraction && !x.RoundDown(ratioDigits).Equal(x) {
		return exact
	}
	return lowerText(x)
}

// writeTrace writes the JSON fields trace and removed.
func writeTrace(o *object, r *result) {
	w := o.w
	o.key("trace")
	w.WriteByte('[')
	comma := ""
	for step := range r.steps {
		_, err := fmt.Fprintf(w, `%s{"y":%s,"rank":%s,"rows":%d,"element":%d,"copies":%v,"dual":%s}`,
			comma, jsonNumber(step.Y), jsonNumber(step.Rank), step.Rows, step.Element, step.Copies, jsonNumber(value(r.in, step.Dual)))
		if err != nil {
			return // a failed write is reported when the command ends
		}
		comma = ","
	}
	w.WriteString(`],"removed":[`)
	comma = ""
	for e, copies := range removals(r.Solution) {
		fmt.Fprintf(w, `%s{"element":%d,"copies":%v}`, comma, e, copies)
		comma = ","
	}
	w.WriteByte(']')
}
