package instance

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

// foreign is the finding that a file of bare numbers has a layout that is not read.
// Many such files also fit a format that is, and would give a meaningless answer.
type foreign struct {
	layout, reason string
	// firm says that the evidence outweighs a format that the file fits. Otherwise
	// it only names a file that fits none.
	firm bool
}

func (f *foreign) Error() string {
	return fmt.Sprintf("it looks like %s, since %s, and is not read", f.layout, f.reason)
}

// rulesOut reports whether a finding, which may be nil, outweighs a reading. It does
// not outweigh a Steiner triple system, which is a hypergraph too.
func (f *foreign) rulesOut(in Instance) bool {
	return f != nil && f.firm && (in.Format != "triple" || in.Warnings != nil)
}

const (
	hMETIS   = "an hMETIS hypergraph"
	metis    = "a METIS graph"
	edgeList = "a graph's edge list"
)

// labels are the ways in which a file's name, or the text above its header, tells
// its layout. The first that matches counts.
var labels = []struct {
	layout      string
	name, title *regexp.Regexp // for small letters; either may be nil
	format      string         // the format that reads such a file, if any
}{
	{layout: "a MatrixMarket matrix", name: ending("mtx|mm"), title: regexp.MustCompile(`matrix ?market`)},
	{layout: hMETIS + ` (a PACE hitting set opens with "p hs")`, name: ending("hgr|hmetis"), title: regexp.MustCompile(`\bhmetis\b`)},
	{layout: metis, name: ending("graph|mgraph|metis|chaco"), title: regexp.MustCompile(`\bmetis\b`)},
	{layout: "a PaToH hypergraph", name: ending("patoh"), title: regexp.MustCompile(`\bpatoh\b`)},
	{layout: "a set partitioning problem", name: regexp.MustCompile(`^spp(nw|aa|kl|us)[0-9]`), title: regexp.MustCompile(`\bset.partitioning\b`)},
	{layout: edgeList, name: ending("edges|edgelist|el|rudy?|mc|gr|col|clq"), title: regexp.MustCompile(`\b(edge.?list|max.?cut)\b`), format: "stein"},
	{layout: "a TSPLIB file", name: ending("a?tsp|vrp"), title: regexp.MustCompile(`node_coord_section|edge_weight_section`)},
	{layout: "a knapsack in some other layout", name: ending("kp"), format: "knapsack"},
}

func ending(choices string) *regexp.Regexp {
	return regexp.MustCompile(`\.(` + choices + `)(\.txt)?$`)
}

// foreignByLabel returns the layout that a file's title or name tells, unless that is
// the given format's.
func foreignByLabel(src *source, header int, f *format) *foreign {
	name, title := strings.ToLower(filepath.Base(unpackedName(src.name))), src.title(header)
	for _, l := range labels {
		switch {
		case l.format == f.name:
		case l.title != nil && l.title.MatchString(title):
			return &foreign{layout: l.layout, reason: "the text above its numbers says so"}
		case l.name.MatchString(name):
			return &foreign{layout: l.layout, reason: "its name says so"}
		}
	}
	return nil
}

// foreignByShape returns the first of the given layouts that the whole file fits, or
// nil. A firm finding comes before any other.
func foreignByShape(src *source, header int, shapes ...func(s scanner, head []int) *foreign) *foreign {
	s := newScanner(src, header)
	var head []int
	const longest = 4 // METIS's
	for s.more() {
		n := s.plain()
		if n < 0 || len(head) == longest {
			return nil
		}
		head = append(head, n)
	}
	if len(head) < 2 || head[1] > max(len(s.text), cheapTally) { // a large capacity is no count
		return nil
	}
	var found *foreign
	for _, shape := range shapes {
		if f := shape(*s, head); f != nil && f.firm {
			return f
		} else if found == nil {
			found = f
		}
	}
	return found
}

// asEdgeList matches "vertices edges", and a line "u v" or "u v weight" for each edge,
// as in the Gset graphs. Vertices count from 0 or from 1.
func asEdgeList(s scanner, head []int) *foreign {
	n, m := head[0], head[1]
	t := newTally(&s, n)
	weighted, noTriples, heaviest := 0, 0, 0
	for ; t.lines < m && s.line(); t.lines++ {
		u, v := t.vertex(), t.vertex()
		if s.more() {
			weighted++
			w := s.plain()
			if w < 0 && !isNumber(s.word()) {
				return nil
			}
			if heaviest = max(heaviest, w); w < 1 || w > n || w == u || w == v {
				noTriples++
			}
		}
		if t.failed || s.more() {
			return nil
		}
	}
	if len(head) != 2 || !t.ended(m) || t.uses(0) && t.uses(n) || !t.usesMost() {
		return nil
	}
	simple := !t.repeats && m <= n*(n-1)/2
	if weighted == 0 {
		return &foreign{edgeList, fmt.Sprintf("its %s are pairs among %s", plural(m, "line"), plural(n, "vertex")), simple}
	}
	// Three columns are told from triples by the third alone.
	const few, enough = 10, 10
	f := &foreign{layout: "a weighted edge list", firm: simple}
	switch {
	case weighted < m, isSteinerSize(n, m) && few*noTriples < m:
		return nil
	case noTriples > 0:
		f.reason = "a line repeats a column, or ends in a number that is no column"
	case m >= enough && 2*heaviest <= n:
		f.reason = "the third number of every line is small"
	default:
		return nil
	}
	return f
}

