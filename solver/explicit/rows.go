package explicit

import (
	"slices"
	"sync"

	"pdcover/rat"
	"pdcover/solver"
)

// Rows is a system given as a list of inequalities over n elements, in any order.
// A missing empty row has rank 0, and a row that repeats an earlier one changes
// nothing. The zero value has no elements.
//
// Rows is a [solver.Lister]. It accepts any list, so that [solver.Check] can say
// what is wrong with it. Where P3 fails and a largest row is not unique, it takes
// the one of largest rank, as the algorithm of the paper's Section 1 does.
//
// Once all rows are added, it is safe for concurrent use.
type Rows struct {
	n     int
	rows  []row
	usual []rat.Rat // each column's first positive coefficient

	mu      sync.Mutex // guards the two below, which are built on first use
	catalog *catalog
	fastest solver.System
}

type row struct {
	set   solver.Set
	rank  rat.Rat
	coefs []rat.Rat // dense; nil if every coefficient is the column's usual one
}

// NewRows returns an empty list of rows over n elements.
func NewRows(n int) *Rows { return &Rows{n: max(n, 0)} }

// Add appends the row a·x ≥ r. It does not keep a, which has a coefficient of 0
// or more for each element.
func (rs *Rows) Add(a []rat.Rat, r rat.Rat) error {
	if len(a) != rs.n {
		return solver.Invalidf("rows", len(rs.rows), "a has %d coefficients, but there are %d costs; give one for each element, 0 included", len(a), rs.n)
	}
	var buffer [64]int32
	support, size := slices.Grow(buffer[:0], len(a))[:len(a)], 0
	for e := range a {
		sign := a[e].Sign()
		if sign < 0 {
			return solver.Invalidf("rows", len(rs.rows), "a[%d] = %v is negative; it must be 0 or more", e, a[e])
		}
		support[size] = int32(e)
		size += sign // a branch on it could not be predicted
	}
	support = support[:size]
	if rs.usual == nil {
		rs.usual = make([]rat.Rat, rs.n)
	}
	added := row{set: solver.SetOf(support...), rank: r}
	for _, e := range support {
		if rs.usual[e].IsZero() {
			rs.usual[e] = a[e]
		} else if added.coefs == nil && !rs.usual[e].Equal(a[e]) {
			added.coefs = slices.Clone(a)
		}
	}
	if len(rs.rows) == cap(rs.rows) {
		rs.rows = slices.Grow(rs.rows, len(rs.rows)) // append alone would copy a long list five times over
	}
	rs.rows, rs.catalog, rs.fastest = append(rs.rows, added), nil, nil
	return nil
}

// Len returns the number of rows that were added.
func (rs *Rows) Len() int { return len(rs.rows) }

// Row returns the i-th row that was added, for 0 ≤ i < Len.
func (rs *Rows) Row(i int) (a []rat.Rat, r rat.Rat) {
	a = make([]rat.Rat, rs.n)
	for e := range rs.rows[i].set.All() {
		a[e] = rs.coef(&rs.rows[i], e)
	}
	return a, rs.rows[i].rank
}

func (rs *Rows) coef(r *row, e int) rat.Rat {
	if r.coefs == nil {
		return rs.usual[e]
	}
	return r.coefs[e]
}

// Top returns the largest row.
func (rs *Rows) Top() solver.Set { return rs.indexed().top }

// Rank returns r(S).
func (rs *Rows) Rank(s solver.Set) rat.Rat { return rs.indexed().Rank(s) }

// Coef returns a_{S,e}.
func (rs *Rows) Coef(s solver.Set, e int) rat.Rat { return rs.indexed().Coef(s, e) }

// Phi returns the largest row inside S ∖ {e}.
func (rs *Rows) Phi(s solver.Set, e int) solver.Set { return rs.indexed().Phi(s, e) }

// List returns the distinct rows, the empty one included.
func (rs *Rows) List() []solver.Row { return rs.indexed().List() }

func (rs *Rows) indexed() *catalog {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	return rs.indexedLocked()
}

func (rs *Rows) indexedLocked() *catalog {
	if rs.catalog == nil {
		rs.catalog = newCatalog(rs)
	}
	return rs.catalog
}

// system returns the rows as the fastest kind of system that they are.
func (rs *Rows) system() solver.System {
	if rs == nil {
		return solver.Symmetric{}
	}
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if rs.fastest != nil {
		return rs.fastest
	}
	if sym := rs.asSymmetric(); sym != nil {
		rs.fastest = *sym
	} else {
		rs.fastest = rs.indexedLocked()
	}
	return rs.fastest
}
