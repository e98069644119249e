package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"

	"pdcover/lpbound"
	"pdcover/rat"
)

// object writes a JSON object by hand, because a list may have millions of entries,
// each an integer of any size.
type object struct {
	w       *bufio.Writer
	started bool
	exact   []string // the numbers so far, as the fields of "exact"
}

func (o *object) key(key string) {
	if o.started {
		o.w.WriteByte(',')
	} else {
		o.w.WriteByte('{')
	}
	o.started = true
	fmt.Fprintf(o.w, `"%s":`, key)
}

func (o *object) text(key, value string) {
	o.key(key)
	o.quote(value)
}

func (o *object) quote(text string) {
	quoted, _ := json.Marshal(text) // a string always marshals
	o.w.Write(quoted)
}

func (o *object) number(key string, x rat.Rat) {
	o.key(key)
	o.w.WriteString(jsonNumber(x))
	o.exact = append(o.exact, fmt.Sprintf(`"%s":"%v"`, key, x))
}

// known writes a number unless it is nil.
func (o *object) known(key string, x *rat.Rat) {
	if x != nil {
		o.number(key, *x)
	}
}

func (o *object) list(key string, n int, entry func(i int)) {
	o.key(key)
	o.w.WriteByte('[')
	for i := range n {
		if i > 0 {
			o.w.WriteByte(',')
		}
		entry(i)
	}
	o.w.WriteByte(']')
}

func (o *object) solution(key string, x []rat.Rat) {
	o.list(key, len(x), func(e int) { o.w.Write(appendJSONNumber(o.w.AvailableBuffer(), x[e])) })
}

func printJSON(w *bufio.Writer, r *result) {
	in, s := r.in, r.Solution
	o := &object{w: w}
	o.text("instance", in.Name)
	o.text("problem", in.Problem.Kind())
	o.text("format", in.Format)
	o.text("algorithm", r.algorithm)
	o.text("status", string(r.outcome.Status))
	if r.answered() {
		o.number("cost", value(in, s.Cost))
	}
	o.number("dual", value(in, s.Dual))
	writeFactors(o, r)
	writeOptima(o, r)
	writeOwnTerms(o, r)
	if notes := append(r.notes(), in.Warnings...); len(notes) > 0 {
		o.text("note", strings.Join(notes, "; "))
	}
	if s.Run.Exact {
		o.key("exact")
		fmt.Fprintf(w, "{%s}", strings.Join(o.exact, ","))
	}
	if r.answered() {
		o.solution("x", in.FileX(s.X))
	}
	if r.OPT.X != nil {
		o.solution("opt_x", in.FileX(r.OPT.X))
	}
	if in.Names != nil {
		o.list("names", len(in.Names), func(e int) { o.quote(in.Names[e]) })
	}
	if r.steps != nil {
		writeTrace(o, r)
	}
	w.WriteString("}\n")
}

func writeFactors(o *object, r *result) {
	if r.rival {
		o.known("factor", r.outcome.Factor)
		return
	}
	a := r.Analysis
	o.known("bound", a.Bound)
	o.known("bound_best", a.Best)
	if p := a.Params; p != nil {
		o.number("delta", p.Delta)
		o.number("b", rat.Int(int64(p.B)))
		o.number("a", rat.Int(int64(p.A)))
	}
	o.known("k", a.K)
}

func writeOptima(o *object, r *result) {
	withStatus := func(key string, found lpbound.Result) {
		if found.Status != lpbound.Skipped {
			o.number(key, value(r.in, found.Value))
		}
		if found.Status != lpbound.Skipped || found.Note != "" {
			o.text(key+"_status", string(found.Status))
		}
	}
	withStatus("lp", r.LP)
	if r.Natural.Status == lpbound.Optimal {
		o.number("lp_natural", value(r.in, r.Natural.Value))
	}
	withStatus("opt", r.OPT)
	if r.OPT.Status == lpbound.UpperBound {
		o.number("opt_bound", value(r.in, r.OPT.Bound))
	}
}

// writeOwnTerms writes what turns the cover's values into the file's own objective.
func writeOwnTerms(o *object, r *result) {
	if in := r.in; in.Maximize {
		if r.answered() {
			o.number("packed", in.Value(r.Solution.Cost))
		}
		if r.OPT.X != nil {
			o.number("opt_packed", in.Value(r.OPT.Value))
		}
	} else if !in.Offset.IsZero() {
		o.number("offset", in.Offset)
	}
}
