package instance

import "pdcover/solver/setcover"

func isHittingSet(s *scanner) bool { return is(s.word(), "p") && is(s.word(), "hs") }

// readHittingSet reads the hitting set format of PACE 2025: "p hs n m", and for
// each of the m sets a line of its vertices.
func readHittingSet(s *scanner) []Instance {
	isHittingSet(s)
	n, m := s.counts("the number of vertices", "the number of sets")
	s.unlisted(n, "vertices")
	s.endLine("p hs vertices sets")
	var sets [][]int32
	for s.record(len(sets), m, "sets") {
		for s.more() {
			s.push(s.index("a vertex", 1, n))
		}
		sets = append(grow(s, sets, m), s.closeList())
	}
	if s.end(m, "sets"); !s.ok() {
		return nil
	}
	return counted(s.cover(setcover.HittingSet(ones(n), sets)), plural(n, "vertex"), plural(m, "set"))
}
