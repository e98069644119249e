package instance

import "pdcover/solver/setcover"

func tripleShaped(fields, _ int) bool { return fields == 3 }

// readTriple reads a unit-cost set cover of Steiner triples: "n m", columns first,
// and for each of the m rows a line of the three columns that cover it.
func readTriple(s *scanner) []Instance {
	n, m := s.counts("the number of columns", "the number of rows")
	s.unlisted(n, "columns")
	s.endLine("columns rows")
	var rows [][]int32
	for s.record(len(rows), m, "rows") {
		for range 3 {
			s.push(s.index("a column", 1, n))
		}
		s.endLine("column column column")
		rows = append(grow(s, rows, m), s.closeList())
	}
	if s.end(m, "rows"); !s.ok() {
		return nil
	}
	return counted(s.cover(setcover.HittingSet(ones(n), rows)), plural(n, "set"), plural(m, "member"))
}
