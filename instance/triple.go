package instance

import "pdcover/solver/setcover"

// readTriple reads a unit-cost set cover of Steiner triples: "n m", columns first,
// and for each of the m rows a line of the three columns that cover it.
func readTriple(s *scanner) []Instance {
	n, m := s.counts("the number of columns", "the number of rows")
	s.endLine("columns rows")
	var rows [][]int32
	for s.record(len(rows), m, "rows") {
		for range 3 {
			s.push(s.index("a column", 1, n))
		}
		s.endLine("column column column")
		row := s.closeList()
		if row[0] == row[1] || row[0] == row[2] || row[1] == row[2] {
			s.doubtf("it looks like a weighted edge list, since a line repeats a column")
		}
		rows = append(grow(rows, m), row)
	}
	s.end(m, "rows")
	cost := unitCosts(s, n, "columns", rows)
	if !s.ok() {
		return nil
	}
	p, err := setcover.HittingSet(cost, rows)
	read := s.single(p, err, plural(n, "set")+" of cost 1", plural(m, "member")+" in three sets each")
	if !isSteinerSize(n, m) && s.source.options.Format == "" {
		read[0].Warnings = []string{"each line was taken for the three sets that hold a member, though a Steiner triple system would have another number of lines; costs or weights among the numbers would be misread"}
	}
	return read
}

// isSteinerSize reports whether m triples can hold each pair of n columns just once.
func isSteinerSize(n, m int) bool { return 6*int64(m) == int64(n)*int64(n-1) }
