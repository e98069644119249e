package instance

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
	"pdcover/solver/precedence"
)

// key reads the "KEY:" that opens a line of a MineLib file. It returns the key in
// capitals with underscores, or "" if the line has none.
func (s *scanner) key() string {
	const longest = 100
	start := s.pos
	key, _, found := bytes.Cut(s.skipLine(), []byte(":"))
	if !found || len(key) > longest {
		s.pos = start
		return ""
	}
	s.pos = start + len(key) + 1
	return strings.ToUpper(strings.Join(strings.Fields(string(key)), "_"))
}

// isMineLib matches the first line that matters: the problem's type, or the number
// of blocks.
func isMineLib(s *scanner) bool {
	key, word := s.key(), s.word()
	return key == "NBLOCKS" || key == "TYPE" && (is(word, "cpit") || is(word, "upit") || is(word, "pcpsp"))
}

// mine is what a .cpit file says about its blocks.
type mine struct {
	profit, tonnes []rat.Rat
	unweighed      int // the blocks with no amount of resource 0
}

// readMineLib reads a MineLib .cpit file, and the .prec file beside it, as a
// knapsack cover with precedences: dig the fewest tonnes that yield a share of the
// blocks' total positive profit. A block's tonnes are its use of resource 0, and a
// block that loses money yields nothing. Periods and resource limits are not used.
func readMineLib(s *scanner) []Instance {
	share := rat.Frac(1, 2)
	if given := s.source.options.Demand; given != nil {
		share = *given
	}
	if share.Sign() < 0 || rat.Int(1).Less(share) {
		s.err = &Error{Cause: fmt.Errorf("-demand is %s, but it is a share of the mine's profit, from 0 to 1", share.Decimal(shownDigits))}
		return nil
	}
	m := readCPIT(s)
	if !s.ok() {
		return nil
	}
	for b, profit := range m.profit {
		m.profit[b] = profit.Pos()
	}
	p := &precedence.Problem{Cost: m.tonnes, Weights: [][]rat.Rat{m.profit}, Demands: []rat.Rat{rat.Sum(m.profit).Mul(share)}}
	if s.err = readPrecedences(s.source, p); !s.ok() {
		return nil
	}
	notes := []string{fmt.Sprintf("a mine: the fewest tonnes that yield %s of the blocks' total positive profit", share.Decimal(shownDigits))}
	if m.unweighed > 0 {
		notes = append(notes, fmt.Sprintf("resource 0 gives the tonnes, and %d of the blocks use none of it", m.unweighed))
	}
	return []Instance{{Problem: p, Notes: notes}}
}

func readCPIT(s *scanner) (m mine) {
	n, resources := -1, maxElements
	for s.line() {
		if probe := *s; is(probe.word(), "eof") {
			if *s = probe; s.more() || s.line() {
				s.failf("%s is left over after EOF; remove it", quote(s.word()))
			} else if m.profit == nil || m.tonnes == nil {
				s.failf("the section OBJECTIVE_FUNCTION or RESOURCE_CONSTRAINT_COEFFICIENTS is missing")
			}
			return m
		}
		key := s.key()
		switch key {
		case "TYPE":
			if word := s.word(); !is(word, "cpit") {
				s.failf("the type is %s, and only CPIT is supported; read the mine's .cpit file", quote(word))
			}
		case "NBLOCKS":
			if n >= 0 {
				s.failf("NBLOCKS is stated twice; keep one")
			}
			n = s.count("the number of blocks")
			s.holds(n, "blocks", len("0 0\n"))
			s.endLine("NBLOCKS: count")
		case "NRESOURCE_SIDE_CONSTRAINTS":
			resources = s.count("the number of resources")
		case "NAME", "NPERIODS", "DISCOUNT_RATE":
		case "RESOURCE_CONSTRAINT_LIMITS":
			for s.skipLine(); s.dataLine(); {
				s.skipLine()
			}
			continue
		case "OBJECTIVE_FUNCTION":
			missing := s.blockValues(key, &m.profit, n, func() (rat.Rat, bool) {
				defer s.endLine("block profit")
				return s.number("a profit"), true
			})
			if missing > 0 {
				s.failf("OBJECTIVE_FUNCTION lists %d of the %d blocks; the file is cut short, or the count is wrong", n-missing, n)
			}
			continue
		case "RESOURCE_CONSTRAINT_COEFFICIENTS":
			m.unweighed = s.blockValues(key, &m.tonnes, n, func() (rat.Rat, bool) {
				defer s.endLine("block resource amount")
				if s.index("a resource", 0, resources) > 0 {
					return s.number("an amount"), false
				}
				return s.amount("a block's tonnes"), true
			})
			continue
		default:
			s.pos = s.mark
			s.failf("%s is not a keyword of a .cpit file", quote(s.word()))
		}
		s.skipLine()
	}
	s.failf("the file ends without EOF; it is cut short")
	return m
}

