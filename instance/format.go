package instance

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"pdcover/internal/suggest"
	"pdcover/rat"
)

// format describes one kind of file.
type format struct {
	name string
	// header reports whether the scanner's line is the one that opens such a file.
	// It is nil for a format of bare numbers, which can only be guessed.
	header func(s *scanner) bool
	// read reads from the header on. A fault is left in the scanner.
	read func(s *scanner) []Instance
}

var formats = []format{
	{name: "json", header: isJSON, read: readJSON},
	{name: "orlib", read: readORLib},
	{name: "rail", read: readRail},
	{name: "triple", read: readTriple},
	{name: "stp", header: isSTP, read: readSTP},
	{name: "hgr", header: isHittingSet, read: readHittingSet},
	{name: "ds", header: isDominatingSet, read: readDominatingSet},
	{name: "knapsack", read: readKnapsack},
	{name: "pisinger", header: isPisinger, read: readPisinger},
	{name: "minelib", header: isMineLib, read: readMineLib},
	{name: "stein", read: readStein},
	{name: "dimacs", header: isGraph, read: readGraph},
	{name: "mps", header: isMPS, read: readMPS},
	{name: "csv", header: func(*scanner) bool { return true }, read: readCSV},
}

// Formats returns the names of the formats that can be read.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// formatNamed returns one of the formats, or nil.
func formatNamed(name string) *format {
	if i := slices.Index(Formats(), strings.ToLower(name)); i >= 0 {
		return &formats[i]
	}
	return nil
}

// readAny reads a file in the format that the options name, or else in the one
// that fits.
func readAny(src source) ([]Instance, error) {
	name := src.options.Format
	if name == "" {
		return detect(&src)
	}
	f := formatNamed(name)
	if f == nil {
		return nil, suggest.Unknown("format", name, Formats())
	}
	header := f.header
	if header == nil {
		header = isNumbers
	}
	err := &Error{Line: 1, Cause: fmt.Errorf("the header of the %s format is missing", f.name)}
	if at := findLine(&src, len(src.text), header); at >= 0 {
		r := f.attempt(&src, at, asWritten)
		if r.err == nil {
			if r.doubt != nil {
				r.instances[0].Warnings = append(r.instances[0].Warnings, r.doubt.Error())
			}
			return r.instances, nil
		}
		if err = r.explained(&src, at); errors.Is(err, ErrLimit) {
			return nil, err
		}
	}
	src.options.Format = ""
	if instances, other := detect(&src); other == nil {
		fit := instances[0].Format
		if f.name+fit == "orlibrail" || f.name+fit == "railorlib" {
			err.hint("the file looks transposed: orlib lists rows and rail lists columns")
		}
		err.hint("it fits -format %s", fit)
	}
	return nil, err
}

// detect reads a file in the format whose keywords come first. If it has none, the
// format is guessed.
func detect(src *source) ([]Instance, error) {
	var first *format
	at := len(src.text)
	for i := range formats {
		if f := &formats[i]; f.header != nil && f.name != "csv" {
			if pos := findLine(src, at, f.header); pos >= 0 {
				first, at = f, pos
			}
		}
	}
	table := formatNamed("csv")
	if first != nil {
		instances, err := first.readAt(src, at)
		// A table may have rows named "n" and "c".
		if err != nil && first.name == "pisinger" && tableSigns(src, false) == surely {
			return table.readAt(src, 0)
		}
		return instances, err
	}
	at = findLine(src, len(src.text), isNumbers)
	signs := tableSigns(src, at >= 0)
	if signs == surely {
		if instances, err := table.readAt(src, 0); err == nil || at < 0 {
			return instances, err
		}
	}
	if at >= 0 { // what looked like a table's header may be a title
		instances, err := guess(src, at)
		if _, named := errors.AsType[*foreign](err); err == nil || named || signs == hardly {
			return instances, err
		}
	}
	if signs != hardly {
		return table.readAt(src, 0)
	}
	s := newScanner(src, 0)
	if !s.line() {
		return nil, errors.New("the file is empty, or has only comments")
	}
	s.failf("%s opens none of the formats %s", quote(s.skipLine()), strings.Join(Formats(), ", "))
	return nil, s.err
}

