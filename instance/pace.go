package instance

import "pdcover/solver/setcover"

func isHittingSet(s *scanner) bool { return is(s.word(), "p") && is(s.word(), "hs") }

// readHittingSet reads the hitting set format of PACE 2025: "p hs n m", and for
// each of the m sets a line of its vertices.
func readHittingSet(s *scanner) []Instance {
	isHittingSet(s)
	n, m := s.counts("the number of vertices", "the number of sets")
	s.endLine("p hs vertices sets")
	var sets [][]int32
	for s.record(len(sets), m, "sets") {
		for s.more() {
			s.push(s.index("a vertex", 1, n))
		}
		sets = append(grow(sets, m), s.closeList())
	}
	s.end(m, "sets")
	cost := unitCosts(s, n, "vertices", sets)
	if !s.ok() {
		return nil
	}
	p, err := setcover.HittingSet(cost, sets)
	return s.single(p, err, plural(n, "vertex"), plural(m, "set")+" to hit")
}

func isDominatingSet(s *scanner) bool { return is(s.word(), "p") && is(s.word(), "ds") }

// readDominatingSet reads the dominating set format of PACE 2025: "p ds n m", and
// for each of the m edges a line "u v".
func readDominatingSet(s *scanner) []Instance {
	isDominatingSet(s)
	n, m := s.counts("the number of vertices", "the number of edges")
	s.endLine("p ds vertices edges")
	var edges [][2]int32
	for s.record(len(edges), m, "edges") {
		u, v := s.index("a vertex", 1, n), s.index("a vertex", 1, n)
		s.endLine("vertex vertex")
		edges = append(grow(edges, m), [2]int32{int32(u), int32(v)})
	}
	s.end(m, "edges")
	cost := unitCosts(s, n, "vertices", edges)
	if !s.ok() {
		return nil
	}
	p, err := setcover.DominatingSet(cost, edges)
	return s.single(p, err, plural(n, "vertex")+" to dominate", plural(m, "edge"))
}
