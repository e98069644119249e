package climb

import (
	"fmt"
	"slices"

	"pdcover/internal/suggest"
	"pdcover/rat"
	"pdcover/solver"
)

// Size says which instances of a space to search: those with N elements whose
// parameters are at most the ones given. A space ignores those it does not list.
type Size struct {
	N     int
	Delta int  // δ, or the size of a set
	Half  bool // adds 1/2 to δ, in a space that has Halves
	K     int  // k, or the number of ranks, lines, or the width
	A     int  // 1 allows negative ranks
}

// Space is a set of instances that genomes can spell.
type Space struct {
	Name string
	// Params names the fields of Size, other than N, that the space uses.
	Params []string
	// MaxN keeps an evaluation to milliseconds. So does MaxNForOPT, if it is not 0, in a
	// search for cost/OPT.
	MaxN, MaxNForOPT int
	// Halves says that δ may be a multiple of 1/2.
	Halves bool
	// Bound returns the proven factor for the whole space.
	Bound func(Size) int

	layout func(Size) layout
	// build returns nil if the genes spell no instance. An element may have more
	// values than the layout asked for.
	build func(size Size, cost []rat.Rat, elements [][]int, shared []int) solver.Problem
	// measured, if set, returns the run's own bound, and whether it is in the space.
	measured func(size Size, v *solver.View, run *solver.Run, x []rat.Rat) (rat.Rat, bool)
	// renumber, if set, mends the values that name elements, before element e is dropped.
	renumber func(elements [][]int, shared []int, e int)
	// sharedByValue says that shared gene v describes the value v of the elements' genes.
	sharedByValue bool
	// forRivals, if set, spells the same instances for a black box. The order of the
	// members or vertices, which is nothing to the greedy, may matter to it.
	forRivals *Space
}

// Spaces returns every space.
func Spaces() []Space { return slices.Concat(applicationSpaces, []Space{programSpace}, systemSpaces) }

// Lookup returns the named space. Its error suggests the nearest name.
func Lookup(name string) (Space, error) {
	var names []string
	for _, s := range Spaces() {
		if s.Name == name {
			return s, nil
		}
		names = append(names, s.Name)
	}
	return Space{}, suggest.Unknown("search space", name, names)
}

// The largest parameters that a space takes.
const (
	maxDelta = 16
	maxK     = 4
)

// Validate returns an error if the goal's size is out of its space's range.
func (g Goal) Validate() error {
	s, size := g.Space, g.Size
	if g.Algorithm != nil && (g.Objective != CostOverOPT || g.Cleanup) {
		return fmt.Errorf("%s: objective and cleanup belong to the paper's greedy; any other algorithm is searched for cost/OPT", g.Algorithm.Name())
	}
	if g.Objective == CostOverOPT && s.MaxNForOPT > 0 && size.N > s.MaxNForOPT && size.N <= s.MaxN {
		return fmt.Errorf("%s: n=%d: optima are quick to prove only up to n=%d; objective=%s takes n up to %d",
			s.Name, size.N, s.MaxNForOPT, CostOverDual, s.MaxN)
	}
	if size.Half && (!s.Halves || size.Delta == maxDelta) {
		return fmt.Errorf("%s: delta=%d.5: it must be a whole number here", s.Name, size.Delta)
	}
	for _, c := range []struct {
		name          string
		value, lo, hi int
	}{{"n", size.N, 2, s.MaxN}, {"delta", size.Delta, 1, maxDelta}, {"k", size.K, 1, maxK}, {"a", size.A, 0, 1}} {
		if (c.name == "n" || slices.Contains(s.Params, c.name)) && (c.value < c.lo || c.value > c.hi) {
			return fmt.Errorf("%s: %s=%d: it must lie between %d and %d", s.Name, c.name, c.value, c.lo, c.hi)
		}
	}
	return nil
}

// bound returns the factor that is proved for a run, and whether the instance is
// in the space.
func (s Space) bound(size Size, p solver.Problem, v *solver.View, run *solver.Run, x []rat.Rat) (rat.Rat, bool) {
	if s.measured != nil {
		return s.measured(size, v, run, x)
	}
	whole := rat.Int(int64(s.Bound(size)))
	if factor := p.Guarantee().Factor; factor != nil {
		return *factor, !whole.Less(*factor)
	}
	return whole, true
}

func number(n int) rat.Rat { return rat.Int(int64(n)) }

// column returns the i-th value of each element.
func column(elements [][]int, i int) []rat.Rat {
	out := make([]rat.Rat, len(elements))
	for e, values := range elements {
		out[e] = number(values[i])
	}
	return out
}

func genes(count int, g gene) []gene { return slices.Repeat([]gene{g}, count) }

// pairs reads values two at a time, and drops the pairs of equal ones.
func pairs(values []int) [][2]int {
	var out [][2]int
	for pair := range slices.Chunk(values, 2) {
		if pair[0] != pair[1] {
			out = append(out, [2]int(pair))
		}
	}
	return out
}
