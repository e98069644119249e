package claims

import (
	"cmp"
	"slices"

	"pdcover/generators/sample"
	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/polymatroid"
)

// Size orders instances by how hard they are to read: by elements, then systems,
// then rows or terms, then the total of the numbers.
type Size [4]int64

// Elements returns the number of elements.
func (s Size) Elements() int { return int(s[0]) }

func (s Size) less(t Size) bool { return slices.Compare(s[:], t[:]) < 0 }

// Budgets of one shrinking. The random instances and their counterexamples stay far
// below them; a large known instance would take minutes.
const (
	maxShrunkElements = 6
	maxShrinkTrials   = 10_000
)

// shrink returns an instance that still fails, and from which no single step leads
// to a smaller one that does. The steps remove an element, a system or a row, or
// make numbers smaller. Only listed systems and sums of terms can be shrunk.
func shrink(p solver.Problem, fails func(solver.Problem) bool) solver.Problem {
	trials := 0
	for progress := p.Size() <= maxShrunkElements; progress && trials < maxShrinkTrials; {
		progress = false
		size := sizeOf(p)
		for next := range simpler(p) {
			if !sizeOf(next).less(size) {
				continue
			}
			if trials++; fails(next) {
				p, progress = next, true
				break
			}
		}
	}
	return p
}

// form is a problem as tables of numbers, and the way back. A term of a rank
// function is a row with coefficients 1 on its set.
type form struct {
	sample.Instance
	terms bool
}

func formOf(p solver.Problem) (form, bool) {
	poly, ok := p.(*polymatroid.Problem)
	if !ok {
		in, ok := sample.Of(p)
		return form{Instance: in}, ok
	}
	f := form{sample.Instance{Cost: poly.Cost, Product: true}, true}
	for _, rank := range poly.Ranks {
		terms, ok := rank.(polymatroid.Terms)
		if !ok {
			return form{}, false
		}
		var t sample.Table
		for _, term := range terms {
			row := sample.Row{A: make([]rat.Rat, len(poly.Cost)), R: term.Value}
			for _, e := range term.Set {
				row.A[e] = one
			}
			t.Rows = append(t.Rows, row)
		}
		f.Tables = append(f.Tables, t)
	}
	return f, true
}

// problem also sorts the rows, largest first, as a reader meets them in a run.
func (f form) problem() (solver.Problem, error) {
	for _, t := range f.Tables {
		slices.SortStableFunc(t.Rows, func(p, q sample.Row) int {
			return cmp.Or(q.Support().Len()-p.Support().Len(), slices.CompareFunc(q.A, p.A, rat.Rat.Cmp))
		})
	}
	if !f.terms {
		return f.Problem()
	}
	p := &polymatroid.Problem{Cost: f.Cost}
	for _, t := range f.Tables {
		var terms polymatroid.Terms
		for _, row := range t.Rows {
			term := polymatroid.Term{Value: row.R}
			for e := range row.Support().All() {
				term.Set = append(term.Set, int32(e))
			}
			terms = append(terms, term)
		}
		p.Ranks = append(p.Ranks, terms)
	}
	return p, nil
}

// Weights of a number in a [Size], beside twice its magnitude.
const (
	fractionWeight = 4       // for each unit of a denominator past 1
	zeroCostWeight = 40      // a cost of 0 makes a reader suspect a degenerate case
	hugeWeight     = 1 << 40 // in all, of any number that would have more
)

func weight(v rat.Rat) int64 {
	num, den, ok := v.Frac64()
	if num = max(num, -num); !ok || num > hugeWeight || den > hugeWeight {
		return hugeWeight
	}
	return min(2*num+fractionWeight*(den-1)+int64(oneIf(v.Sign() < 0)), hugeWeight)
}

func sizeOf(p solver.Problem) Size {
	size := Size{int64(p.Size())}
	f, _ := formOf(p)
	for i, v := range numbers(f.Instance) {
		if size[3] += weight(*v); i < len(f.Cost) && v.IsZero() {
			size[3] += zeroCostWeight
		}
	}
	for _, t := range f.Tables {
		size[1]++
		size[2] += int64(len(t.Rows))
		size[3] += int64(t.Priority)
	}
	return size
}

// numbers points at each cost, coefficient and rank.
func numbers(in sample.Instance) []*rat.Rat {
	var list []*rat.Rat
	for e := range in.Cost {
		list = append(list, &in.Cost[e])
	}
	for _, t := range in.Tables {
		for i := range t.Rows {
			list = append(list, &t.Rows[i].R)
			for e := range t.Rows[i].A {
				list = append(list, &t.Rows[i].A[e])
			}
		}
	}
	return list
}
