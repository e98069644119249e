package instance

import (
	"bytes"
	"slices"
	"strings"

	"pdcover/rat"
)

// mpsModel is a mixed integer program as an MPS file states it.
type mpsModel struct {
	rows     []mpsRow
	columns  []mpsColumn
	maximize bool
	constant rat.Rat // of the objective
	notes    []string
}

type mpsRow struct {
	name        string
	at          int  // the place of its line
	kind        byte // 'N', 'G', 'L' or 'E'
	rhs, ranged *rat.Rat
	columns     []int32 // those with an entry, in order
	entries     []rat.Rat
}

type mpsColumn struct {
	name         string
	at           int
	cost         rat.Rat
	lower, upper *rat.Rat // nil if infinite
	integer      bool
	bounded      bool // it has a line in BOUNDS
}

// isMPS matches the first of the few lines that lead to the section ROWS.
func isMPS(s *scanner) bool {
	const mostLines = 6 // NAME, and OBJSENSE and OBJNAME with a line each
	if probe := *s; !slices.ContainsFunc(mpsOpeners, func(k string) bool { p := probe; return is(p.word(), k) }) {
		return false
	}
	for lines := 0; lines < mostLines && s.line(); s.skipLine() {
		if is(s.word(), "rows") && !s.more() {
			return !s.line() || !isDigit(s.text[s.pos])
		}
		if s.text[s.mark] != '*' {
			lines++
		}
	}
	return false
}

var (
	mpsOpeners  = []string{"NAME", "OBJSENSE", "OBJNAME", "ROWS"}
	mpsSections = []string{"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}
	// mpsExtensions add something that a covering program cannot have.
	mpsExtensions = []string{"SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ"}
)

// readMPS reads an MPS file, as the manual of lp_solve 5.5 describes the format, and
// returns the covering program that it states. The file is read in the free format, and
// if that fails in the fixed one, whose names may have spaces.
func readMPS(s *scanner) []Instance {
	text := s.source.written
	start := 0
	for range bytes.Count(s.text[:s.pos], []byte("\n")) {
		start += bytes.IndexByte(text[start:], '\n') + 1
	}
	r := parseMPS(text, start, false)
	if !r.ok() {
		if fixed := parseMPS(text, start, true); fixed.ok() || fixed.err.Line > r.err.Line {
			r = fixed
		}
	}
	if !r.sensed && strings.Contains(s.source.title(s.pos), "*sense:max") {
		r.maximize = true
		r.notes = append(r.notes, "the objective is maximised, as the comment SENSE says")
	}
	var in Instance
	if r.ok() {
		in = r.cover(&r.cursor)
	}
	s.err = r.err
	return []Instance{in}
}

// mpsReader is an MPS file as far as it has been read.
type mpsReader struct {
	cursor
	mpsModel
	fixed         bool
	section       string
	sensed        bool // OBJSENSE has been read
	objectiveName string
	objective     int // its row, or -1
	rowOf         map[string]int
	columnOf      map[string]int
	integers      bool              // between the markers INTORG and INTEND
	setOf         map[string]string // the name of each section's vector
	fields        [][]byte          // of the current line
}

func parseMPS(text []byte, start int, fixed bool) *mpsReader {
	r := &mpsReader{cursor: cursor{text: text}, fixed: fixed, objective: -1,
		rowOf: map[string]int{}, columnOf: map[string]int{}, setOf: map[string]string{}}
	next := start
	for line := range bytes.Lines(text[start:]) {
		at := next
		next += len(line)
		r.fields = slices.AppendSeq(r.fields[:0], bytes.FieldsSeq(line))
		if len(r.fields) == 0 || line[0] == '*' || r.fields[0][0] == '*' && len(r.fields[0]) == 1 {
			continue
		}
		r.mark = at
		if !r.heading(line) {
			r.data(line)
		}
		if !r.ok() || r.section == "ENDATA" {
			break
		}
	}
	if r.section != "ENDATA" {
		r.failf("the file ends without ENDATA; it is cut short")
	}
	// A second section after ENDATA is where some writers put a quadratic objective.
	if rest := newScanner(&source{text: text}, min(next, len(text)-1)); r.ok() {
		for rest.line() && rest.text[rest.pos] == '*' {
			rest.skipLine()
		}
		if r.mark = rest.pos; rest.more() {
			r.failf("%s is left over after ENDATA; a file holds one program", quote(rest.word()))
		}
	}
	return r
}

// heading reads a line that opens a section, and reports whether this is one.
func (r *mpsReader) heading(line []byte) bool {
	alone, indented := len(r.fields) == 1, spaces[line[0]]
	early := len(r.rows) == 0
	if !alone && (indented && !early || len(r.fields) > 2 && !early) {
		return false
	}
	switch word := strings.ToUpper(string(r.fields[0])); {
	case word == "NAME" && early:
		r.section = word
	case (word == "OBJSENSE" || word == "OBJNAME") && (early || !indented):
		r.section = word
		if r.fields = r.fields[1:]; !alone {
			r.data(nil)
		}
	case alone && slices.Contains(mpsSections, word):
		r.section = word
	case slices.Contains(mpsExtensions, word):
		r.failf("the section %s makes it no covering program, which has only linear rows and bounds", word)
	case alone && r.section != "OBJSENSE" && r.section != "OBJNAME":
		r.failf("%s is no section of an MPS file, and too short for a line of one", quote(r.fields[0]))
	default:
		return false
	}
	return true
}

func (r *mpsReader) data(line []byte) {
	if r.section == "OBJSENSE" || r.section == "OBJNAME" {
		r.objectiveLine()
		return
	}
	if r.fixed {
		r.cutFixed(line)
	} else if i := slices.IndexFunc(r.fields, func(f []byte) bool { return string(f) == "$" }); i > 0 {
		r.fields = r.fields[:i] // a comment
	}
	if !r.ok() || len(r.fields) == 0 {
		return
	}
	switch r.section {
	case "ROWS":
		r.rowLine()
	case "COLUMNS":
		r.columnLine()
	case "RHS", "RANGES":
		r.sideLine()
	case "BOUNDS":
		r.boundLine()
	default:
		r.failf("%s stands before the section ROWS", quote(r.fields[0]))
	}
}

// cutFixed takes a line's fields from their fixed places, leaving out the empty ones. A
// dollar sign that opens the third or the fifth begins a comment.
func (r *mpsReader) cutFixed(line []byte) {
	cut := func(from, to int) []byte { return bytes.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	r.fields = r.fields[:0]
	end := 0
	for i, place := range [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		field := cut(place[0], place[1])
		if len(cut(end, place[0])) > 0 {
			r.failf("the line fits neither free MPS nor the places of fixed MPS")
		}
		if (i == 2 || i == 4) && bytes.HasPrefix(field, []byte("$")) {
			return
		}
		if end = place[1]; len(field) > 0 {
			r.fields = append(r.fields, field)
		}
	}
	if len(cut(end, end+1)) > 0 { // beyond that, punched cards had a serial number
		r.failf("the last number is too long for fixed MPS")
	}
}
