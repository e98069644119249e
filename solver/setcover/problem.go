// Package setcover solves weighted set cover, the paper's subset cover: choose
// sets of least total cost whose union is the ground set. The greedy's cost is at
// most max|Tⱼ| times its dual.
//
// The sets are the problem's elements in the sense of package solver. To keep the
// two apart, this documentation calls an element of the ground set a member.
//
// [HittingSet], [VertexCover] and [DominatingSet] state those problems as set covers.
package setcover

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/internal/csr"
)

// Problem is a weighted set cover. In a run, Raise.System is 0.
type Problem struct {
	// Cost has one entry for each set.
	Cost []rat.Rat
	// Sets lists the members of each set, in any order. Repeats count once.
	Sets [][]int32
	// Elements is the size of the ground set, whose members are 0 to Elements−1.
	Elements int
}

// Kind returns "set-cover".
func (p *Problem) Kind() string { return "set-cover" }

// Size returns the number of sets.
func (p *Problem) Size() int { return len(p.Cost) }

// Objective returns the cost of x.
func (p *Problem) Objective(x []rat.Rat) rat.Rat { return rat.Dot(p.Cost, x) }

// Validate checks the costs, and that every member lies in the ground set.
func (p *Problem) Validate() error {
	switch {
	case p.Elements < 0:
		return solver.Invalidf("elements", -1, "%d is negative; it is the size of the ground set", p.Elements)
	case len(p.Sets) != len(p.Cost):
		hint := "give one cost for each set"
		if len(p.Sets) == p.Elements {
			hint = "the lists look transposed: give the elements of each set, not the sets of each element"
		}
		return solver.Invalidf("sets", -1, "there are %d sets but %d costs; %s", len(p.Sets), len(p.Cost), hint)
	case csr.Entries(p.Sets) > math.MaxInt32:
		return solver.Invalidf("sets", -1, "the sets have more than %d entries in all", math.MaxInt32)
	}
	if err := solver.NonNegative("cost", p.Cost); err != nil {
		return err
	}
	if j, i, found := csr.OutOfRange(p.Sets, p.Elements); found {
		return solver.Invalidf("sets", j, "%s", csr.RangeCause("element", i, p.Elements))
	}
	return nil
}

// Feasible checks that the sets with x > 0 cover the ground set.
func (p *Problem) Feasible(x []rat.Rat) error {
	if err := solver.Integral(x, len(p.Cost)); err != nil {
		return err
	}
	if count, first := p.uncovered(func(j int) bool { return !x[j].IsZero() }); count > 0 {
		return solver.Violationf("element %d is not covered", first[0])
	}
	return nil
}

// shownMembers is how many of the members that no set holds an error names.
const shownMembers = 5

// uncovered returns how many members lie in no chosen set, and the first few of them.
// Its memory follows the sets, since Elements may be far larger than they can cover.
func (p *Problem) uncovered(chosen func(j int) bool) (count int, first []int) {
	covered := make([]bool, min(p.Elements, csr.Entries(p.Sets)+shownMembers))
	var beyond []int32
	for j, set := range p.Sets {
		if !chosen(j) {
			continue
		}
		for _, i := range set {
			if int(i) < len(covered) {
				covered[i] = true
			} else {
				beyond = append(beyond, i)
			}
		}
	}
	slices.Sort(beyond)
	count = p.Elements - len(covered) - len(slices.Compact(beyond))
	for i, held := range covered {
		if !held {
			if count++; len(first) < shownMembers {
				first = append(first, i)
			}
		}
	}
	return count, first
}

// coverable returns a [*solver.InfeasibleError] if a member is in no set.
func (p *Problem) coverable() error {
	count, first := p.uncovered(func(int) bool { return true })
	switch count {
	case 0:
		return nil
	case 1:
		return &solver.InfeasibleError{Cause: "element %d is in no set", Indices: first}
	}
	cause := strconv.Itoa(count) + " elements are in no set: %d" + strings.Repeat(", %d", len(first)-1)
	if count > len(first) {
		cause += ", …"
	}
	return &solver.InfeasibleError{Cause: cause, Indices: first}
}

// distinct returns the sets without repeated members. It first makes sure that
// arrays over the ground set are no larger than the input.
func (p *Problem) distinct() ([][]int32, error) {
	if p.Elements > csr.Entries(p.Sets) {
		return nil, p.coverable()
	}
	return csr.Distinct(p.Sets), nil
}

// Guarantee returns the size of the largest set as the factor.
func (p *Problem) Guarantee() solver.Guarantee {
	return solver.Guarantee{Factor: new(rat.Int(int64(largest(csr.Distinct(p.Sets)))))}
}

// largest returns the length of the longest list, and at least 1.
func largest(sets [][]int32) int {
	size := 1
	for _, set := range sets {
		size = max(size, len(set))
	}
	return size
}

// View returns the paper's system on the Boolean lattice: a_{S,j} = |Tⱼ|, and r(S)
// counts the members that the sets outside S leave uncovered. Empty sets are
// outside its support.
func (p *Problem) View() (*solver.View, error) {
	sets := csr.Distinct(p.Sets)
	var support []int
	for j, set := range sets {
		if len(set) > 0 {
			support = append(support, j)
		}
	}
	// Members are renumbered densely, so that no memory follows Elements.
	members := slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
	owners := csr.Group(len(members), func(add func(key, item int32)) {
		for j, set := range sets {
			for _, i := range set {
				k, _ := slices.BinarySearch(members, i)
				add(int32(k), int32(j))
			}
		}
	}).Slices()
	rank := func(s solver.Set) rat.Rat {
		uncovered := p.Elements
		for _, list := range owners {
			if slices.ContainsFunc(list, func(j int32) bool { return !s.Has(int(j)) }) {
				uncovered--
			}
		}
		return rat.Int(int64(uncovered))
	}
	size := func(_ solver.Set, j int) rat.Rat { return rat.Int(int64(len(sets[j]))) }
	system := solver.Boolean{Support: solver.SetOf(support...), R: rank, A: size}
	return &solver.View{Cost: p.Cost, Systems: []solver.System{system}}, nil
}

// Natural returns the textbook LP, with one row for each member. Its polyhedron is
// that of the truncated LP: see [Problem.Truncated].
func (p *Problem) Natural() (*solver.Model, error) {
	if err := p.coverable(); err != nil {
		return nil, err
	}
	m := &solver.Model{Cost: p.Cost, Rows: make([]solver.Row, p.Elements)}
	for i, owners := range csr.Transpose(csr.Distinct(p.Sets), p.Elements).Slices() {
		m.Rows[i] = solver.Row{Cols: owners, RHS: rat.Int(1)}
	}
	return m, nil
}

// indicator returns the x that takes the listed sets.
func (p *Problem) indicator(chosen []int32) []rat.Rat {
	x := make([]rat.Rat, len(p.Cost))
	for _, j := range chosen {
		x[j] = rat.Int(1)
	}
	return x
}
