package measure

import (
	"pdcover/internal/table"
	"pdcover/lpbound"
	"pdcover/rat"
)

// Num is an exact number that may be missing, as its zero value is. Its method Get
// returns the [rat.Rat] and whether there is one, and String the cell of a CSV.
type Num = table.Num

// Text is a string that a CSV holds so that no spreadsheet evaluates it.
type Text = table.Text

// Record is a row of an instance study's CSV. A ratio is present only if both its
// parts are proved; RatioOPTLow and RatioOPTHigh enclose cost/OPT in any case.
type Record struct {
	Family    Text           `csv:"family"`
	Params    Text           `csv:"params"`
	Seed      uint64         `csv:"seed"`
	Problem   string         `csv:"problem"`
	N         Num            `csv:"n"`
	Cost      Num            `csv:"cost"`
	Dual      Num            `csv:"dual"`
	LP        Num            `csv:"lp"`
	LPStatus  lpbound.Status `csv:"lp_status"`
	OPT       Num            `csv:"opt"`
	OPTStatus lpbound.Status `csv:"opt_status"`
	Delta     Num            `csv:"delta"`
	B         Num            `csv:"b"`
	A         Num            `csv:"a"`
	K         Num            `csv:"k"`
	Bound     Num            `csv:"bound"`
	RatioDual Num            `csv:"ratio_dual"`
	RatioLP   Num            `csv:"ratio_lp"`
	RatioOPT  Num            `csv:"ratio_opt"`
	Gap       Num            `csv:"gap"` // OPT/LP
	Note      Text           `csv:"note"`

	LPNatural Num  `csv:"lp_natural"` // present only if proved
	Factor    Num  `csv:"factor"`     // the application's, from Table 1
	Cleanup   bool `csv:"cleanup"`

	// These stand at the end of a CSV, after a study's own columns. Where the bracket
	// is open, its ends are rounded outward to the digits of a CSV.
	OPTBound     Num `csv:"opt_bound" table:"last"`      // a proved lower bound on OPT
	RatioOPTLow  Num `csv:"ratio_opt_low" table:"last"`  // cost/opt
	RatioOPTHigh Num `csv:"ratio_opt_high" table:"last"` // cost/opt_bound
	BoundBest    Num `csv:"bound_best" table:"last"`     // the least factor proved for the instance
}

// Record returns the measurement as a row, for the instance that the family,
// parameters and seed rebuild.
func (m *Measurement) Record(family, params string, seed uint64) Record {
	s, a := m.Solution, m.Analysis
	lp, opt := provedValue(m.LP), provedValue(m.OPT)
	r := Record{
		Family: table.Text(family), Params: table.Text(params), Seed: seed,
		Problem: m.Problem.Kind(), N: table.OfInt(m.Problem.Size()),
		Cost: table.Of(s.Cost), Dual: table.Of(s.Dual),
		LP: table.Maybe(valueOf(m.LP)), LPStatus: m.LP.Status,
		OPT: table.Maybe(valueOf(m.OPT)), OPTStatus: m.OPT.Status,
		K: table.Maybe(a.K), Bound: table.Maybe(a.Bound),
		RatioDual: ratio(&s.Cost, &s.Dual), RatioLP: ratio(&s.Cost, lp), RatioOPT: ratio(&s.Cost, opt), Gap: ratio(opt, lp),
		LPNatural: table.Maybe(provedValue(m.Natural)), Cleanup: s.Cleaned,
	}
	r.setBracket(s.Cost, m.OPT)
	if a.Params != nil {
		r.Delta, r.B, r.A = table.Of(a.Params.Delta), table.OfInt(a.Params.B), table.OfInt(a.Params.A)
	}
	if a.Bound != nil {
		r.Factor = table.Maybe(s.Guarantee.Factor)
		if r.BoundBest = table.Maybe(a.Best).Up(); table.Less(r.Bound, r.BoundBest) {
			r.BoundBest = r.Bound
		}
	}
	r.Note = table.Text(m.Note())
	for i, result := range []lpbound.Result{m.LP, m.OPT} {
		if result.Status == lpbound.Skipped && result.Note == "" {
			r.AddNote([]string{"LP", "OPT"}[i] + ": not asked for")
		}
	}
	return r
}

// setBracket fills in what a search for the optimum says of cost/OPT. The ends of a
// closed bracket are rounded as opt and ratio_opt are, so that the cells are equal.
func (r *Record) setBracket(cost rat.Rat, opt lpbound.Result) {
	if valueOf(opt) == nil {
		return
	}
	if opt.Status == lpbound.Optimal {
		opt.Bound = opt.Value
	}
	r.OPTBound = table.Of(opt.Bound)
	r.RatioOPTLow = ratio(&cost, &opt.Value)
	r.RatioOPTHigh = ratio(&cost, &opt.Bound)
	if opt.Bound.Less(opt.Value) {
		r.OPTBound = r.OPTBound.Down()
		r.RatioOPTLow = r.RatioOPTLow.Down()
		r.RatioOPTHigh = r.RatioOPTHigh.Up()
	}
}

// AddNote appends a remark to the column note.
func (r *Record) AddNote(note string) {
	if r.Note != "" {
		r.Note += "; "
	}
	r.Note += table.Text(note)
}

// ratio returns x/y, with 0/0 = 1. It is missing if a part is, or if only y is 0.
func ratio(x, y *rat.Rat) table.Num {
	switch {
	case x == nil || y == nil || y.IsZero() && !x.IsZero():
		return table.Num{}
	case y.IsZero():
		return table.OfInt(1)
	}
	return table.Of(x.Quo(*y))
}
