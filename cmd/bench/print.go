package main

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
	"pdcover/solver"
)

// printHeading names an instance, counts its elements, and says how its file was read.
func (c *console) printHeading(in instance.Instance, size string) {
	c.printf("%s: %s, %s\n", shown(in.Name), in.Problem.Kind(), size)
	if in.Counts == "" {
		c.line("read as", "%s", in.Format)
	} else {
		c.line("read as", "%s: %s", in.Format, shown(in.Counts))
	}
}

// counted returns "1 element" or "2 elements".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// line prints one labelled line about an instance.
func (c *console) line(label, format string, args ...any) {
	c.printf("  %-11s %s\n", label, fmt.Sprintf(format, args...))
}

func printPlain(c *console, r *result) {
	in, s := r.in, r.Solution
	c.printHeading(in, counted(in.Problem.Size(), "element"))
	lower := "lower bound"
	if r.Analysis.Defect != nil || r.Analysis.Unchecked {
		lower = "unproved dual"
	}
	if !r.answered() {
		c.line("algorithm", "%s: %s", r.algorithm, r.outcome.Status)
		c.line(lower, "%s", lowerText(value(in, s.Dual)))
		return
	}
	if r.rival {
		c.line("algorithm", "%s", r.algorithm)
	}
	c.line("cost", "%s, %s %s, ratio %s", upperText(value(in, s.Cost)), lower, lowerText(value(in, s.Dual)), ratioText(s.Cost, s.Dual))
	printFactors(c, r)
	printOptima(c, r)
	if in.Maximize {
		printPacked(c, r)
	}
	if notes := r.notes(); len(notes) > 0 {
		c.line("note", "%s", shown(strings.Join(notes, "; ")))
	}
	printSolutions(c, r)
	if r.steps != nil {
		printTrace(c, r)
	}
}

func printFactors(c *console, r *result) {
	switch a := r.Analysis; {
	case r.rival && r.outcome.Factor != nil:
		c.line("factor", "%s (that of %s, against OPT)", upperText(*r.outcome.Factor), r.algorithm)
	case !r.rival && a.Bound != nil:
		c.line("bound", "%s (%s)", upperText(*a.Bound), boundSource(r.Measurement))
		whose := ""
		if a.BestSource == solver.TheoremA || a.BestSource == solver.TheoremD {
			whose = " of pdcover's docs/theory.md"
		}
		c.line("best bound", "%s (by %s%s)", upperText(*a.Best), a.BestSource, whose)
	}
}

// boundSource says which of the paper's factors the measurement's bound is.
func boundSource(m *measure.Measurement) string {
	switch k, p := m.Analysis.K, m.Analysis.Params; {
	case k != nil && p.Binary && p.IntegerRanks:
		return fmt.Sprintf("k = %v, binary truncation", *k)
	case k != nil:
		return fmt.Sprintf("k(δ+1) with k = %v, δ = %v", *k, p.Delta)
	case p != nil && !m.Solution.Guarantee.Product:
		return fmt.Sprintf("bδ+a with δ = %v, b = %d, a = %d", p.Delta, p.B, p.A)
	}
	return "the application's factor"
}

func printOptima(c *console, r *result) {
	// An LP's value is a lower bound whatever its status.
	relaxation := func(label string, lp lpbound.Result) {
		switch text := lowerText(value(r.in, lp.Value)); lp.Status {
		case lpbound.Optimal:
			c.line(label, "%s (%s), ratio %s", text, lp.Status, ratioText(r.Solution.Cost, lp.Value))
		case lpbound.LowerBound:
			c.line(label, "%s (%s)", text, lp.Status)
		}
	}
	relaxation("LP", r.LP)
	relaxation("textbook LP", r.Natural)
	switch opt, text := r.OPT, upperText(value(r.in, r.OPT.Value)); opt.Status {
	case lpbound.Optimal:
		c.line("OPT", "%s (%s), ratio %s", text, opt.Status, ratioText(r.Solution.Cost, opt.Value))
	case lpbound.UpperBound:
		c.line("OPT", "%s (%s), at least %s", text, opt.Status, lowerText(value(r.in, opt.Bound)))
	}
}

// printPacked prints the objective of a file that maximises.
func printPacked(c *console, r *result) {
	in := r.in
	c.line("packed", "%s, upper bound %s", lowerText(in.Value(r.Solution.Cost)), upperText(in.Value(r.Solution.Dual)))
	switch text := lowerText(in.Value(r.OPT.Value)); r.OPT.Status {
	case lpbound.Optimal:
		c.line("packed OPT", "%s (optimal)", text)
	case lpbound.UpperBound:
		c.line("packed OPT", "%s (best found), at most %s", text, upperText(in.Value(r.OPT.Bound)))
	}
}

// printSolutions lists the algorithm's solution, and the best one if that was sought.
func printSolutions(c *console, r *result) {
	list := func(label string, x []rat.Rat) { printElements(c, label, r.in, slices.All(r.in.FileX(x))) }
	if r.OPT.X == nil {
		list("chosen", r.Solution.X)
		return
	}
	if r.rival {
		list(r.algorithm, r.Solution.X)
	} else {
		list("greedy", r.Solution.X)
	}
	if r.OPT.Status == lpbound.Optimal {
		list("optimal", r.OPT.X)
	} else {
		list("best found", r.OPT.X)
	}
}

// printElements lists elements with their copies, unless they have none.
func printElements(c *console, label string, in instance.Instance, elements iter.Seq2[int, rat.Rat]) {
	c.printf("  %-11s", label)
	none := true
	for e, copies := range elements {
		if copies.IsZero() {
			continue
		}
		if !none && in.Names != nil {
			c.stdout.WriteByte(',')
		}
		none = false
		c.stdout.Write(appendElement(append(c.stdout.AvailableBuffer(), ' '), in, e))
		if !copies.Equal(rat.Int(1)) {
			c.printf("×%v", copies)
		}
	}
	if none {
		c.printf(" nothing")
	}
	c.printf("\n")
}

// appendElement appends an element's name, or else its number in the file. A name is
// quoted if a list would be misread without that.
func appendElement(b []byte, in instance.Instance, e int) []byte {
	if in.Names == nil {
		return strconv.AppendInt(b, int64(e+in.Base), 10)
	}
	name := in.Names[e]
	if name == "" || name == "nothing" || name != strings.TrimSpace(name) || strings.ContainsAny(name, `,×"`) {
		return strconv.AppendQuote(b, name)
	}
	return append(b, shown(name)...)
}
