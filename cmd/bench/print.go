package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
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

func printPlain(c *console, in instance.Instance, m *measure.Measurement) {
	s, a := m.Solution, m.Analysis
	c.printHeading(in, counted(in.Problem.Size(), "element"))
	lower := "lower bound"
	if a.Defect != nil || a.Unchecked {
		lower = "unproved dual"
	}
	c.line("cost", "%s, %s %s, ratio %s", upperText(s.Cost), lower, lowerText(s.Dual), ratioText(s.Cost, s.Dual))
	if a.Bound != nil {
		c.line("bound", "%s (%s)", upperText(*a.Bound), boundSource(m))
	}
	printRelaxation(c, "LP", m.LP, s.Cost)
	printRelaxation(c, "textbook LP", m.Natural, s.Cost)
	switch r := m.OPT; r.Status {
	case lpbound.Optimal:
		c.line("OPT", "%s (%s), ratio %s", upperText(r.Value), r.Status, ratioText(s.Cost, r.Value))
	case lpbound.UpperBound:
		c.line("OPT", "%s (%s), at least %s", upperText(r.Value), r.Status, lowerText(r.Bound))
	}
	if notes := notes(in, m); len(notes) > 0 {
		c.line("note", "%s", shown(strings.Join(notes, "; ")))
	}
	if m.OPT.X == nil {
		printSolution(c, "chosen", in, s.X)
		return
	}
	printSolution(c, "greedy", in, s.X)
	if m.OPT.Status == lpbound.Optimal {
		printSolution(c, "optimal", in, m.OPT.X)
	} else {
		printSolution(c, "best found", in, m.OPT.X)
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

// printRelaxation prints the value of an LP, which is a lower bound whatever its status.
func printRelaxation(c *console, label string, r lpbound.Result, cost rat.Rat) {
	switch r.Status {
	case lpbound.Optimal:
		c.line(label, "%s (%s), ratio %s", lowerText(r.Value), r.Status, ratioText(cost, r.Value))
	case lpbound.LowerBound:
		c.line(label, "%s (%s)", lowerText(r.Value), r.Status)
	}
}

// printSolution lists the elements that x takes, as the file numbers them.
func printSolution(c *console, label string, in instance.Instance, x []rat.Rat) {
	c.printf("  %-11s", label)
	none := true
	for e, copies := range x {
		if copies.IsZero() {
			continue
		}
		none = false
		c.stdout.Write(strconv.AppendInt(append(c.stdout.AvailableBuffer(), ' '), int64(e+in.Base), 10))
		if !copies.Equal(rat.Int(1)) {
			c.printf("×%v", copies)
		}
	}
	if none {
		c.printf(" nothing")
	}
	c.printf("\n")
}

// notes returns the measurement's remarks and the reader's.
func notes(in instance.Instance, m *measure.Measurement) []string {
	if note := m.Note(); note != "" {
		return append([]string{note}, in.Notes...)
	}
	return slices.Clone(in.Notes)
}