// dataLine moves to the next line, and reports whether it starts with a number.
func (s *scanner) dataLine() bool { return s.line() && s.text[s.pos] <= '9' }

// blockValues reads a section whose lines start with one of n blocks. It keeps what
// rest reads from a line if that says so, and returns how many blocks got nothing.
func (s *scanner) blockValues(section string, values *[]rat.Rat, n int, rest func() (value rat.Rat, keep bool)) (missing int) {
	if s.endLine(section + ":"); n < 0 {
		s.failf("NBLOCKS must come before %s", section)
	} else if *values != nil {
		s.failf("the section %s is repeated; keep one", section)
	}
	if !s.ok() {
		return 0
	}
	*values, missing = make([]rat.Rat, n), n
	seen := make([]bool, n)
	for s.dataLine() {
		b := s.index("a block", 0, n)
		if value, keep := rest(); keep && s.ok() {
			if seen[b] {
				s.failf("block %d is listed twice; keep one line", b)
			}
			(*values)[b], seen[b] = value, true
			missing--
		}
	}
	return missing
}

// readPrecedences adds the arcs of the .prec file beside a .cpit file. It has for
// each block a line "block count predecessors".
func readPrecedences(cpit *source, p *precedence.Problem) *Error {
	if !cpit.onDisk {
		return &Error{Cause: errors.New("a MineLib mine needs its .prec file beside it; give the path of the .cpit file")}
	}
	path, err := precedencePath(cpit.name)
	if err != nil {
		return &Error{Cause: err}
	}
	text, err := loadFile(path)
	if err != nil {
		return inFile(path, err)
	}
	if err := parsePrecedences(&source{text: plainForms(text)}, p); err != nil {
		return inFile(path, err)
	}
	return nil
}

func parsePrecedences(src *source, p *precedence.Problem) *Error {
	s, n := newScanner(src, max(0, findLine(src, len(src.text), isNumbers))), len(p.Cost)
	s.header = "the .cpit file"
	lineOf := make([]int, n) // one more than the place of each block's line
	before := make([][]int32, n)
	for done := 0; s.record(done, n, "blocks"); done++ {
		b := s.index("a block", 0, n)
		if lineOf[b] > 0 {
			s.failf("block %d is listed twice; keep one line", b)
		}
		lineOf[b] = s.mark + 1
		before[b] = s.indices("a block's number of predecessors", "a predecessor", 0, n)
		s.endLine("block count predecessors")
	}
	if s.end(n, "blocks"); !s.ok() {
		return s.err
	}
	p.Arcs = make([][2]int32, 0, s.nonzeros)
	for b := range before {
		for _, a := range before[b] {
			p.Arcs = append(p.Arcs, [2]int32{a, int32(b)})
		}
	}
	err := p.Validate()
	if invalid, ok := errors.AsType[*solver.InvalidError](err); ok && invalid.Field == "arcs" && invalid.Index >= 0 {
		s.mark = lineOf[p.Arcs[invalid.Index][1]] - 1
		s.fail(errors.New(invalid.Cause))
	} else if err != nil {
		return &Error{Cause: err}
	}
	return s.err
}

// precedencePath finds the .prec file of a .cpit file, packed or not.
func precedencePath(cpit string) (string, error) {
	stem := unpackedName(cpit)
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	for _, packed := range append([]string{""}, packedEndings...) {
		for _, ending := range []string{".prec", ".PREC"} {
			if _, err := os.Stat(stem + ending + packed); err == nil {
				return stem + ending + packed, nil
			}
		}
	}
	return "", fmt.Errorf("the mine's precedences are missing; put them beside it as %s", filepath.Base(stem)+".prec")
}
