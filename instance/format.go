package instance

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"pdcover/internal/suggest"
	"pdcover/rat"
)

// format describes one kind of file.
type format struct {
	name string
	base int // the number of the first element
	// header reports whether the scanner's line is the one that opens such a file.
	// It is nil for a format that opens with two bare numbers.
	header func(s *scanner) bool
	// shaped reports whether a later line of such a file, given as its number of
	// fields and its second field (-1 if that is no count), looks like this format's.
	// It only decides whose error is shown.
	shaped func(fields, second int) bool
	// read reads from the header on. A fault is left in the scanner.
	read func(s *scanner) []Instance
}

var formats = []format{
	{name: "json", header: isJSON, read: readJSON},
	{name: "orlib", base: 1, read: readORLib},
	{name: "rail", base: 1, shaped: railShaped, read: readRail},
	{name: "triple", base: 1, shaped: tripleShaped, read: readTriple},
	{name: "stp", base: 1, header: isSTP, read: readSTP},
	{name: "hgr", base: 1, header: isHittingSet, read: readHittingSet},
	{name: "ds", base: 1, header: isDominatingSet, read: readDominatingSet},
	{name: "knapsack", base: 1, shaped: knapsackShaped, read: readKnapsack},
	{name: "pisinger", base: 1, header: isPisinger, read: readPisinger},
	{name: "minelib", header: isMineLib, read: readMineLib},
}

// Formats returns the names of the formats that can be read.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// maxTitle is how many lines, comments and empty ones aside, may precede a header.
const maxTitle = 100

