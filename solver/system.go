package solver

import "pdcover/rat"

// System is a covering system (A, r) given by oracles (Section 2 of the paper).
// A row is named by its support S, the elements not yet chosen. The methods are
// only called with rows: Top and whatever Phi returns.
type System interface {
	// Top returns the largest row. It holds every element that has a positive
	// coefficient anywhere, and no other.
	Top() Set
	// Rank returns the right-hand side r(S).
	Rank(s Set) rat.Rat
	// Coef returns the coefficient a_{S,e}, which is positive, for e in S.
	Coef(s Set, e int) rat.Rat
	// Phi returns φ_e(S), the largest row inside S that lacks e, for e in S.
	Phi(s Set, e int) Set
}

// Boolean is a [System] whose rows are all subsets of Support.
type Boolean struct {
	Support Set
	R       func(s Set) rat.Rat        // the rank; nil means 0
	A       func(s Set, e int) rat.Rat // the coefficient; nil means 1
}

// Top returns the support.
func (b Boolean) Top() Set { return b.Support }

// Phi returns S ∖ {e}.
func (b Boolean) Phi(s Set, e int) Set { return s.Without(e) }

// Rank returns R(s).
func (b Boolean) Rank(s Set) rat.Rat {
	if b.R == nil {
		return rat.Rat{}
	}
	return b.R(s)
}

// Coef returns A(s, e).
func (b Boolean) Coef(s Set, e int) rat.Rat {
	if b.A == nil {
		return rat.Int(1)
	}
	return b.A(s, e)
}

// Lister is a [System] that is given as a list of inequalities. The list is what
// [Check], [Feasible] and [Cleanup] examine, so it need not be a lattice.
type Lister interface {
	System
	// List returns the inequalities, one with empty support among them. The
	// caller must not modify them.
	List() []Row
}

// Drop returns r(S)⁺ − r(φ_e(S))⁺, the share of row S that falls to e in S.
func Drop(sys System, s Set, e int) rat.Rat {
	return sys.Rank(s).Pos().Sub(sys.Rank(sys.Phi(s, e)).Pos())
}

// Truncated returns the coefficient a′_{S,e} = min(a_{S,e}, r(S)⁺ − r(φ_e(S))⁺)
// of Definition 1, and 0 for e outside S. Where P1 fails the difference can be
// negative; the coefficient is then 0.
func Truncated(sys System, s Set, e int) rat.Rat {
	if !s.Has(e) {
		return rat.Rat{}
	}
	return rat.Min(sys.Coef(s, e), Drop(sys, s, e)).Pos()
}

// View is a problem in the paper's terms: costs, and one greedy system or a
// product of several (Section 3).
type View struct {
	Cost []rat.Rat
	// Systems holds one system for each member U of 𝒰, with Top() = U. A system
	// sees only S ∩ U, so its rank cannot depend on elements outside U.
	Systems []System
	// Product selects the revised algorithm and Theorem 2. Without it there is
	// exactly one system, and Theorem 1 applies.
	Product bool
	// Priority orders systems of equal rank, given the unchosen elements: the
	// highest are raised. Nil makes all equal.
	Priority func(system int, unchosen Set) int
	// Decode turns a vector over the view's elements into the problem's x. It is
	// nil where the two have the same elements.
	Decode func(x []rat.Rat) []rat.Rat
}

// Validate returns an [*InvalidError] if the view's parts do not fit together.
func (v *View) Validate() error {
	if v == nil {
		return Invalidf("systems", -1, "there is no view")
	}
	if !v.Product && len(v.Systems) != 1 {
		return Invalidf("systems", -1, "there are %d, but only a product may have other than one", len(v.Systems))
	}
	all := FullSet(len(v.Cost))
	for u, sys := range v.Systems {
		if sys == nil {
			return Invalidf("systems", u, "it is missing")
		}
		if !sys.Top().SubsetOf(all) {
			return Invalidf("systems", u, "it has elements beyond the %d that have a cost", len(v.Cost))
		}
	}
	return NonNegative("cost", v.Cost)
}
