package lpbound

// A bound from blocks of rows, by Lagrangian decomposition (Guignard and Kim, 1987).
// Split the rows into blocks, and the cost of each column among the blocks that use it.
// A solution covers each block, so it costs at least the sum of the blocks' integer
// optima under their shares of the costs.
//
// With shares in proportion to what the LP's multipliers charge, that sum is at least
// the LP. It is much more where the rows are linked only locally, as along a line: the
// gaps of all blocks close at once, where the tree must close each below every other.
// The source goes on to improve the shares; here the blocks grow instead.

import (
	"cmp"
	"context"
	"math"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
)

const (
	// firstBlock is the number of fractional columns in a block of the first round, and
	// blockGrowth the factor from one round to the next.
	firstBlock, blockGrowth = 30, 1.7
	// blockWork limits the search of a block, for each fractional column.
	blockWork = effort.PerSecond / 1000
	// roundShare is the most that one round takes of a limit.
	roundShare = 0.5
	// shareUnits is the denominator of a share. Shares are rounded down.
	shareUnits = 1 << 12
	// maxShared is the part of the fractional columns that may lie in several blocks.
	// With more, the blocks are hardly stronger than the LP.
	maxShared = 0.75
)

// block is some rows of the pool, and their columns.
type block struct {
	rows, columns []int32
	charge        []float64 // on each of the columns, by these rows
}

// boundByBlocks raises the floor by blocks of the given size, and tries the union of
// their solutions. It reports whether larger blocks promise more.
func (s *search) boundByBlocks(ctx context.Context, size int) (promising bool, _ error) {
	blocks, charge := s.partition(size)
	if err := s.spend(ctx, 4*(s.poolEntries+len(charge))); err != nil || blocks == nil {
		return false, err
	}
	phase, cancel := effort.Share(ctx, roundShare)
	defer cancel()
	var sum rat.Rat
	union := make([]float64, len(charge))
	unfinished := 0
	for k, b := range blocks {
		model, cutoff := s.blockModel(b, charge)
		// Most blocks need far less than the average, so each may take several times that.
		const generosity = 4
		turn, cancel := effort.Share(phase, generosity/float64(len(blocks)-k+generosity-1))
		found, finished, err := s.solveNested(turn, model, cutoff, blockWork*size)
		if cancel(); err != nil || phase.Err() != nil && k < len(blocks)-1 {
			return false, cmp.Or(err, ctx.Err())
		}
		if sum = sum.Add(found.Bound); !finished {
			unfinished++
		}
		for place, j := range b.columns {
			if found.X != nil {
				union[j] = max(union[j], found.X[place].Float64())
			} else {
				union[j] = max(union[j], s.best.x[j].Float64())
			}
		}
	}
	promising = s.openBound().Less(sum) && 2*unfinished < len(blocks)
	s.floor = rat.Max(s.floor, sum)
	s.report(ctx)
	return promising, s.repair(ctx, union, s.guide)
}

// partition grows blocks breadth first, along the columns that the guide uses, and
// returns them with the whole charge on each column. It returns nil if there is one
// block, or if they share too much.
func (s *search) partition(size int) (blocks []block, charge []float64) {
	columns := s.columns()
	placed := make([]bool, len(s.pool))
	lastBlock := make([]int, len(columns)) // that followed each column, counted from 1
	fractional, shared := 0, 0
	var rows []int32
	count := 0
	take := func(i int32) {
		if !placed[i] && s.matters(i) {
			placed[i] = true
			rows = append(rows, i)
		}
	}
	for seed := range int32(len(s.pool)) {
		next := len(rows)
		for take(seed); next < len(rows); next++ {
			for _, j := range s.pool[rows[next]].float.Cols {
				if s.guide[j] < inUse || lastBlock[j] > len(blocks) {
					continue
				}
				if math.Abs(s.guide[j]-math.Round(s.guide[j])) > inUse {
					if count++; lastBlock[j] == 0 {
						fractional++
					} else {
						shared++
					}
				}
				if lastBlock[j] = len(blocks) + 1; count <= size {
					for _, e := range columns[j] {
						take(e.row)
					}
				}
			}
		}
		if count >= size || int(seed) == len(s.pool)-1 && len(rows) > 0 {
			blocks = append(blocks, block{rows: rows})
			rows = nil
			count = 0
		}
	}
	if len(blocks) < 2 || float64(shared) > maxShared*float64(fractional) {
		return nil, nil
	}
	return blocks, s.charge(blocks)
}

// charge lists the columns of each block with their charges, and returns their sums.
func (s *search) charge(blocks []block) []float64 {
	// Every row charges a little, so that a column on which no multiplier bears is shared too.
	const least = 1e-6
	total := make([]float64, len(s.guide))
	place := make([]int, len(s.guide)) // counted from 1
	for k := range blocks {
		b := &blocks[k]
		for _, i := range b.rows {
			p := &s.pool[i]
			for c, j := range p.float.Cols {
				if place[j] == 0 {
					b.columns = append(b.columns, j)
					b.charge = append(b.charge, 0)
					place[j] = len(b.columns)
				}
				b.charge[place[j]-1] += float64(max(p.multiplier, least) * p.float.Coefs[c])
			}
		}
		for c, j := range b.columns {
			total[j] += b.charge[c]
			place[j] = 0
		}
	}
	return total
}

// blockModel returns a block's program, and what the best solution costs in it.
//
// Rounding can make the ratios of a column sum to 1 and a few units in the last place,
// far less than one of shareUnits, so the rounded shares never exceed the whole.
func (s *search) blockModel(b block, charge []float64) (model *solver.Model, cost rat.Rat) {
	rows := make([]solver.Row, len(b.rows))
	for k, i := range b.rows {
		rows[k] = s.pool[i].exact
	}
	model = s.restricted(rows, nil, b.columns)
	for c, j := range b.columns {
		var units int64
		if ratio := b.charge[c] / charge[j]; ratio > 0 && ratio <= 1 {
			units = int64(ratio * shareUnits)
		}
		model.Cost[c] = model.Cost[c].Mul(rat.Frac(units, shareUnits))
		cost = cost.Add(model.Cost[c].Mul(s.best.x[j]))
	}
	return model, cost
}
