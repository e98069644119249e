package instance

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
)

// scanner reads the fields of a text format. It passes over empty lines and
// comments, and words the faults that all these formats share. An argument named
// what is the value as a message calls it, such as "a cost".
type scanner struct {
	cursor
	source *source
	blank  *[256]bool // what separates fields, '\n' included
	header string     // what has promised the counts
	// wraps makes line ends mere spaces, and dimacs makes "c …" a comment.
	wraps, dimacs bool
	// mend is the slip to undo, on trial.
	mend mend
	// doubt is the first sign that the file, though it fits, means something else.
	doubt *Error
}

var spaces = byteSet(" \t\v\f\n")

func byteSet(members string) *[256]bool {
	var set [256]bool
	for _, c := range []byte(members) {
		set[c] = true
	}
	return &set
}

// newScanner returns a scanner at the start of a line.
func newScanner(src *source, pos int) *scanner {
	return &scanner{cursor: cursor{text: src.text, pos: pos, mark: pos}, source: src, blank: spaces, header: "the header", dimacs: true}
}

// more moves to the next field on the line, and reports whether there is one. If
// not, the scanner is at the line's end.
func (s *scanner) more() bool {
	for {
		switch c := s.text[s.pos]; {
		case c >= '0' && c <= '9':
			return true
		case c == '\n':
			return false
		case s.blank[c]:
			s.pos++
		case c == '#' || c == '%' || (c == '/' || c == '`') && s.text[s.pos+1] == c:
			s.skipLine()
			return false
		default:
			return true
		}
	}
}

// skipLine moves to the end of the line, and returns what it passed.
func (s *scanner) skipLine() []byte {
	start := s.pos
	s.pos += bytes.IndexByte(s.text[start:], '\n')
	return s.text[start:s.pos]
}

// line moves from the start or the end of a line to the next field, and reports
// whether there is one.
func (s *scanner) line() bool {
	for {
		if s.more() {
			if !s.dimacs || s.text[s.pos]|0x20 != 'c' || !s.blank[s.text[s.pos+1]] {
				s.mark = s.pos
				return true
			}
			s.skipLine()
		}
		if s.atEnd() {
			return false
		}
		s.pos++
	}
}

// record is like line where the header has promised total records, of which done
// are read. It returns false after the last.
func (s *scanner) record(done, total int, records string) bool {
	if done == total {
		return false
	}
	if next := s.pos + 1; s.text[s.pos] == '\n' && next < len(s.text) && s.text[next]-'0' <= 9 {
		s.pos, s.mark = next, next // the usual case, without a call
		return true
	}
	if s.wraps && s.more() || s.line() {
		return true
	}
	s.failf("the file ends after %d of the %d %s that %s promises; it is cut short, or the count is wrong", done, total, records, s.header)
	return false
}

// endLine checks that a line, which should read like form, has no further field.
func (s *scanner) endLine(form string) {
	if s.text[s.pos] != '\n' && s.more() {
		s.failf("%s is left over at the end of the line, which should read %q", quote(s.word()), form)
	}
}

// end checks that nothing follows the last of total records.
func (s *scanner) end(total int, records string) {
	if s.more() || s.line() {
		s.failf("data is left over after the %d %s that %s promises, starting with %s; the count may be wrong", total, records, s.header, quote(s.word()))
	}
}

// word returns the next field on the line, which is empty if there is none.
func (s *scanner) word() []byte {
	if !s.more() {
		return nil
	}
	text, blank, end := s.text, s.blank, s.pos
	for !blank[text[end]] {
		end++
	}
	s.mark, s.pos = s.pos, end
	return text[s.mark:end]
}

// fields moves to the end of the line, and returns how many fields it passed.
func (s *scanner) fields() int {
	n := 0
	for s.word() != nil {
		n++
	}
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// is reports whether a word is the keyword, in any case.
func is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && bytes.EqualFold(word, []byte(keyword))
}

// plain reads the next field if it is a few digits and nothing else, as nearly
// all fields are. Otherwise it returns -1.
func (s *scanner) plain() int {
	text, pos := s.text, s.pos
	for c := text[pos]; c == ' ' || c != '\n' && s.blank[c]; c = text[pos] {
		pos++
	}
	n, end := digits(text, pos)
	if n < 0 || !s.blank[text[end]] {
		return -1
	}
	s.mark, s.pos = pos, end
	return n
}

// number reads a number of either sign.
func (s *scanner) number(what string) rat.Rat {
	if n := s.plain(); n >= 0 {
		return rat.Int(int64(n))
	}
	return s.other(what)
}

