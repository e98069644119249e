package solver

import "pdcover/rat"

// revisedGreedy is lines 1 and 2 of the revised algorithm (Figure 1); [Cleanup]
// is line 3. If every system satisfies P1–P5, x is feasible, and after the
// clean-up it costs at most k(δ+1) times the dual (Theorem 2). It makes
// O(n²·|𝒰|) oracle calls.
//
// The paper's systems share one lattice. Here each follows its own, and stands at
// its largest row among the unchosen elements. On the Boolean lattice that is
// S ∩ U, as in the paper.
func revisedGreedy(v *View) (*Run, error) {
	d := newDualPhase(v.Cost) // 1
	unchosen := FullSet(len(v.Cost))
	rows := make([]activeRow, len(v.Systems))
	for u, sys := range v.Systems {
		rows[u] = activeRow{u, sys, sys.Top()}
	}
	for { // 2
		maximal := maximalRows(v, rows, unchosen) // (a)
		if len(maximal) == 0 {                    // (b)
			return d.run, nil
		}
		e, ok := d.raise(maximal) // (c)
		if !ok {
			return nil, stuck(maximal[0])
		}
		for u, row := range rows {
			if row.set.Has(e) {
				d.run.X[e] = rat.Max(d.run.X[e], copiesNeeded(row.sys, row.set, e)) // (d)
				rows[u].set = row.sys.Phi(row.set, e)                               // (e)
			}
		}
		unchosen = unchosen.Without(e)
	}
}

// maximalRows returns the rows of largest rank and, among those, of highest
// priority. It returns none if that rank is not positive.
func maximalRows(v *View, rows []activeRow, unchosen Set) []activeRow {
	var (
		best     []activeRow
		rank     rat.Rat
		priority int
	)
	for _, row := range rows {
		r := row.sys.Rank(row.set)
		if r.Sign() <= 0 || r.Less(rank) {
			continue
		}
		p := 0
		if v.Priority != nil {
			p = v.Priority(row.index, unchosen)
		}
		if rank.Less(r) || p > priority {
			best, rank, priority = best[:0], r, p
		}
		if p == priority {
			best = append(best, row)
		}
	}
	return best
}

// RaisedRows returns the row of each raise of a run that [Greedy] made on v.
func RaisedRows(v *View, run *Run) []Set {
	type position struct {
		set  Set
		step int
	}
	reached := map[int]position{}
	rows := make([]Set, len(run.Raises))
	for i, raise := range run.Raises {
		sys := v.Systems[raise.System]
		at, seen := reached[raise.System]
		if !seen || at.step > raise.Step {
			at = position{set: sys.Top()}
		}
		for _, e := range run.Order[at.step:raise.Step] {
			if at.set.Has(int(e)) {
				at.set = sys.Phi(at.set, int(e))
			}
		}
		reached[raise.System] = position{at.set, raise.Step}
		rows[i] = at.set
	}
	return rows
}
