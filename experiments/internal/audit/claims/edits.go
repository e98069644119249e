package claims

import (
	"iter"
	"slices"

	"pdcover/generators/sample"
	"pdcover/rat"
	"pdcover/solver"
)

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
		if v.IsZero() && i >= len(in.Cost) {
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