// other reads a number that plain has declined.
func (s *scanner) other(what string) rat.Rat {
	if s.more() {
		return s.parseNumber(s.word(), what)
	}
	last := s.mark
	if !s.line() {
		s.failf("the file ends where %s should stand; it is cut short, or a count is wrong", what)
	} else if s.wraps {
		return s.number(what)
	}
	s.mark = last
	s.failf("the line ends where %s should stand; a field is missing", what)
	return rat.Rat{}
}

// amount reads a number that is not negative.
func (s *scanner) amount(what string) rat.Rat {
	if n := s.plain(); n >= 0 {
		return rat.Int(int64(n))
	}
	x := s.other(what)
	if x.Sign() < 0 {
		s.negative(x, what)
	}
	return x
}

// integer reads a whole number from 0 to limit.
func (s *scanner) integer(what string, limit int) int {
	n := s.plain()
	if n < 0 {
		return s.whole(s.other(what), what, limit)
	}
	if n > limit {
		return s.whole(rat.Int(int64(n)), what, limit)
	}
	return n
}

// count reads how many records there are.
func (s *scanner) count(what string) int { return s.integer(what, maxElements) }

// counts reads the two counts of a header.
func (s *scanner) counts(first, second string) (int, int) {
	a, b := s.count(first), s.count(second)
	if s.mend == swapCounts {
		return b, a
	}
	return a, b
}

// index reads one of n numbers that start at base, and returns it counted from 0.
func (s *scanner) index(what string, base, n int) int {
	i := s.plain()
	if i < 0 {
		i = s.whole(s.other(what), what, math.MaxInt)
	}
	if s.mend == addOne {
		base--
	}
	if uint(i-base) < uint(n) {
		return i - base
	}
	switch {
	case n == 0:
		s.failf("%s is %d, but the header says that there are none", what, i)
	case i == n && base == 0:
		s.failf("%s is %d, out of the range 0 to %d; this format is not 1-based", what, i, n-1)
	default:
		s.failf("%s is %d, out of the range %d to %d", what, i, base, n-1+base)
	}
	return 0
}

// indices reads a count and as many indices.
func (s *scanner) indices(count, what string, base, n int) []int32 {
	for k := s.integer(count, maxNonzeros); k > 0 && s.ok(); k-- {
		s.push(s.index(what, base, n))
	}
	return s.closeList()
}

// holds checks that the rest of the file is long enough for n records that have at
// least size bytes each.
func (s *scanner) holds(n int, records string, size int) {
	if s.room(n, size) < n {
		s.failf("the file is too short for the %d %s that its header promises; it is cut short, or the count is wrong", n, records)
	}
}

// unitCosts returns a cost of 1 for each of the n elements that a header claims. Those
// that no list mentions take memory and no room in the file, so they are limited.
func unitCosts[List []int32 | [2]int32](s *scanner, n int, elements string, lists []List) []rat.Rat {
	if s.ok() && n > maxUnlisted {
		listed, seen := 0, make([]uint64, n/64+1)
		for _, list := range lists {
			for k := range len(list) {
				if word, bit := &seen[list[k]/64], uint64(1)<<(list[k]%64); *word&bit == 0 {
					*word |= bit
					listed++
				}
			}
		}
		if n > maxUnlisted+claimedPerListed*listed {
			s.err = &Error{Cause: pastLimit("the header claims %d %s and the file mentions %d; it may claim %d, and %d more for each that it mentions; number the ones in use from 1", n, elements, listed, maxUnlisted, claimedPerListed)}
		}
	}
	if !s.ok() {
		return nil
	}
	return ones(n)
}

// grow makes room for one more of the n records that a header promises. It trusts
// the promise only up to a multiple of the records read, so memory follows what the
// file holds, and a file of another format costs little.
func grow[T any](records []T, n int) []T {
	const growth = 16
	if len(records) < cap(records) {
		return records
	}
	// Steps that end exactly at n copy the least.
	for n > growth*(len(records)+growth) {
		n = (n + growth - 1) / growth
	}
	return slices.Grow(records, max(0, n-len(records)))
}

// doubtf notes, on the line of the value last read, a sign that the file means something
// else. That ends a guess, and is a warning if the format was named.
func (s *scanner) doubtf(format string, args ...any) {
	if s.doubt == nil && s.ok() {
		s.doubt = &Error{Line: lineAt(s.text, s.mark), Cause: fmt.Errorf(format, args...)}
	}
}

// single returns the one instance of a file that numbers from 1, given a constructor's
// results and the file's counts in words.
func (s *scanner) single(p solver.Problem, err error, counts ...string) []Instance {
	if err != nil {
		s.fail(err)
	}
	return []Instance{{Problem: p, Base: 1, Counts: strings.Join(counts, ", ")}}
}

// ones returns n unit costs.
func ones(n int) []rat.Rat { return slices.Repeat([]rat.Rat{rat.Int(1)}, n) }
