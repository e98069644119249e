package instance

import "pdcover/solver/setcover"

// mayShareLines reports whether a file of n columns is read as rail although a
// column begins within a line. A small file can fit like that by chance, and one of
// short lines is a knapsack or a list of triples.
func mayShareLines(probe scanner, n int) bool {
	const small, short = 20, 3
	probe.line()
	for range short {
		probe.word()
	}
	return probe.source.options.Format != "" || n >= small && probe.more()
}

// readRail reads a set cover in the column-wise format of the OR-Library's railway
// instances: "m n", and for each of the n columns its cost, a count and the rows
// that it covers. A column begins a line, and may run over several.
func readRail(s *scanner) []Instance {
	m, n := s.counts("the number of rows", "the number of columns")
	s.wraps = true
	anyLayout := mayShareLines(*s, n)
	p := &setcover.Problem{Elements: m}
	for {
		if len(p.Sets) < n && !anyLayout && s.more() {
			s.failf("%s is left over at the end of the line; mend the column's count, or name -format rail if columns share lines", quote(s.word()))
		}
		if !s.record(len(p.Sets), n, "columns") {
			break
		}
		p.Cost = append(grow(p.Cost, n), s.amount("a cost"))
		p.Sets = append(grow(p.Sets, n), s.indices("a column's number of rows", "a row", 1, m))
	}
	s.end(n, "columns")
	return s.single(p, nil, plural(m, "member"), plural(n, "set"))
}
