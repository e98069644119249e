package audit

import (
	"iter"
	"slices"

	"pdcover/internal/sample"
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

// shrink returns an instance that still fails, and from which no single step leads
// to a smaller one that does. The steps remove an element, a system or a row, or
// make numbers smaller. Only listed systems and sums of terms can be shrunk.
func shrink(p solver.Problem, fails func(solver.Problem) bool) solver.Problem {
	for progress := true; progress; {
		progress = false
		size := sizeOf(p)
		for next := range simpler(p) {
			if sizeOf(next).less(size) && fails(next) {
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

func (f form) problem() (solver.Problem, error) {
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

func sizeOf(p solver.Problem) Size {
	size := Size{int64(p.Size())}
	f, _ := formOf(p)
	for _, v := range numbers(f.Instance) {
		// A fraction is harder to read than a small integer, and a sign than none.
		const fractionPenalty, beyondWords = 4, 1 << 40
		num, den, ok := v.Frac64()
		if weight := 2*max(num, -num) + fractionPenalty*(den-1) - min(int64(v.Sign()), 0); ok && den < beyondWords && 0 <= weight && weight < beyondWords {
			size[3] += weight
		} else {
			size[3] += beyondWords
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

// edit changes a copy of an instance.
type edit func(in *sample.Instance)

// simpler yields the problems one step away from p, boldest step first.
func simpler(p solver.Problem) iter.Seq[solver.Problem] {
	return func(yield func(solver.Problem) bool) {
		f, ok := formOf(p)
		if !ok {
			return
		}
		for _, change := range slices.Concat(removals(f.Instance), rescalings(f.Instance), reductions(f.Instance)) {
			next := form{f.Clone(), f.terms}
			change(&next.Instance)
			if q, err := next.problem(); err == nil && !yield(q) {
				return
			}
		}
	}
}

func removals(in sample.Instance) []edit {
	var edits []edit
	for e := range in.Cost {
		if len(in.Cost) > 1 {
			edits = append(edits, withoutElement(e, false, false), withoutElement(e, true, false), withoutElement(e, true, true))
		}
	}
	for u, t := range in.Tables {
		if len(in.Tables) > 1 {
			edits = append(edits, func(in *sample.Instance) { in.Tables = slices.Delete(in.Tables, u, u+1) })
		}
		edits = append(edits, func(in *sample.Instance) { in.Tables[u].Priority = 0 })
		for i := range t.Rows {
			edits = append(edits, func(in *sample.Instance) { in.Tables[u].Rows = slices.Delete(in.Tables[u].Rows, i, i+1) })
		}
	}
	return edits
}

// withoutElement removes a column. The rows that had the element go too, unless keep
// is set; where two rows then share a support, preferKept says which one stays.
func withoutElement(e int, keep, preferKept bool) edit {
	return func(in *sample.Instance) {
		in.Cost = slices.Delete(in.Cost, e, e+1)
		for u, t := range in.Tables {
			var rows []sample.Row
			for _, row := range t.Rows {
				had := row.A[e].Sign() > 0
				if had && !keep {
					continue
				}
				row.A = slices.Delete(row.A, e, e+1)
				twin := slices.IndexFunc(rows, func(other sample.Row) bool { return other.Support() == row.Support() })
				if twin < 0 {
					rows = append(rows, row)
				} else if had == preferKept {
					rows[twin] = row
				}
			}
			in.Tables[u].Rows = rows
		}
	}
}

// rescalings change many numbers at once, since the properties tie them together.
func rescalings(in sample.Instance) []edit {
	eachRow := func(change func(*sample.Row)) edit {
		return func(in *sample.Instance) {
			for _, t := range in.Tables {
				for i := range t.Rows {
					change(&t.Rows[i])
				}
			}
		}
	}
	edits := []edit{func(in *sample.Instance) { in.Cost = slices.Repeat([]rat.Rat{one}, len(in.Cost)) }}
	for _, by := range []rat.Rat{rat.Frac(1, 2), rat.Frac(1, 3), rat.Int(2), rat.Int(3)} {
		edits = append(edits,
			eachRow(func(row *sample.Row) { row.R = row.R.Mul(by).Ceil() }),
			eachRow(func(row *sample.Row) {
				row.R = row.R.Mul(by).Ceil()
				for e, a := range row.A {
					row.A[e] = a.Mul(by).Ceil()
				}
			}))
	}
	for _, by := range []rat.Rat{one, one.Neg()} {
		edits = append(edits, eachRow(func(row *sample.Row) { row.R = row.R.Add(by) }))
	}
	for e := range in.Cost {
		edits = append(edits,
			eachRow(func(row *sample.Row) { row.A[e] = rat.Min(row.A[e], one) }),
			eachRow(func(row *sample.Row) { row.A[e] = row.A[e].Quo(rat.Int(2)).Ceil() }))
	}
	// Every copy of one value moves toward 0.
	var seen []rat.Rat
	for _, v := range numbers(in)[len(in.Cost):] {
		if !v.IsZero() && !slices.ContainsFunc(seen, v.Equal) {
			seen = append(seen, *v)
			edits = append(edits, func(in *sample.Instance) {
				for _, w := range numbers(*in)[len(in.Cost):] {
					if w.Equal(*v) {
						*w = w.Sub(count(w.Sign()))
					}
				}
			})
		}
	}
	return edits
}

// reductions change one number.
func reductions(in sample.Instance) []edit {
	var edits []edit
	for i, v := range numbers(in) {
		if v.IsZero() {
			continue
		}
		half := rat.Frac(1, 2)
		tried := []rat.Rat{*v}
		for _, to := range []rat.Rat{{}, one, v.Mul(half).Floor(), v.Floor(), v.Ceil(), v.Floor().Add(half), v.Sub(count(v.Sign()))} {
			if !slices.ContainsFunc(tried, to.Equal) {
				tried = append(tried, to)
				edits = append(edits, func(in *sample.Instance) { *numbers(*in)[i] = to })
			}
		}
	}
	return edits
}
