package instance

import (
	"pdcover/solver/steiner"
)

// readStein reads a Steiner tree in the format of Beasley's OR-Library: "n m", for
// each of the m edges a line "u v cost", the number of terminals, and the terminals.
// A file that is only guessed to be one must have that number on a line of its own.
func readStein(s *scanner) []Instance {
	n, m := s.counts("the number of vertices", "the number of edges")
	s.endLine("vertices edges")
	p := &steiner.Problem{}
	for s.record(len(p.Edges), m, "edges") {
		s.edge(p, n, m)
		s.endLine("vertex vertex cost")
	}
	s.wraps = true
	t := s.count("the number of terminals")
	if s.source.options.Format == "" {
		s.endLine("terminals")
		if m == 0 || t == 0 {
			s.failf("there are no edges, or no terminals")
		}
	}
	s.header = "their count"
	var terminals []int
	for s.record(len(terminals), t, "terminals") {
		terminals = append(terminals, s.index("a terminal", 1, n))
	}
	s.end(t, "terminals")
	p.Pairs = steiner.TreePairs(terminals)
	return s.single(p, nil, plural(n, "vertex"), plural(m, "edge"), plural(t, "terminal"))
}

// edge reads the ends and the cost of one of m edges among n vertices.
func (s *scanner) edge(p *steiner.Problem, n, m int) {
	p.Edges = append(grow(p.Edges, m), [2]int{s.index("a vertex", 1, n), s.index("a vertex", 1, n)})
	p.Cost = append(grow(p.Cost, m), s.amount("an edge's cost"))
}

// hasTerminals reports whether a line of one field has another line below it.
func hasTerminals(s *scanner) bool {
	for s.line() && s.fields() > 1 {
	}
	return s.line()
}
