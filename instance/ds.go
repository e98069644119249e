package instance

import "pdcover/solver/setcover"

func isDominatingSet(s *scanner) bool { return is(s.word(), "p") && is(s.word(), "ds") }

// readDominatingSet reads the dominating set format of PACE 2025: "p ds n m", and
// for each of the m edges a line "u v".
func readDominatingSet(s *scanner) []Instance {
	isDominatingSet(s)
	n, m := s.counts("the number of vertices", "the number of edges")
	s.unlisted(n, "vertices")
	s.endLine("p ds vertices edges")
	var edges [][2]int32
	for s.record(len(edges), m, "edges") {
		u, v := s.index("a vertex", 1, n), s.index("a vertex", 1, n)
		s.endLine("vertex vertex")
		edges = append(grow(s, edges, m), [2]int32{int32(u), int32(v)})
	}
	if s.end(m, "edges"); !s.ok() {
		return nil
	}
	return counted(s.cover(setcover.DominatingSet(ones(n), edges)), plural(n, "vertex"), plural(m, "edge"))
}
