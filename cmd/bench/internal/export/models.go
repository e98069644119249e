package export

import (
	"errors"
	"fmt"

	"pdcover/solver"
)

// Limits of the truncated LP. They admit every system on 18 elements, and keep
// the listing of the rows, or its refusal, small and quick.
const (
	maxElements = solver.MaxViewSize
	maxRowsLog  = 18
	maxRows     = 1 << maxRowsLog
	maxEntries  = 1 << 23 // rows times the elements of their system
)

var errTooLarge = fmt.Errorf("%w: the limits are %d elements, %d rows, and %d for rows times elements",
	solver.ErrTooLarge, maxElements, maxRows, maxEntries)

// integerModel returns a model with all its rows and the problem's optimum.
func integerModel(p solver.Problem) (m *solver.Model, err error) {
	switch q := p.(type) {
	case solver.Compacter:
		m, err = q.Compact()
	case solver.Relaxer:
		m, err = q.Natural()
	default:
		var v *solver.View
		if v, err = p.View(); err == nil {
			m, err = solver.OriginalModel(v)
		}
	}
	if err == nil && m.Separate != nil {
		return nil, errors.New("the problem has no model that lists all its rows")
	}
	return m, err
}

// truncatedModel returns the truncation of the problem's view, with every row of
// positive rank.
func truncatedModel(p solver.Problem) (*solver.Model, error) {
	if p.Size() > maxElements {
		return nil, errTooLarge
	}
	v, err := p.View()
	if err != nil {
		return nil, err
	}
	sets := make([][]solver.Set, len(v.Systems))
	rows, entries := maxRows, maxEntries // that are left
	least, leastEntries := 0, 0
	for _, sys := range v.Systems {
		n := leastRows(sys)
		if least, leastEntries = least+n, leastEntries+n*sys.Top().Len(); least > maxRows || leastEntries > maxEntries {
			return nil, errTooLarge
		}
	}
	for u, sys := range v.Systems {
		width := max(1, sys.Top().Len())
		sets[u], err = solver.PositiveRows(sys, max(1, min(rows, entries/width)))
		rows, entries = rows-len(sets[u]), entries-len(sets[u])*width
		if err != nil || rows < 0 || entries < 0 {
			return nil, errTooLarge
		}
	}
	m := &solver.Model{Cost: v.Cost, Decode: v.Decode}
	for u, sys := range v.Systems {
		for _, s := range sets[u] {
			m.Rows = append(m.Rows, solver.TruncatedRow(sys, s))
		}
	}
	return m, nil
}

// leastRows spots most oversized Boolean systems without listing them. By P1, a row
// of positive rank that lacks d elements lies under 2ᵈ such rows.
func leastRows(sys solver.System) int {
	if _, ok := sys.(solver.Boolean); !ok || sys.Rank(sys.Top()).Sign() <= 0 {
		return 0
	}
	s, depth := sys.Top(), 0
	for e := range s.All() {
		if t := s.Without(e); sys.Rank(t).Sign() > 0 {
			if s, depth = t, depth+1; depth > maxRowsLog {
				break
			}
		}
	}
	return 1 << depth
}