// findLine returns the place of the first line that matches, or -1. It looks at no
// line that starts at end or later.
func findLine(src *source, end int, matches func(*scanner) bool) int {
	s, probe := newScanner(src, 0), new(scanner)
	for i := 0; i <= maxTitle && s.line() && s.pos < end; i++ {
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

// find returns the place of the format's header, or -1.
func (f *format) find(src *source) int {
	if f.header == nil {
		return findLine(src, len(src.text), isNumbers)
	}
	return findLine(src, len(src.text), f.header)
}

// isNumbers reports whether a line is data rather than a title. Two fields that
// are nearly numbers count as data: to skip a mistyped header would be to take the
// next line for it.
func isNumbers(s *scanner) bool {
	isNumber := func(word []byte) bool {
		_, err := rat.Parse(word)
		return !errors.Is(err, rat.ErrSyntax)
	}
	first, second, third := s.word(), s.word(), s.word()
	if third != nil {
		return isNumber(first) && isNumber(second)
	}
	return isNumber(first) || isNumber(second) && first[0]-'0' <= 9
}

// attempt reads a file as this format, from its header at pos.
func (f *format) attempt(src *source, pos int, swapped bool) ([]Instance, *Error) {
	s := newScanner(src, pos)
	s.swapped = swapped
	instances := f.read(s)
	if !s.ok() {
		return nil, s.err
	}
	for i := range instances {
		instances[i].Format, instances[i].Base = f.name, f.base
	}
	return instances, nil
}

// explain adds to the error of an attempt whether the file looks transposed.
func (f *format) explain(src *source, pos int, err *Error) *Error {
	if f.name != "json" && !errors.Is(err, ErrLimit) {
		if _, again := f.attempt(src, pos, true); again == nil {
			err.hint("the file looks transposed: it fits once the two counts in its header are swapped")
		}
	}
	return err
}

// readAny reads a file in the format that the options name, or else in the one
// that fits.
func readAny(src source) ([]Instance, error) {
	name := src.options.Format
	if name == "" {
		return detect(&src)
	}
	i := slices.IndexFunc(formats, func(f format) bool { return strings.EqualFold(f.name, name) })
	if i < 0 {
		return nil, suggest.Unknown("format", name, Formats())
	}
	f := &formats[i]
	err := &Error{Line: 1, Cause: fmt.Errorf("the header of the %s format is missing", f.name)}
	if pos := f.find(&src); pos >= 0 {
		instances, failure := f.attempt(&src, pos, false)
		if failure == nil {
			return instances, nil
		}
		if err = f.explain(&src, pos, failure); errors.Is(err, ErrLimit) {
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

// detect reads a file in the format whose keywords come first or, if it has none,
// in the one format of bare numbers that fits.
func detect(src *source) ([]Instance, error) {
	var first *format
	at := len(src.text)
	for i := range formats {
		if f := &formats[i]; f.header != nil {
			if pos := findLine(src, at, f.header); pos >= 0 {
				first, at = f, pos
			}
		}
	}
	if first != nil {
		instances, err := first.attempt(src, at, false)
		if err != nil {
			return nil, first.explain(src, at, err)
		}
		return instances, nil
	}
	if at = findLine(src, len(src.text), isNumbers); at >= 0 {
		return detectNumbers(src, at)
	}
	s := newScanner(src, 0)
	if !s.line() {
		return nil, errors.New("the file is empty, or has only comments")
	}
	s.failf("%s opens none of the formats %s", quote(s.skipLine()), strings.Join(Formats(), ", "))
	return nil, s.err
}

// detectNumbers tries each format that opens with two bare numbers.
func detectNumbers(src *source, at int) ([]Instance, error) {
	// Much of a file can pass for another format, so the attempts run side by side.
	read, errs := make([][]Instance, len(formats)), make([]*Error, len(formats))
	var attempts sync.WaitGroup
	for i := range formats {
		if f := &formats[i]; f.header == nil {
			attempts.Go(func() { read[i], errs[i] = f.attempt(src, at, false) })
		}
	}
	attempts.Wait()

	var found []Instance
	var fits []string
	differ := false
	failures := map[string]*Error{}
	for i, f := range formats {
		instances := read[i]
		if failures[f.name] = errs[i]; instances == nil {
			continue
		}
		if fits = append(fits, f.name); found == nil {
			found = instances
		} else if !sameInstance(found[0], instances[0]) {
			differ = true
		}
	}
	if differ {
		return nil, fmt.Errorf("%w, and they give different instances; choose -format %s", ErrAmbiguous, strings.Join(fits, " or -format "))
	}
	if found != nil {
		return found, nil
	}
	likely := likelyFormats(src, at)
	err := likely[0].explain(src, at, failures[likely[0].name])
	others := ""
	for _, f := range likely[1:] {
		others += fmt.Sprintf("; as %s: %v", f.name, f.explain(src, at, failures[f.name]))
	}
	err.Cause = fmt.Errorf("%w (read as %s, since no format fits; -format names another%s)", err.Cause, likely[0].name, others)
	return nil, err
}

// sameInstance reports whether two readings of a file differ in the format only.
func sameInstance(a, b Instance) bool {
	var x, y bytes.Buffer
	return reflect.TypeOf(a.Problem) == reflect.TypeOf(b.Problem) &&
		Write(&x, a.Problem) == nil && Write(&y, b.Problem) == nil && bytes.Equal(x.Bytes(), y.Bytes())
}

// likelyFormats returns what a faulty file of bare numbers was probably meant to
// be, by the shape of its first lines. Only orlib has no shape, so it is the
// answer where no other is, and a second guess for a file too short to tell.
func likelyFormats(src *source, at int) []*format {
	const sample, enough = 40, 8
	votes := make([]int, len(formats))
	s, lines := newScanner(src, at), 0
	for s.skipLine(); lines < sample && s.line(); lines++ {
		s.word()
		fields, second := 1, s.plain()
		if second >= 0 {
			fields++
		}
		for s.word() != nil {
			fields++
		}
		for i, f := range formats {
			if f.shaped != nil && f.shaped(fields, second) {
				votes[i]++
			}
		}
	}
	free := &formats[slices.IndexFunc(formats, func(f format) bool { return f.header == nil && f.shaped == nil })]
	most := slices.Max(votes)
	shaped := &formats[slices.Index(votes, most)]
	switch {
	case most == 0 || lines >= enough && 4*most < 3*lines:
		return []*format{free}
	case lines >= enough:
		return []*format{shaped}
	case 2*most >= lines:
		return []*format{shaped, free}
	}
	return []*format{free, shaped}
}
