// Package flowcover solves flow cover on k lines: paths may share edges, each edge
// has a demand, and each item supplies its weight to the edges of one stretch of one
// path. Choose items of least cost that meet every demand. With k the most paths
// through one edge, the greedy costs at most 4k times its dual after the clean-up.
package flowcover

import (
	"fmt"
	"math"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
	"pdcover/solver/internal/knapcover"
)

// Problem is a flow cover. A solution takes each item once or not at all. All
// numbers are non-negative.
//
// In a [solver.Run], System is the edge. An edge that is raised over several steps
// with the same row has one entry, at the first of them.
type Problem struct {
	Cost, Weight []rat.Rat // of each item
	Demand       []rat.Rat // of each edge
	Paths        [][]int32 // the edges of each path, in order, none twice
	Items        []Item
}

// Item covers the edges Paths[Path][From] to Paths[Path][To], both included.
type Item struct{ Path, From, To int32 }

var one = rat.Int(1)

// Kind returns "flow-cover".
func (p *Problem) Kind() string { return "flow-cover" }

// Size returns the number of items.
func (p *Problem) Size() int { return len(p.Cost) }

// Validate returns a [*solver.InvalidError] if the data is malformed.
func (p *Problem) Validate() error {
	const countCause = "it has %d entries and cost has %d; give one of each for every item"
	switch {
	case len(p.Weight) != len(p.Cost):
		return solver.Invalidf("weight", -1, countCause, len(p.Weight), len(p.Cost))
	case len(p.Items) != len(p.Cost):
		return solver.Invalidf("items", -1, countCause, len(p.Items), len(p.Cost))
	case csr.Entries(p.Paths) > maxPositions:
		return solver.Invalidf("paths", -1, "they have more than %d edges in all", maxPositions)
	}
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	if err := solver.NonNegative("weight", p.Weight); err != nil {
		return err
	}
	if err := solver.NonNegative("demand", p.Demand); err != nil {
		return err
	}
	if err := p.validatePaths(); err != nil {
		return err
	}
	for e, it := range p.Items {
		if cause := p.misplaced(it); cause != "" {
			return solver.Invalidf("items", e, "%s", cause)
		}
	}
	return nil
}

// maxPositions keeps the indices of trees over all paths within an int32.
const maxPositions = math.MaxInt32 / 4

func (p *Problem) validatePaths() error {
	if i, edge, found := csr.OutOfRange(p.Paths, len(p.Demand)); found {
		return solver.Invalidf("paths", i, "%s (demand has one entry for each edge)", csr.RangeCause("edge", edge, len(p.Demand)))
	}
	lastPath := make([]int32, len(p.Demand)) // counted from 1
	for i, path := range p.Paths {
		for _, edge := range path {
			if lastPath[edge] == int32(i+1) {
				return solver.Invalidf("paths", i, "edge %d appears twice; a path may use an edge only once, so split it there", edge)
			}
			lastPath[edge] = int32(i + 1)
		}
	}
	return nil
}

// misplaced says why an item is not a stretch of a path, or returns "".
func (p *Problem) misplaced(it Item) string {
	if it.Path < 0 || int(it.Path) >= len(p.Paths) {
		return csr.RangeCause("path", it.Path, len(p.Paths))
	}
	length := len(p.Paths[it.Path])
	for _, position := range []int32{it.From, it.To} {
		if position < 0 || int(position) >= length {
			return fmt.Sprintf("on path %d, %s (from and to are positions on the path, both included, and not edges)",
				it.Path, csr.RangeCause("position", position, length))
		}
	}
	if it.From > it.To {
		return fmt.Sprintf("from = %d lies after to = %d; swap them", it.From, it.To)
	}
	return ""
}

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Feasible checks exactly, in linear time, that x meets the demand of every edge.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.ZeroOne(x, p.Size()); err != nil {
		return err
	}
	for edge, left := range p.residuals(func(e int) bool { return !x[e].IsZero() }) {
		if left.Sign() > 0 {
			return solver.Violationf("edge %d gets %v of its demand %v", edge, p.Demand[edge].Sub(left), p.Demand[edge])
		}
	}
	return nil
}

// solvable returns a [*solver.InfeasibleError] unless all items together suffice.
func (p *Problem) solvable() error {
	for edge, left := range p.residuals(func(int) bool { return true }) {
		if left.Sign() > 0 {
			cause := fmt.Sprintf("edge %%d has the demand %v, and all its items together weigh %v", p.Demand[edge], p.Demand[edge].Sub(left))
			return &solver.InfeasibleError{Cause: cause, Indices: []int{edge}}
		}
	}
	return nil
}

// residuals returns each edge's demand less the weight of its chosen items.
func (p *Problem) residuals(chosen func(e int) bool) []rat.Rat {
	line := p.line()
	change := make([]rat.Rat, len(line.edges)+1)
	for e, it := range p.Items {
		if chosen(e) {
			s := line.span(it)
			change[s.from] = change[s.from].Add(p.Weight[e])
			change[s.to+1] = change[s.to+1].Sub(p.Weight[e])
		}
	}
	left := append([]rat.Rat(nil), p.Demand...)
	var supply rat.Rat
	for position, edge := range line.edges {
		supply = supply.Add(change[position])
		left[edge] = left[edge].Sub(supply)
	}
	return left
}

// Guarantee returns the factor 4k, where k is the most paths through one edge.
func (p *Problem) Guarantee() solver.Guarantee {
	through := make([]int32, len(p.Demand))
	k := int32(1)
	for _, path := range p.Paths {
		for _, edge := range path {
			through[edge]++
			k = max(k, through[edge])
		}
	}
	return solver.Guarantee{Factor: new(rat.Int(4 * int64(k))), Product: true}
}

// View returns one knapsack-cover system for each edge, on the items that supply it.
// All have the same priority, so edges of equal residual demand are raised together.
func (p *Problem) View() (*solver.View, error) {
	if len(p.Demand) > solver.MaxViewSize {
		return nil, fmt.Errorf("%w: the product has a system for each of %d edges, and the limit is %d",
			solver.ErrTooLarge, len(p.Demand), solver.MaxViewSize)
	}
	suppliers, err := p.suppliers()
	if err != nil {
		return nil, err
	}
	v := &solver.View{Cost: p.Cost, Product: true}
	for edge, demand := range p.Demand {
		v.Systems = append(v.Systems, knapcover.System(suppliers.At(int32(edge)), p.Weight, demand))
	}
	return v, nil
}

// maxEntries limits the pairs of an edge and an item on it that a view or a model lists.
const maxEntries = 1 << 24

// suppliers lists, for each edge, the items of positive weight that cover it.
func (p *Problem) suppliers() (csr.Lists, error) {
	entries := 0
	for _, it := range p.Items {
		entries += int(it.To-it.From) + 1
	}
	if entries > maxEntries {
		return csr.Lists{}, fmt.Errorf("%w: the items cover %d edges in all, and the limit is %d", solver.ErrTooLarge, entries, maxEntries)
	}
	return csr.Group(len(p.Demand), func(add func(edge, item int32)) {
		for e, it := range p.Items {
			if !p.Weight[e].IsZero() {
				for _, edge := range p.Paths[it.Path][it.From : it.To+1] {
					add(edge, int32(e))
				}
			}
		}
	}), nil
}
