package simplex

// Pricing from a core of columns, also called sifting. Where columns far outnumber
// rows, pivots see only the few that look best for each row (as in Caprara, Fischetti
// and Toth, 1999). The others stay on their lower bounds, and are priced whenever the
// core is solved.

import (
	"cmp"
	"slices"

	"pdcover/lpbound/internal/lp"
)

const (
	// A core pays where there are at least so many rows, and so many columns for each.
	minCoreRows, minColumnsPerRow = 50, 4
	// firstPerRow is the number of columns that each row brings into the first core.
	firstPerRow = 8
	// growthPerRow times the rows is the most columns that one pricing adds.
	growthPerRow = 2
)

// core is the part of the matrix that pivots see. Its variables are the domain of alpha.
type core struct {
	wanted  bool // it is chosen as soon as there are reduced costs
	partial bool
	rows    matrix
	reduced []float64
}

// wantsCore says no if many columns are at their upper bounds, as in a knapsack: a
// few for each row would not cover it.
func wantsCore(n, m int, start lp.Basis) bool {
	return m >= minCoreRows && n >= minColumnsPerRow*m && len(start.Upper) < m
}

func (s *Solver) inCore(j int32) bool { return s.alpha.domain.has(j) }

func (s *Solver) coreRow(i int) packed {
	if s.core.partial {
		return s.core.rows.line(i)
	}
	return s.wholeRow(i)
}

// chooseCore takes, for each row, the columns with the least reduced cost for each unit
// that they supply to all rows. It keeps all columns if that would leave out few.
func (s *Solver) chooseCore() {
	s.core.wanted = false
	price := make([]float64, s.n)
	taken := make([]bool, s.n)
	for j := range price {
		supply := noise
		for _, a := range s.columns.line(j).Value {
			supply += max(a, 0)
		}
		price[j] = s.d[j]/supply + spread(int32(j))
		taken[j] = s.side[j] != atLower
	}
	best := make([]int32, 0, firstPerRow+1)
	for _, row := range s.p.Rows {
		best = best[:0]
		for k, j := range row.Cols {
			if row.Coefs[k] > 0 && s.p.Lower[j] < s.p.Upper[j] && (len(best) < firstPerRow || price[j] < price[best[firstPerRow-1]]) {
				at, _ := slices.BinarySearchFunc(best, price[j], func(j int32, p float64) int { return cmp.Compare(price[j], p) })
				best = slices.Insert(best, at, j)
				best = best[:min(len(best), firstPerRow)]
			}
		}
		for _, j := range best {
			taken[j] = true
		}
	}
	s.unspent += 4 * len(s.columns.entries.Index)
	var chosen []int32
	for j := range int32(s.n + s.m) {
		if int(j) >= s.n || taken[j] {
			chosen = append(chosen, j)
		}
	}
	if len(chosen)-s.m > s.n/2 {
		return
	}
	s.alpha.clear()
	clear(s.alpha.domain)
	s.alpha.size = 0
	s.core.partial = true
	s.admit(chosen)
	s.computeReducedCosts()
}

// admit adds variables to the core.
func (s *Solver) admit(variables []int32) {
	before := s.alpha.size
	for _, j := range variables {
		if !s.inCore(j) {
			s.alpha.domain.add(j)
			s.alpha.size++
		}
	}
	if s.alpha.size == before {
		return
	}
	s.core.rows.transpose(s.m, s.n, func(j int) packed {
		if s.inCore(int32(j)) {
			return s.columns.line(j)
		}
		return packed{}
	})
	s.unspent += 4 * (s.n + len(s.core.rows.entries.Index))
}

// growCore adds the columns that would lower the objective fastest, and reports whether
// there are any.
func (s *Solver) growCore() bool {
	if !s.core.partial {
		return false
	}
	reduced := append(s.core.reduced[:0], s.p.Cost...)
	s.core.reduced = reduced
	for i, y := range s.Y(nil) {
		if y != 0 {
			floats{}.Scatter(reduced, y, s.wholeRow(i))
		}
	}
	s.unspent += len(s.columns.entries.Index) + 2*s.n
	var improving []int32
	for j := range int32(s.n) {
		if reduced[j] < -improvingCost && !s.inCore(j) && s.lower[j] < s.upper[j] {
			improving = append(improving, j)
		}
	}
	slices.SortFunc(improving, func(a, b int32) int { return cmp.Or(cmp.Compare(reduced[a], reduced[b]), int(a-b)) })
	improving = improving[:min(len(improving), growthPerRow*s.m)]
	for _, j := range improving {
		s.d[j] = reduced[j]
	}
	s.admit(improving)
	return len(improving) > 0
}

// dropCore lets the pivots see all columns.
func (s *Solver) dropCore() {
	s.core.partial = false
	s.alpha.resize(s.n + s.m)
	s.computeReducedCosts()
}
