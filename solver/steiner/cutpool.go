package steiner

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"pdcover/internal/effort"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/graph"
	"pdcover/solver/internal/maxflow"
	"pdcover/solver/internal/number"
)

// maxPooled bounds the vertices and columns of the cuts of one model, and with them the memory.
const maxPooled = 1 << 24

var errPoolFull = fmt.Errorf("%w: the cuts of the LP have more than %d entries", solver.ErrTooLarge, maxPooled)

// cutPool makes the rows of the cut LP on a graph whose vertices are all terminals. It keeps
// each cut as a set of vertices, so that the row can be made again when there are more links.
type cutPool struct {
	links   [][2]int32
	groups  [][]int32
	groupOf []int32
	cuts    [][]int32 // for the next model

	at      graph.Incidence
	ofRow   map[string][]int32 // the cut of each row of the present model
	entries int
	inside  []bool  // scratch space; all false between calls
	count   []int32 // likewise, 0 for each group
}

// newCutPool numbers the terminals of the groups in turn.
func newCutPool(groups [][]int32) cutPool {
	c := cutPool{groups: make([][]int32, len(groups)), count: make([]int32, len(groups))}
	for i, group := range groups {
		for range group {
			c.groups[i] = append(c.groups[i], int32(len(c.groupOf)))
			c.groupOf = append(c.groupOf, int32(i))
		}
	}
	c.inside = make([]bool, len(c.groupOf))
	return c
}

func (c *cutPool) remember(cut []int32) { c.cuts = append(c.cuts, cut) }

// separates reports whether a set has some but not all of a group.
func (c *cutPool) separates(cut []int32) (found bool) {
	for _, v := range cut {
		c.count[c.groupOf[v]]++
	}
	for _, v := range cut {
		group := c.groupOf[v]
		found = found || c.count[group] > 0 && int(c.count[group]) < len(c.groups[group])
		c.count[group] = 0
	}
	return found
}

// rows begins a model on the present links, and returns the rows of the cuts kept for it.
func (c *cutPool) rows(ctx context.Context) (rows []solver.Row, err error) {
	c.at = graph.NewIncidence(len(c.inside), c.links)
	c.ofRow = map[string][]int32{}
	c.entries = 0
	meter := effort.Of(ctx)
	for _, cut := range c.cuts {
		if row, fresh := c.row(cut); fresh {
			rows = append(rows, row)
		}
		if err := meter.Spend(40 * len(cut)); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// row returns the row of a cut, and whether it is new to the model.
func (c *cutPool) row(cut []int32) (row solver.Row, fresh bool) {
	for _, v := range cut {
		c.inside[v] = true
	}
	for _, v := range cut {
		for _, arc := range c.at.At(v) {
			if !c.inside[arc.To] {
				row.Cols = append(row.Cols, arc.Link)
			}
		}
	}
	for _, v := range cut {
		c.inside[v] = false
	}
	slices.Sort(row.Cols)
	row.RHS = rat.Int(1)
	key := rowKey(row.Cols)
	if _, known := c.ofRow[key]; known {
		return row, false
	}
	c.ofRow[key] = cut
	c.entries += len(cut) + len(row.Cols)
	return row, true
}

func rowKey(cols []int32) string {
	key, _ := binary.Append(nil, binary.LittleEndian, cols) // it takes any []int32
	return string(key)
}

// support returns the cuts of some rows of the present model, and keeps them for the next.
func (c *cutPool) support(rows []solver.Row) [][]int32 {
	cuts := make([][]int32, len(rows))
	for i, row := range rows {
		cuts[i] = c.ofRow[rowKey(row.Cols)]
	}
	c.cuts = slices.Concat(cuts, c.cuts)
	return cuts
}

func (c *cutPool) guess(ctx context.Context, x []float64) []solver.Row {
	capacity := make([]number.Float, len(x))
	for i, amount := range x {
		if amount > guessTolerance/float64(len(x)) {
			capacity[i] = number.Float(amount)
		}
	}
	rows, _ := violatedCuts(ctx, c, capacity, 1-2*guessTolerance) // an error shows again in separate
	return rows
}

func (c *cutPool) separate(ctx context.Context, x []rat.Rat) ([]solver.Row, error) {
	return violatedCuts(ctx, c, x, rat.Int(1))
}

// violatedCuts returns rows whose capacity is below the limit, and none only if there are none.
// It first takes all terminals as one group, which is quick, and enough unless every small cut
// that this finds separates no group.
func violatedCuts[T number.Number[T]](ctx context.Context, c *cutPool, capacity []T, limit T) (rows []solver.Row, err error) {
	flow := maxflow.New[T](len(c.inside))
	for i, ends := range c.links {
		if capacity[i].Sign() > 0 {
			flow.Add(ends[0], ends[1], capacity[i], capacity[i])
		}
	}
	doubtful := false
	take := func(cut []int32) error {
		if !c.separates(cut) {
			doubtful = true
			return nil
		}
		if 2*len(cut) > len(c.inside) {
			cut = complement(cut, len(c.inside))
		}
		if row, fresh := c.row(slices.Clone(cut)); fresh || len(rows) == 0 {
			rows = append(rows, row)
		}
		if c.entries > maxPooled {
			return errPoolFull
		}
		return effort.Of(ctx).Spend(40 * len(cut))
	}
	// A random order keeps the searches of SmallCuts short.
	all, rng := graph.Upto(len(c.inside)), rand.New(rand.NewPCG(uint64(c.entries), 0))
	rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	if err := flow.SmallCuts(ctx, all, limit, take); err != nil || len(rows) > 0 || !doubtful {
		return rows, err
	}
	for _, group := range c.groups {
		if err := flow.SmallCuts(ctx, group, limit, take); err != nil {
			return rows, err
		}
	}
	return rows, nil
}

// complement returns the numbers below n that a set lacks.
func complement(set []int32, n int) []int32 {
	all := graph.Upto(n)
	for _, v := range set {
		all[v] = graph.None
	}
	return slices.DeleteFunc(all, func(v int32) bool { return v == graph.None })
}
