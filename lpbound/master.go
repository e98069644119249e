package lpbound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"pdcover/internal/effort"
	"pdcover/lpbound/internal/exact"
	"pdcover/lpbound/internal/lp"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// violation is how far a scaled row must be violated to count in floating
	// point. It is well above the engines' own tolerances, so that a row once
	// added is not found again; smaller violations are left to the exact check.
	violation = 1e-7
	// spareRows is how many rows beyond a multiple of the columns are carried along
	// without question. So few cost less than a round of generation.
	spareRows = 100
	// maxIdle is the number of solves for which a row may be slack and stay active.
	maxIdle = 4
	// convertWork is about the work of taking a rational to floating point.
	convertWork = 12
)

// master is the restricted program of row generation: the active rows, exactly
// and as floating-point images, out of a pool of all the rows seen.
type master struct {
	model *solver.Model
	// tighten, if set, replaces each row on its way into the pool.
	tighten func(solver.Row) solver.Row
	// strengthen, if set, returns cuts that x violates and no integer point does.
	strengthen func(ctx context.Context, x []float64) []solver.Row

	pool   []pooled
	active []int32 // the pool index of each row of the programs
	exact  exact.Program
	float  lp.Program
	basis  lp.Basis

	costExponent int // float.Cost is exact.Cost divided by this power of two
	bounder      lp.Bounder
	seenIn       []int // for each column, the last row checked that had it
	checked      int

	generated   map[uint64]bool // a fingerprint of each row that was not listed
	covering    bool            // no row so far has a negative coefficient
	poolEntries int
	spent       int // the work told to the meter here
}

type pooled struct {
	exact solver.Row
	float lp.Row
	slot  int32 // in the programs, or −1
	idle  int32
	// multiplier is the row's in the last optimum or estimate that had it.
	multiplier float64
	pinned     bool // it was found exactly, so floating point may not see it again
}

// newMaster checks a model and returns its master, without rows.
func newMaster(model *solver.Model) (*master, error) {
	if model == nil {
		return nil, errors.New("the model is nil")
	}
	n := len(model.Cost)
	if model.Upper != nil && len(model.Upper) != n || model.Continuous != nil && len(model.Continuous) != n {
		return nil, fmt.Errorf("the model has %d costs, and another number of bounds or of continuous marks", n)
	}
	if err := solver.NonNegative("cost", model.Cost); err != nil {
		return nil, err
	}
	if !admits(model) {
		return nil, errMemory
	}
	m := &master{model: model, seenIn: make([]int, n), generated: map[uint64]bool{}, covering: true}
	m.exact = exact.Program{Cost: model.Cost, Lower: make([]rat.Rat, n), Upper: make([]rat.Rat, n)}
	m.float = lp.Program{Lower: make([]float64, n), Upper: make([]float64, n)}
	m.float.Cost, m.costExponent = scaleCosts(model.Cost)
	for j := range n {
		upper := rat.Int(-1)
		if model.Upper != nil {
			upper = model.Upper[j]
		}
		if !upper.IsInt() {
			return nil, solver.Invalidf("upper", j, "%v is not an integer", upper)
		}
		m.setBounds(j, rat.Rat{}, upper)
	}
	return m, nil
}

// spend tells the meter of some work.
func (m *master) spend(ctx context.Context, work int) error {
	m.spent += work
	return effort.Of(ctx).Spend(work)
}

// spendPasses spends the work of some passes over the active rows and the columns.
func (m *master) spendPasses(ctx context.Context, passes int) error {
	return m.spend(ctx, passes*m.float.Entries()/lp.EntriesPerUnit)
}

func (m *master) setBounds(j int, lower, upper rat.Rat) {
	m.exact.Lower[j], m.exact.Upper[j] = lower, upper
	m.float.Lower[j] = lowerImage(lower)
	m.float.Upper[j] = upperImage(upper)
}

// maxActive is the longest list of rows that is active from the start.
func maxActive(columns int) int { return 2*columns + spareRows }

// start pools the model's rows. Of a long list only the first become active.
func (m *master) start(ctx context.Context) error {
	n := len(m.model.Cost)
	rows := m.model.Rows
	if len(rows) > maxActive(n) {
		rows = rows[:n]
	}
	if err := m.spend(ctx, convertWork*n); err != nil {
		return err
	}
	m.pool = make([]pooled, 0, len(m.model.Rows))
	for i, row := range m.model.Rows {
		p, err := m.prepare(ctx, row)
		if err != nil {
			return err
		}
		if m.store(p); i < len(rows) {
			m.activate(i)
		}
	}
	return nil
}