// asMETIS matches "vertices edges [code [weights]]", and for each vertex a line of its
// neighbours, which may be empty. The code's three digits say whether a line has the
// vertex's size, its weights, and a weight after each neighbour.
func asMETIS(s scanner, head []int) *foreign {
	n, m, code, weights := head[0], head[1], 0, 1
	if len(head) > 2 {
		code = head[2]
	}
	if len(head) > 3 {
		weights = head[3]
	}
	t := newTally(&s, n)
	for ; !t.failed && t.lines < n && s.line(); t.lines++ {
		t.skip(code/100 + code/10%10*min(weights, len(s.text)))
		for !t.failed && s.more() {
			t.vertex()
			t.skip(code % 10)
		}
	}
	if !t.ended(t.lines) || t.uses(0) || t.repeats || t.entries != 2*m || t.distinct > t.lines {
		return nil
	}
	return &foreign{metis, fmt.Sprintf("its lines list both ends of %s among %s", plural(m, "edge"), plural(n, "vertex")), t.usesMost()}
}

// asHMETIS matches "hyperedges vertices [code]", and a line of vertices for each
// hyperedge. The code's two digits say whether a line of weight follows for each
// vertex, and whether a hyperedge's line opens with its weight.
func asHMETIS(s scanner, head []int) *foreign {
	m, n, code := head[0], head[1], 0
	if len(head) > 2 {
		code = head[2]
	}
	if len(head) > 3 || code/10 > 1 || code%10 > 1 {
		return nil
	}
	t := newTally(&s, n)
	for ; !t.failed && t.lines < m && s.line(); t.lines++ {
		for t.skip(code % 10); !t.failed && s.more(); {
			t.vertex()
		}
	}
	for v := 0; !t.failed && v < code/10*n; v++ {
		s.line()
		t.skip(1)
	}
	if !t.ended(m) || t.uses(0) || !t.usesMost() && len(head) == 2 && (!t.uses(n) || t.entries == 2*m) {
		return nil
	}
	return &foreign{hMETIS, fmt.Sprintf("its %s are sets among %s", plural(m, "line"), plural(n, "vertex")), t.usesMost() && (!t.repeats || code > 0)}
}

// asCostsAndMembers matches "members sets", and for each set a line of its cost and
// its members, which count from 0.
func asCostsAndMembers(s scanner, head []int) *foreign {
	t := newTally(&s, head[0])
	for ; !t.failed && t.lines < head[1] && s.line(); t.lines++ {
		for t.skip(1); !t.failed && s.more(); {
			t.vertex()
		}
	}
	if len(head) != 2 || !t.ended(head[1]) || !t.uses(0) || t.uses(head[0]) || t.repeats || !t.usesMost() {
		return nil
	}
	return &foreign{layout: "a list of sets, each a cost and its members with no count", reason: "its members run from 0"}
}

// tally reads lines of vertices from 0 to n, and counts what they use.
type tally struct {
	s                        *scanner
	lastLine                 []int32 // for each vertex, the last line that had it, from 1
	lines, entries, distinct int
	repeats                  bool // some line has a vertex twice
	failed                   bool
}

// cheapTally is how many vertices may be counted however short the file is.
const cheapTally = 1 << 10

// newTally fails at once if the file has too few digits to mention most of n vertices.
func newTally(s *scanner, n int) *tally {
	digits := cheapTally
	for at := 0; at < len(s.text) && digits < n && n <= maxElements; at++ {
		if isDigit(s.text[at]) {
			digits++
		}
	}
	if digits < n {
		return &tally{s: s, failed: true}
	}
	return &tally{s: s, lastLine: make([]int32, n+1)}
}

func (t *tally) vertex() int {
	v := t.s.plain()
	if v < 0 || v >= len(t.lastLine) {
		t.failed = true
		return v
	}
	line := int32(t.lines + 1)
	switch t.lastLine[v] {
	case 0:
		t.distinct++
	case line:
		t.repeats = true
	}
	t.lastLine[v] = line
	t.entries++
	return v
}

// skip passes over k numbers of any kind.
func (t *tally) skip(k int) {
	for ; k > 0 && !t.failed; k-- {
		t.failed = t.s.plain() < 0 && !isNumber(t.s.word())
	}
}

// ended reports whether the file has had that many lines, at least one, and no more.
func (t *tally) ended(lines int) bool {
	return !t.failed && t.lines == lines && lines > 0 && !t.s.line()
}

func (t *tally) uses(v int) bool { return t.lastLine[v] > 0 }

// usesMost reports whether the numbers fill their range as a graph's vertices do, and
// a knapsack's profits and weights do not. A few lines can fill half of it by chance.
func (t *tally) usesMost() bool {
	const enough = 20
	n := len(t.lastLine) - 1
	return 10*t.distinct > 9*n || t.lines >= enough && 2*t.distinct > n
}
