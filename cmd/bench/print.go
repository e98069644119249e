package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strconv"

	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
)

// Significant digits of a fraction. JSON has enough to pin down a float64.
const (
	plainDigits = 12
	ratioDigits = 6
	jsonDigits  = 17
)

// decimal writes an integer in full, and rounds any other number.
func decimal(x rat.Rat, digits int) string {
	if x.IsInt() {
		return x.String()
	}
	return x.Decimal(digits)
}

// ratioText returns cost/lower, with 0/0 = 1.
func ratioText(cost, lower rat.Rat) string {
	switch {
	case cost.Equal(lower):
		return "1"
	case lower.IsZero():
		return "unbounded"
	}
	return cost.Quo(lower).Decimal(ratioDigits)
}

// heading names an instance and counts its elements.
func heading(in instance.Instance, elements int) string {
	noun := "elements"
	if elements == 1 {
		noun = "element"
	}
	return fmt.Sprintf("%s: %s, %d %s", shown(in.Name), in.Problem.Kind(), elements, noun)
}

func printPlain(c *console, in instance.Instance, m *measure.Measurement) {
	s, a := m.Solution, m.Analysis
	line := func(label, format string, args ...any) { c.printf("  %-12s%s\n", label, fmt.Sprintf(format, args...)) }
	c.printf("%s\n", heading(in, in.Problem.Size()))
	lower := "lower bound"
	if a.Defect != nil || a.Unchecked {
		lower = "unproved dual"
	}
	line("cost", "%s, %s %s, ratio %s", decimal(s.Cost, plainDigits), lower, decimal(s.Dual, plainDigits), ratioText(s.Cost, s.Dual))
	switch p := a.Params; {
	case a.Bound == nil:
	case a.K != nil && p.Binary && p.IntegerRanks:
		line("bound", "%v (k = %v, binary truncation)", decimal(*a.Bound, plainDigits), *a.K)
	case a.K != nil:
		line("bound", "%v (k(δ+1) with k = %v, δ = %v)", decimal(*a.Bound, plainDigits), *a.K, p.Delta)
	case p != nil && !s.Guarantee.Product:
		line("bound", "%v (bδ+a with δ = %v, b = %d, a = %d)", decimal(*a.Bound, plainDigits), p.Delta, p.B, p.A)
	default:
		line("bound", "%v (the application's factor)", decimal(*a.Bound, plainDigits))
	}
	for i, r := range []lpbound.Result{m.LP, m.Natural, m.OPT} {
		label := []string{"LP", "textbook LP", "OPT"}[i]
		switch r.Status {
		case lpbound.Optimal:
			line(label, "%s (%s), ratio %s", decimal(r.Value, plainDigits), r.Status, ratioText(s.Cost, r.Value))
		case lpbound.UpperBound:
			line(label, "%s (%s), at least %s", decimal(r.Value, plainDigits), r.Status, decimal(r.Bound, plainDigits))
		case lpbound.LowerBound:
			line(label, "%s (%s)", decimal(r.Value, plainDigits), r.Status)
		}
	}
	if note := fullNote(in, m); note != "" {
		line("note", "%s", shown(note))
	}
	c.printf("  %-11s", "chosen")
	none := true
	for e, copies := range s.X {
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

// fullNote joins the reader's remarks and the measurement's.
func fullNote(in instance.Instance, m *measure.Measurement) string {
	note := m.Note()
	for _, remark := range in.Notes {
		if note != "" {
			note += "; "
		}
		note += remark
	}
	return note
}

// printJSON writes the object by hand, because x may have millions of entries,
// each an integer of any size.
func printJSON(w *bufio.Writer, in instance.Instance, m *measure.Measurement) {
	text := func(key, value string) {
		quoted, _ := json.Marshal(value) // a string always marshals
		fmt.Fprintf(w, `"%s":%s,`, key, quoted)
	}
	var exact []byte
	number := func(key string, x *rat.Rat) {
		if x != nil {
			fmt.Fprintf(w, `"%s":%s,`, key, decimal(*x, jsonDigits))
			exact = fmt.Appendf(exact, `,"%s":"%v"`, key, *x)
		}
	}
	result := func(key string, r lpbound.Result) {
		if r.Status != lpbound.Skipped {
			number(key, &r.Value)
		}
		if r.Status != lpbound.Skipped || r.Note != "" {
			text(key+"_status", string(r.Status))
		}
	}
	s, a := m.Solution, m.Analysis
	w.WriteByte('{')
	text("instance", in.Name)
	text("problem", in.Problem.Kind())
	number("cost", &s.Cost)
	number("dual", &s.Dual)
	number("bound", a.Bound)
	if p := a.Params; p != nil {
		number("delta", &p.Delta)
		number("b", new(rat.Int(int64(p.B))))
		number("a", new(rat.Int(int64(p.A))))
	}
	number("k", a.K)
	result("lp", m.LP)
	if m.Natural.Status == lpbound.Optimal {
		number("lp_natural", &m.Natural.Value)
	}
	result("opt", m.OPT)
	if m.OPT.Status == lpbound.UpperBound {
		number("opt_bound", &m.OPT.Bound)
	}
	if note := fullNote(in, m); note != "" {
		text("note", note)
	}
	if s.Run.Exact {
		fmt.Fprintf(w, `"exact":{%s},`, exact[1:])
	}
	w.WriteString(`"x":[`)
	for e, copies := range s.X {
		if e > 0 {
			w.WriteByte(',')
		}
		digits, _ := copies.AppendText(w.AvailableBuffer())
		w.Write(digits)
	}
	w.WriteString("]}\n")
}