// prepare checks a row of the model and makes its image.
func (m *master) prepare(ctx context.Context, row solver.Row) (pooled, error) {
	if row.Coefs != nil && len(row.Coefs) != len(row.Cols) {
		return pooled{}, fmt.Errorf("a row of the model has %d columns and %d coefficients", len(row.Cols), len(row.Coefs))
	}
	m.checked++
	for _, j := range row.Cols {
		if j < 0 || int(j) >= len(m.seenIn) || m.seenIn[j] == m.checked {
			return pooled{}, fmt.Errorf("a row of the model has column %d twice, or the model has no such column", j)
		}
		m.seenIn[j] = m.checked
	}
	if m.tighten != nil {
		row = m.tighten(row)
	}
	return pooled{exact: row, float: scaleRow(row), slot: -1}, m.spend(ctx, convertWork*(2+len(row.Coefs))+2*len(row.Cols))
}

func (m *master) store(p pooled) {
	m.pool = append(m.pool, p)
	m.poolEntries += len(p.float.Cols)
	m.covering = m.covering && !slices.ContainsFunc(p.exact.Coefs, func(a rat.Rat) bool { return a.Sign() < 0 })
}

// full reports whether the pool has outgrown its memory.
func (m *master) full() bool { return !fits(len(m.model.Cost), len(m.pool), m.poolEntries) }

func (m *master) activate(i int) {
	p := &m.pool[i]
	p.slot = int32(len(m.active))
	p.idle = 0
	m.active = append(m.active, int32(i))
	m.exact.Rows = append(m.exact.Rows, p.exact)
	m.float.Rows = append(m.float.Rows, p.float)
}

// add pools and activates a generated row. It copies the row, which may lie in
// the model's scratch space.
func (m *master) add(p pooled) {
	p.exact.Cols = slices.Clone(p.exact.Cols)
	p.exact.Coefs = slices.Clone(p.exact.Coefs)
	p.float.Cols = p.exact.Cols
	m.generated[fingerprint(p.float)] = true
	m.store(p)
	m.activate(len(m.pool) - 1)
}

// fingerprint is a hash of a row that does not depend on the order of its columns.
func fingerprint(row lp.Row) uint64 {
	const odd = 0x9e3779b97f4a7c15 // 2⁶⁴ divided by the golden ratio
	sum := math.Float64bits(row.RHS)
	for k, j := range row.Cols {
		high, low := bits.Mul64(uint64(j+1)*odd, math.Float64bits(row.Coefs[k])^odd)
		sum += high ^ low
	}
	return sum
}

// retire ages the rows that are slack in the basis and, once they are many,
// returns the old ones to the pool.
func (m *master) retire() {
	old := 0
	for _, slot := range m.basis.Rows {
		m.pool[m.active[slot]].idle = -1
	}
	for _, i := range m.active {
		p := &m.pool[i]
		if p.idle++; p.idle > maxIdle && !p.pinned {
			old++
		}
	}
	if old < spareRows/4+len(m.basis.Rows)/4 {
		return
	}
	tight := m.poolIndices(m.basis.Rows)
	active := m.active
	m.active, m.exact.Rows, m.float.Rows = active[:0], m.exact.Rows[:0], m.float.Rows[:0]
	for _, i := range active {
		p := &m.pool[i]
		if p.slot = -1; p.idle <= maxIdle || p.pinned {
			idle := p.idle
			m.activate(int(i))
			p.idle = idle
		}
	}
	m.basis.Rows = m.slots(tight)
}

func (m *master) poolIndices(slots []int32) []int32 {
	indices := make([]int32, len(slots))
	for k, slot := range slots {
		indices[k] = m.active[slot]
	}
	return indices
}

// slots returns where the programs have the given rows, activating any they lack.
func (m *master) slots(indices []int32) []int32 {
	slots := make([]int32, len(indices))
	for k, i := range indices {
		if m.pool[i].slot < 0 {
			m.activate(int(i))
		}
		slots[k] = m.pool[i].slot
	}
	return slots
}

// shortfall returns how far x violates a row, relative to its scale.
func shortfall(row lp.Row, x []float64) float64 {
	return -row.Slack(x) / max(1, math.Abs(row.RHS))
}

// satisfies reports whether x seems to be feasible for the active rows.
func (m *master) satisfies(x []float64) bool {
	return !slices.ContainsFunc(m.float.Rows, func(row lp.Row) bool { return !(shortfall(row, x) < violation/2) })
}

// recall activates the pooled rows that x violates most, and reports whether
// there were any.
func (m *master) recall(x []float64) bool {
	type candidate struct {
		index int
		depth float64
	}
	var found []candidate
	for i := range m.pool {
		if p := &m.pool[i]; p.slot < 0 {
			if v := shortfall(p.float, x); v > violation {
				var norm float64
				for _, a := range p.float.Coefs {
					norm += float64(a * a)
				}
				found = append(found, candidate{i, v * v / norm})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.depth, a.depth) })
	for _, c := range found[:min(len(found), len(x)+spareRows/4)] {
		m.activate(c.index)
	}
	return len(found) > 0
}
