package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"pdcover/instance"
	"pdcover/lpbound"
	"pdcover/measure"
	"pdcover/rat"
)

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
			fmt.Fprintf(w, `"%s":%s,`, key, jsonNumber(*x))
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
	text("format", in.Format)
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
	if note := strings.Join(append(notes(in, m), in.Warnings...), "; "); note != "" {
		text("note", note)
	}
	if s.Run.Exact {
		fmt.Fprintf(w, `"exact":{%s},`, exact[1:])
	}
	writeSolution(w, "x", s.X)
	if m.OPT.X != nil {
		w.WriteByte(',')
		writeSolution(w, "opt_x", m.OPT.X)
	}
	w.WriteString("}\n")
}

func writeSolution(w *bufio.Writer, key string, x []rat.Rat) {
	fmt.Fprintf(w, `"%s":[`, key)
	for e, copies := range x {
		if e > 0 {
			w.WriteByte(',')
		}
		digits, _ := copies.AppendText(w.AvailableBuffer())
		w.Write(digits)
	}
	w.WriteByte(']')
}