// readAt reads a file whose header shows this format.
func (f *format) readAt(src *source, header int) ([]Instance, error) {
	r := f.attempt(src, header, asWritten)
	if r.err != nil {
		return nil, r.explained(src, header)
	}
	return r.undoubted([]reading{r})
}

// maxTitle is how many lines, comments and empty ones aside, may precede a header.
const maxTitle = 100

// findLine returns the place of the first line that matches, or -1. It looks at no
// line that starts at end or later.
func findLine(src *source, end int, matches func(*scanner) bool) int {
	s, probe := newScanner(src, 0), new(scanner)
	for i := 0; i <= maxTitle && s.line() && s.pos < end; i++ {
		if s.text[s.pos] == '*' {
			i-- // a comment of MPS
		}
		if *probe = *s; matches(probe) {
			return s.pos
		}
		if *probe = *s; isProblemLine(probe) {
			break
		}
		s.skipLine()
	}
	return -1
}

// isProblemLine matches the header "p name count" of any DIMACS format. It is no
// title, though the numbers below it might pass for a file of their own.
func isProblemLine(s *scanner) bool { return is(s.word(), "p") && s.word() != nil && s.plain() >= 0 }

// isNumbers reports whether a line is data rather than a title. Two fields that
// are nearly numbers count as data: to skip a mistyped header would be to take the
// next line for it.
func isNumbers(s *scanner) bool {
	first, second, third := s.word(), s.word(), s.word()
	if third != nil {
		return isNumber(first) && isNumber(second)
	}
	return isNumber(first) || isNumber(second) && isDigit(first[0])
}

func isNumber(word []byte) bool {
	_, err := rat.Parse(word)
	return !errors.Is(err, rat.ErrSyntax)
}

// reading is the outcome of an attempt to read a file in one format.
type reading struct {
	format    *format
	instances []Instance
	err       *Error // why the file does not fit
	doubt     *Error // why, although it fits, it may be meant otherwise
}

// undoubted returns the instances of a reading, which is among those that fit, or its doubt.
func (r reading) undoubted(fits []reading) ([]Instance, error) {
	if r.doubt != nil {
		r.doubt.hint("%s", forcing(fits))
		return nil, r.doubt
	}
	return r.instances, nil
}

// attempt reads a file as this format, from its header on.
func (f *format) attempt(src *source, header int, m mend) reading {
	s := newScanner(src, header)
	s.mend = m
	instances := f.read(s)
	if !s.ok() {
		return reading{format: f, err: s.err}
	}
	for i := range instances {
		instances[i].Format = f.name
	}
	return reading{format: f, instances: instances, doubt: s.doubt}
}

// A mend is a common slip, undone while a file is read. Its text is advice, which
// is given only after the file has been seen to fit with it.
type mend string

const (
	asWritten  mend = ""
	swapCounts mend = "the file looks transposed: it fits once the two numbers in its header are swapped"
	addOne     mend = "the file looks 0-based, so add 1 to every index"
)

// explained returns the error of a failed reading, with the mend that removes it if
// there is one.
func (r reading) explained(src *source, header int) *Error {
	if m := r.mend(src, header); m != asWritten {
		r.err.hint("%s", m)
	}
	return r.err
}

func (r reading) mend(src *source, header int) mend {
	if slices.Contains([]string{"json", "mps", "csv"}, r.format.name) || errors.Is(r.err, ErrLimit) {
		return asWritten
	}
	for _, m := range []mend{swapCounts, addOne} {
		// Many layouts pass for triples from 0, so that advice needs a file without a warning.
		again := r.format.attempt(src, header, m)
		if again.err == nil && again.doubt == nil && (m == swapCounts || again.instances[0].Warnings == nil) {
			return m
		}
	}
	return asWritten
}
