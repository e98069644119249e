package solver

import (
	"cmp"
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
	// Best is the least factor proved for the instance, by the paper or by
	// docs/theory.md, and BestSource the result that proves it; among equals, the one
	// behind Bound. Best never exceeds Bound, and is nil exactly if that is.
	Best       *rat.Rat
	BestSource Source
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
	a, boolean := measure(p, s, limit)
	source := Theorem1
	if g.Product {
		source = Theorem2
	}
	switch {
	case a.Defect != nil:
		a.Bound, a.Note = nil, "not a greedy system, so neither the dual nor any bound is proved"
	case g.Product && !s.Cleaned:
		a.Bound, a.Note = nil, "no bound applies without the clean-up"
	case a.Bound == nil && g.Factor != nil:
		a.Bound, a.Note = g.Factor, g.Note
		source = g.source()
	case a.Bound == nil && a.Note == "":
		a.Note = "too large to measure a bound"
	}
	if a.Bound == nil {
		return a
	}
	// The clean-up only lowers the cost, so each of these holds with it too.
	a.offer(*a.Bound, source)
	if g.Factor != nil {
		a.offer(*g.Factor, g.source())
	}
	if boolean && a.Params.B == 2 { // with b = 1, δ < f(δ)
		a.offer(a.Params.BooleanBound(), TheoremA)
	}
	if sharpener, ok := p.(Sharpener); ok {
		a.offer(sharpener.SharperFactor())
	}
	return a
}

// measure finds the parameters and the theorem's bound. boolean says that it has the
// parameters, and that the other hypotheses of Theorem A are known to hold.
func measure(p Problem, s *Solution, limit int) (a Analysis, boolean bool) {
	trusted := s.Guarantee.Factor != nil
	if quick, ok := p.(Parameterizer); ok && !s.Guarantee.Product {
		if params, ok := quick.Params(); ok {
			return Analysis{Params: &params, Bound: new(params.SingleBound())}, false
		}
	}
	if trusted && limit == 0 {
		if p.Size() > analysisElements {
			return a, false
		}
		limit = analysisRows
	}
	v, err := p.View()
	if err != nil {
		return a, false
	}
	var reports []Report
	if !trusted {
		if reports, err = CheckEach(v); errors.Is(err, ErrTooLarge) {
			return Analysis{Unchecked: true, Note: "too large to check P1–P5, so neither the dual nor any bound is proved"}, false
		}
		a.Defect = cmp.Or(err, firstFailure(v, reports))
	}
	params, err := Characterize(v, limit)
	if err != nil {
		return a, false
	}
	a.Params = &params
	if v.Product {
		if k, ok := measureK(v, s, limit); ok {
			a.K, a.Bound = &k, new(params.ProductBound(k))
		}
		return a, false
	}
	a.Bound = new(params.SingleBound())
	if trusted {
		return a, isBoolean(v.Systems[0])
	}
	return a, a.Defect == nil && reports[0].proportional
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
