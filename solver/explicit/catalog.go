package explicit

import (
	"slices"
	"sync"

	"pdcover/rat"
	"pdcover/solver"
)

// catalog answers the oracles of a finished list of rows.
type catalog struct {
	owner     *Rows
	distinct  []*row
	bySupport map[solver.Set]*row // of rows that share a support, the one of largest rank
	top       solver.Set

	inside sync.Map // cache of largestIn
	list   func() []solver.Row
}

func newCatalog(rs *Rows) *catalog {
	c := &catalog{owner: rs, bySupport: make(map[solver.Set]*row, len(rs.rows)+1)}
	c.distinct = make([]*row, 0, len(rs.rows)+1)
	clashes := map[string]bool{}
	var all solver.Set
	for i := range rs.rows {
		r := &rs.rows[i]
		held := c.bySupport[r.set]
		if held != nil {
			clashes[c.spell(held)] = true
			text := c.spell(r)
			if clashes[text] {
				continue
			}
			clashes[text] = true
		}
		if held == nil || held.rank.Less(r.rank) {
			c.bySupport[r.set] = r
		}
		c.distinct, all = append(c.distinct, r), all.Union(r.set)
	}
	if c.bySupport[solver.Set{}] == nil {
		empty := &row{}
		c.bySupport[empty.set], c.distinct = empty, append(c.distinct, empty)
	}
	c.top = c.largestIn(all)
	c.list = sync.OnceValue(c.inequalities)
	return c
}

// spell returns a text that only equal rows share.
func (c *catalog) spell(r *row) string {
	text, _ := r.rank.AppendText([]byte(r.set.String()))
	for e := range r.set.All() {
		text, _ = c.owner.coef(r, e).AppendText(append(text, ' '))
	}
	return string(text)
}

// largestIn returns the largest row inside s or, if there is none, the one of
// largest rank among the maximal rows inside s.
func (c *catalog) largestIn(s solver.Set) solver.Set {
	if c.bySupport[s] != nil {
		return s
	}
	if known, ok := c.inside.Load(s); ok {
		return known.(solver.Set)
	}
	inner := slices.DeleteFunc(slices.Clone(c.distinct), func(r *row) bool { return !r.set.SubsetOf(s) })
	var union solver.Set
	for _, r := range inner {
		union = union.Union(r.set)
	}
	if c.bySupport[union] == nil {
		// Climb from the row of largest rank to a maximal one above it.
		slices.SortStableFunc(inner, func(p, q *row) int { return q.rank.Cmp(p.rank) })
		union = inner[0].set
		for _, r := range inner {
			if union.SubsetOf(r.set) {
				union = r.set
			}
		}
	}
	c.inside.Store(s, union)
	return union
}

func (c *catalog) inequalities() []solver.Row {
	list := make([]solver.Row, len(c.distinct))
	for i, r := range c.distinct {
		size := r.set.Len()
		list[i] = solver.Row{Cols: make([]int32, 0, size), Coefs: make([]rat.Rat, 0, size), RHS: r.rank}
		for e := range r.set.All() {
			list[i].Cols = append(list[i].Cols, int32(e))
			list[i].Coefs = append(list[i].Coefs, c.owner.coef(r, e))
		}
	}
	return list
}

func (c *catalog) Top() solver.Set                    { return c.top }
func (c *catalog) Phi(s solver.Set, e int) solver.Set { return c.largestIn(s.Without(e)) }
func (c *catalog) List() []solver.Row                 { return c.list() }

func (c *catalog) Rank(s solver.Set) rat.Rat {
	if r := c.bySupport[s]; r != nil {
		return r.rank
	}
	return rat.Rat{}
}

func (c *catalog) Coef(s solver.Set, e int) rat.Rat {
	if r := c.bySupport[s]; r != nil && s.Has(e) {
		return c.owner.coef(r, e)
	}
	return rat.Rat{}
}
