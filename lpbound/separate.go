package lpbound

import (
	"context"
	"errors"
	"math"
	"slices"

	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

// grid is the denominator of a rounded point: fine enough to show a violation,
// and coarse enough to keep a separation routine's sums in machine words.
const grid = 1 << 30

// guessWork is the least that a call of a model's routines is taken to cost, for each
// column. Those that do more than pass over the instance spend the rest themselves.
const guessWork = 20

// cut activates rows that x clearly violates, and reports whether it found any.
// It looks in the pool, then asks the model's heuristic, and then, if thorough
// is set, asks the exact routine about a rounded x. Finding none proves nothing.
func (m *master) cut(ctx context.Context, x []float64, thorough bool) (bool, error) {
	if err := m.spend(ctx, (m.poolEntries+len(m.pool))/lp.EntriesPerUnit); err != nil {
		return false, err
	}
	if m.recall(x) {
		return true, nil
	}
	if m.full() {
		return false, nil
	}
	before := len(m.active)
	inside := m.clamp(x)
	if m.model.Guess != nil && m.spend(ctx, guessWork*len(x)) == nil {
		if err := m.addViolated(ctx, m.model.Guess(ctx, inside), x); err != nil {
			return false, err
		}
	}
	if m.strengthen != nil {
		if err := m.addViolated(ctx, m.strengthen(ctx, inside), x); err != nil {
			return false, err
		}
	}
	if len(m.active) == before && thorough && m.model.Separate != nil {
		rows, err := m.separate(ctx, roundUp(inside))
		if err != nil {
			return false, err
		}
		if err := m.addViolated(ctx, rows, x); err != nil {
			return false, err
		}
	}
	return len(m.active) > before, ctx.Err()
}

// separate calls the model's exact routine.
func (m *master) separate(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
	if err := m.spend(ctx, guessWork*len(x)+exact.Work(x...)*len(m.basis.Columns)); err != nil {
		return nil, err
	}
	return m.model.Separate(ctx, x)
}

func (m *master) addViolated(ctx context.Context, rows []solver.Row, x []float64) error {
	for _, row := range rows {
		p, err := m.prepare(ctx, row)
		if err != nil {
			return err
		}
		// An estimate may violate rows that are active already.
		if shortfall(p.float, x) > violation && !m.generated[fingerprint(p.float)] {
			m.add(p)
		}
	}
	return nil
}

// clamp returns a copy of x within its bounds, which an engine's point may miss
// by its tolerance.
func (m *master) clamp(x []float64) []float64 {
	inside := make([]float64, len(x))
	for j, v := range x {
		if inside[j] = m.float.Lower[j]; v > inside[j] {
			inside[j] = min(v, m.float.Upper[j], math.MaxFloat64/grid)
		}
	}
	return inside
}

// roundUp returns x on the grid. Rounding up keeps tight covering rows
// satisfied; a value within rounding noise of a grid point stays there.
func roundUp(x []float64) []rat.Rat {
	const noise = 0.01
	rounded := make([]rat.Rat, len(x))
	for j, v := range x {
		rounded[j], _ = rat.FromFloat(math.Ceil(float64(v*grid)-noise) / grid)
	}
	return rounded
}

// cutExactly activates rows that x violates, however slightly, and returns false
// only if it satisfies every row that is not active.
func (m *master) cutExactly(ctx context.Context, x []rat.Rat) (bool, error) {
	before := len(m.active)
	image := floats(x)
	for i := 0; i < len(m.pool) && len(m.active) < before+len(x)+spareRows; i++ {
		p := &m.pool[i]
		if p.slot >= 0 {
			continue
		}
		if !p.holds(x, image) {
			p.pinned = !(shortfall(p.float, image) > violation)
			m.activate(i)
		}
		if err := m.spend(ctx, len(p.float.Cols)); err != nil {
			return false, err
		}
	}
	if len(m.active) > before || m.model.Separate == nil {
		return len(m.active) > before, nil
	}
	rows, err := m.separate(ctx, slices.Clone(x))
	if err != nil || len(rows) == 0 {
		return false, err
	}
	if m.full() {
		return false, errMemory
	}
	for _, row := range rows {
		p, err := m.prepare(ctx, row)
		if err != nil {
			return false, err
		}
		if visible := shortfall(p.float, image) > violation; visible || !p.holds(x, image) {
			p.pinned = !visible
			m.add(p)
		}
	}
	if len(m.active) == before {
		return false, errors.New("the model's separation routine returned only rows that are satisfied")
	}
	return true, nil
}

// holds reports exactly whether x ≥ 0 satisfies the row. Its image decides where
// the slack exceeds all that rounding can do.
func (p *pooled) holds(x []rat.Rat, image []float64) bool {
	sum := -p.float.RHS
	size := math.Abs(p.float.RHS)
	reach := 1.0
	for k, j := range p.float.Cols {
		term := float64(p.float.Coefs[k] * image[j])
		sum = sum + term
		size = size + math.Abs(term)
		reach = reach + image[j]
	}
	// Each operation errs by a relative 2⁻⁵³, and each number's image by lp.Tiny.
	if margin := float64(float64(len(p.float.Cols)+4)*0x1p-52*size) + float64(2*lp.Tiny*reach); math.Abs(sum) > margin {
		return sum > 0
	}
	return !p.exact.Activity(x).Less(p.exact.RHS)
}
