// Package precedence solves knapsack cover with precedence constraints: choose an
// ideal of least cost whose weight meets every demand. An ideal is a set that holds
// all the predecessors of its elements. The greedy's cost is at most w times its
// dual, where the width w is the size of the largest antichain.
package precedence

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Problem is a knapsack cover with precedences. In a run, Raise.System is 0, and
// the row is the front of the ideal Order[:Step]: the elements outside it whose
// predecessors are all inside.
type Problem struct {
	// Cost has one entry for each element.
	Cost []rat.Rat
	// Weights has one list for each demand, with one entry for each element.
	Weights [][]rat.Rat
	Demands []rat.Rat
	// Arcs lists pairs {before, after}: after can be chosen only with before.
	Arcs [][2]int32
}

// Kind returns "precedence-knapsack".
func (p *Problem) Kind() string { return "precedence-knapsack" }

// Size returns the number of elements.
func (p *Problem) Size() int { return len(p.Cost) }

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Validate checks the numbers, the counts, and that the arcs form no cycle.
func (p *Problem) Validate() error {
	n := len(p.Cost)
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	if err := solver.NonNegative("demands", p.Demands); err != nil {
		return err
	}
	if len(p.Weights) != len(p.Demands) {
		hint := "give one list for each demand"
		if len(p.Weights) == n && n > 0 && len(p.Weights[0]) == len(p.Demands) {
			hint = "they look transposed: give one list for each demand, not for each element"
		}
		return solver.Invalidf("weights", -1, "there are %d lists but %d demands; %s", len(p.Weights), len(p.Demands), hint)
	}
	for d, weights := range p.Weights {
		if len(weights) != n {
			return solver.Invalidf("weights", d, "there are %d weights but %d costs; give one for each element", len(weights), n)
		}
		if e := slices.IndexFunc(weights, func(w rat.Rat) bool { return w.Sign() < 0 }); e >= 0 {
			return solver.Invalidf("weights", d, "the weight %v of element %d is negative; it must be 0 or more", weights[e], e)
		}
	}
	if max(n, len(p.Arcs)) > math.MaxInt32/2 {
		return solver.Invalidf("arcs", -1, "there are more than %d arcs or elements", math.MaxInt32/2)
	}
	ascending := true
	for k, arc := range p.Arcs {
		for _, e := range arc {
			if uint(e) >= uint(n) {
				return solver.Invalidf("arcs", k, "%s", csr.RangeCause("element", e, n))
			}
		}
		ascending = ascending && arc[0] < arc[1]
	}
	if ascending {
		return nil
	}
	return p.acyclic()
}

// successors returns, for each element, the heads of the arcs that leave it.
func (p *Problem) successors() csr.Lists {
	return csr.Group(len(p.Cost), func(add func(key, item int32)) {
		for _, arc := range p.Arcs {
			add(arc[0], arc[1])
		}
	})
}

// inDegrees returns the number of arcs into each element.
func (p *Problem) inDegrees() []int32 {
	degree := make([]int32, len(p.Cost))
	for _, arc := range p.Arcs {
		degree[arc[1]]++
	}
	return degree
}

// sources returns the elements that wait for nothing.
func sources(waiting []int32) []int32 {
	var free []int32
	for e, count := range waiting {
		if count == 0 {
			free = append(free, int32(e))
		}
	}
	return free
}

// topological returns the elements, each after its predecessors (Kahn). Those on or
// after a cycle are left out, and keep a positive count in waiting.
func (p *Problem) topological(next csr.Lists) (order, waiting []int32) {
	waiting = p.inDegrees()
	order = sources(waiting)
	for i := 0; i < len(order); i++ {
		for _, f := range next.At(order[i]) {
			if waiting[f]--; waiting[f] == 0 {
				order = append(order, f)
			}
		}
	}
	return order, waiting
}

// acyclic returns an error that shows a cycle, if there is one.
func (p *Problem) acyclic() error {
	order, waiting := p.topological(p.successors())
	if len(order) == len(p.Cost) {
		return nil
	}
	// Each element that is left has an arc from another, so walking back ends in a cycle.
	arcInto, e := make([]int, len(p.Cost)), int32(0)
	for k, arc := range p.Arcs {
		if waiting[arc[0]] > 0 {
			arcInto[arc[1]], e = k, arc[1]
		}
	}
	for range p.Cost {
		e = p.Arcs[arcInto[e]][0]
	}
	cycle := []int32{e}
	for f := p.Arcs[arcInto[e]][0]; f != e; f = p.Arcs[arcInto[f]][0] {
		cycle = append(cycle, f)
	}
	slices.Reverse(cycle)
	const shown = 8
	var text strings.Builder
	for _, f := range cycle[:min(len(cycle), shown)] {
		fmt.Fprintf(&text, "%d → ", f)
	}
	if len(cycle) > shown {
		text.WriteString("… → ")
	}
	return solver.Invalidf("arcs", arcInto[e], "it lies on the cycle %s%d (elements counted from 0); remove an arc, or merge these elements into one", &text, cycle[0])
}

// Feasible checks that x is an ideal that meets every demand.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.ZeroOne(x, len(p.Cost)); err != nil {
		return err
	}
	taken := make([]bool, len(x))
	for e, v := range x {
		taken[e] = !v.IsZero()
	}
	for _, arc := range p.Arcs {
		if taken[arc[1]] && !taken[arc[0]] {
			return solver.Violationf("element %d is chosen without its predecessor %d", arc[1], arc[0])
		}
	}
	for d, demand := range p.Demands {
		if got := weigh(p.Weights[d], taken); got.Less(demand) {
			return solver.Violationf("demand %d gets %v, but needs %v", d, got, demand)
		}
	}
	return nil
}

func weigh(weights []rat.Rat, taken []bool) rat.Rat {
	var sum rat.Rat
	for e, w := range weights {
		if taken[e] {
			sum = sum.Add(w)
		}
	}
	return sum
}

// spare returns, for each demand, how much of the total weight may be left out.
func (p *Problem) spare() ([]rat.Rat, error) {
	spare := make([]rat.Rat, len(p.Demands))
	for d, demand := range p.Demands {
		total := rat.Sum(p.Weights[d])
		if spare[d] = total.Sub(demand); spare[d].Sign() < 0 {
			cause := fmt.Sprintf("demand %%d is %s, but all elements together weigh %s", demand.Decimal(shownDigits), total.Decimal(shownDigits))
			return nil, &solver.InfeasibleError{Cause: cause, Indices: []int{d}}
		}
	}
	return spare, nil
}

// shownDigits is the precision of a number in a message.
const shownDigits = 20

// Natural returns the textbook LP: the demands, x_after ≤ x_before, and x ≤ 1.
func (p *Problem) Natural() (*solver.Model, error) {
	if _, err := p.spare(); err != nil {
		return nil, err
	}
	m := &solver.Model{Cost: p.Cost, Upper: slices.Repeat(rat.Ints(1), len(p.Cost))}
	for d, demand := range p.Demands {
		row := solver.Row{RHS: demand}
		for e, w := range p.Weights[d] {
			if !w.IsZero() {
				row.Cols, row.Coefs = append(row.Cols, int32(e)), append(row.Coefs, w)
			}
		}
		if !demand.IsZero() {
			m.Rows = append(m.Rows, row)
		}
	}
	signs := rat.Ints(1, -1)
	for _, arc := range p.Arcs {
		m.Rows = append(m.Rows, solver.Row{Cols: arc[:], Coefs: signs})
	}
	return m, nil
}
