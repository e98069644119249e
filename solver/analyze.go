package solver

import (
	"errors"
	"slices"

	"pdcover/rat"
)

// Budgets of [Analyze] for a problem that has a factor to fall back on. They keep
// it to milliseconds, and depend on the instance alone.
const (
	analysisRows     = 1 << 12
	analysisElements = 256
)

// Analysis says what is proved about a solution.
type Analysis struct {
	Params *Params  // nil if the instance is too large to measure them
	K      *rat.Rat // the witness ratio of a product's run, if measured
	// Bound satisfies cost ≤ Bound·dual. It is the theorem's factor for the
	// measured parameters, or else the application's. It is nil if none applies.
	Bound *rat.Rat
	// Defect is set if the system breaks one of P1–P5, and wraps the [*Failure].
	// The dual is then not a proved lower bound.
	Defect error
	// Unchecked says that P1–P5 were neither known nor small enough to check, so
	// the dual is not a proved lower bound either.
	Unchecked bool
	// Note says why Bound is missing or is not the measured one.
	Note string
}

// Analyze measures δ, b, a and k for a solution that [Solve] returned for p,
// listing at most limit rows. A limit of 0 means a few thousand if the
// application has a factor of its own, and [MaxRows] if not; in that case it also
// checks P1–P5.
func Analyze(p Problem, s *Solution, limit int) Analysis {
	if p == nil || s == nil || s.Run == nil {
		return Analysis{Unchecked: true, Note: "there is no solution to analyse"}
	}
	g := s.Guarantee
	a := measure(p, s, limit)
	switch {
	case a.Defect != nil:
		a.Bound, a.Note = nil, "not a greedy system, so neither the dual nor any bound is proved"
	case g.Product && !s.Cleaned:
		a.Bound, a.Note = nil, "no bound applies without the clean-up"
	case a.Bound == nil && g.Factor != nil:
		a.Bound, a.Note = g.Factor, g.Note
	case a.Bound == nil && a.Note == "":
		a.Note = "too large to measure a bound"
	}
	return a
}

func measure(p Problem, s *Solution, limit int) (a Analysis) {
	trusted := s.Guarantee.Factor != nil
	if quick, ok := p.(Parameterizer); ok && !s.Guarantee.Product {
		if params, ok := quick.Params(); ok {
			return Analysis{Params: &params, Bound: new(params.SingleBound())}
		}
	}
	if trusted && limit == 0 {
		if p.Size() > analysisElements {
			return a
		}
		limit = analysisRows
	}
	v, err := p.View()
	if err != nil {
		return a
	}
	if !trusted {
		if err := CheckView(v); errors.Is(err, ErrTooLarge) {
			return Analysis{Unchecked: true, Note: "too large to check P1–P5, so neither the dual nor any bound is proved"}
		} else if err != nil {
			a.Defect = err
		}
	}
	params, err := Characterize(v, limit)
	if err != nil {
		return a
	}
	a.Params = &params
	if !v.Product {
		a.Bound = new(params.SingleBound())
	} else if k, ok := measureK(v, s, limit); ok {
		a.K, a.Bound = &k, new(params.ProductBound(k))
	}
	return a
}

// measureK repeats the run on the view, because k counts every step, and an
// application's own run may merge steps or drop those with y = 0.
func measureK(v *View, s *Solution, limit int) (rat.Rat, bool) {
	if !s.Cleaned || !s.Run.Exact {
		return rat.Rat{}, false
	}
	run, err := Greedy(v)
	if err != nil {
		return rat.Rat{}, false
	}
	x := Cleanup(v, run)
	decoded := x
	if v.Decode != nil {
		decoded = v.Decode(x)
	}
	if !run.Dual.Equal(s.Dual) || !slices.EqualFunc(decoded, s.X, rat.Rat.Equal) {
		return rat.Rat{}, false
	}
	k, err := WitnessRatio(v, run, x, limit)
	return k, err == nil
}
