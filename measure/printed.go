package measure

import (
	"pdcover/rat"
	"pdcover/solver"
)

// The paper's own forms of δ, which docs/paper.md compares with the δ of
// [solver.Characterize]. Both functions list every row.

// BetaGamma returns the quantities of Lemma 11: the largest a_{E,e}/a_{S,e}, and the
// largest a_{S,e}/(r(S) − r(φ_e(S))). γ leaves out the differences of 0, as
// Application 3 needs it to, and is 0 if there are no others. The error wraps
// [solver.ErrTooLarge] past limit rows, as for [solver.Rows].
func BetaGamma(sys solver.System, limit int) (beta, gamma rat.Rat, err error) {
	rows, err := solver.Rows(sys, limit)
	beta = rat.Int(1)
	for _, row := range rows {
		for e := range row.All() {
			a := sys.Coef(row, e)
			beta = rat.Max(beta, sys.Coef(sys.Top(), e).Quo(a))
			if difference := sys.Rank(row).Sub(sys.Rank(sys.Phi(row, e))); difference.Sign() > 0 {
				gamma = rat.Max(gamma, a.Quo(difference))
			}
		}
	}
	return beta, gamma, err
}

// PrintedDelta returns δ of a product system as Section 3 prints it, with the rows
// (U,∅) in the numerator. Those have no elements, so what remains is the
// definition's other case, 1. The error wraps [solver.ErrTooLarge] if a system has
// more than limit rows, as for [solver.PositiveRows].
func PrintedDelta(v *solver.View, limit int) (rat.Rat, error) {
	numerator := make([]rat.Rat, len(v.Cost))
	for _, sys := range v.Systems {
		for e := range numerator {
			numerator[e] = rat.Max(numerator[e], solver.Truncated(sys, solver.Set{}, e))
		}
	}
	delta := rat.Int(1)
	for _, sys := range v.Systems {
		rows, err := solver.PositiveRows(sys, limit)
		if err != nil {
			return rat.Rat{}, err
		}
		for _, row := range rows {
			for e := range row.All() {
				a := solver.Truncated(sys, row, e)
				if !a.IsZero() && (sys.Rank(sys.Phi(row, e)).Sign() >= 0 || a.Equal(sys.Coef(row, e))) {
					delta = rat.Max(delta, numerator[e].Quo(a))
				}
			}
		}
	}
	return delta, nil
}
