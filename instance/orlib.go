package instance

import (
	"pdcover/rat"
	"pdcover/solver/setcover"
)

// readORLib reads a set cover in the row-wise format of Beasley's OR-Library:
// "m n", the n costs, and for each of the m rows a count and the columns that
// cover it. Line ends mean nothing.
func readORLib(s *scanner) []Instance {
	s.wraps = true
	m, n := s.counts("the number of rows", "the number of columns")
	s.holds(n, "costs", len("0 "))
	// A file of another format passes for costs, so they are only stored once the
	// rest has fitted too.
	costs := *s
	for j := 0; s.record(j, n, "costs"); j++ {
		s.amount("a cost")
	}
	var rows [][]int32
	for s.record(len(rows), m, "rows") {
		rows = append(rows, s.indices("a row's number of columns", "a column", 1, n))
	}
	if s.end(m, "rows"); !s.ok() {
		return nil
	}
	cost := make([]rat.Rat, n)
	for j := range cost {
		cost[j] = costs.number("a cost")
	}
	p, err := setcover.HittingSet(cost, rows)
	return s.single(p, err, plural(m, "member"), plural(n, "set"))
}
