// Package instance reads and writes instance files: the project's own JSON
// format, the public benchmark formats, and tables of published optima.
//
// A format is recognised by content, after gzip, xz, tar and the text encoding
// have been taken off. Every problem that is returned has passed its Validate
// method, and numbers its elements and vertices from 0. Memory follows the bytes
// read, never a count that a file claims.
package instance

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"pdcover/rat"
	"pdcover/solver"
)

// Instance is one problem read from a file.
type Instance struct {
	// Name is the file's name. In a file of several instances, "#" and the
	// instance's own title follow.
	Name string
	// Format is one of [Formats].
	Format string
	// Counts says in words what the file's counts were taken for, such as "200
	// members, 1,000 sets". It is empty for JSON, whose fields have names.
	Counts  string
	Problem solver.Problem
	// Base is the number that the file gives its first element, row or vertex.
	Base int
	// Names has a name for each element, or is nil. A name may be any text.
	Names []string
	// RowNames has a name for each constraint of the problem, or is nil.
	RowNames []string
	// The file's own objective is Offset plus the problem's cost or, if Maximize is set,
	// Offset less the cost. See [Instance.Value].
	Offset   rat.Rat
	Maximize bool
	// Optimum is the optimal cost that the file itself states, or nil.
	Optimum *rat.Rat
	// Notes say how a file that poses another problem was read as a cover.
	Notes []string
	// Warnings say what in the file looks like a mistake, though it could be read.
	Warnings []string

	title   string         // set in a file of several instances
	columns []substitution // for each element, or nil if none is needed
}

// Options control reading. The zero value suits any file.
type Options struct {
	// Format is one of [Formats]. If it is empty, the content decides.
	Format string
	// Demand is the share, from 0 to 1, of a MineLib mine's total positive profit
	// that must be dug. Nil means 1/2. Other formats ignore it.
	Demand *rat.Rat
}

// ReadFile returns the instances in a file, at least one. Any error is an [*Error].
func ReadFile(path string, o Options) ([]Instance, error) {
	if o.Format == "" && isCompanion(path) {
		return nil, &Error{File: path, Cause: ErrCompanion}
	}
	text, err := loadFile(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	return parse(source{name: path, onDisk: true, text: text, options: o})
}

// Read is like [ReadFile] for a stream, which name stands for in the results and
// in errors. It opens no file, so it cannot read a MineLib mine, which has two.
func Read(r io.Reader, name string, o Options) ([]Instance, error) {
	text, err := ReadText(r, name)
	if err != nil {
		return nil, err
	}
	return parse(source{name: name, text: text, options: o})
}

// ReadText returns the text of any file, such as a certificate, with the unpacking,
// decoding and limits of [Read]. The text is UTF-8 but for bytes of a legacy code
// page, and each line ends in "\n". Any error is an [*Error].
func ReadText(r io.Reader, name string) ([]byte, error) {
	if r == nil {
		return nil, &Error{File: name, Cause: errors.New("there is nothing to read from")}
	}
	text, err := load(r)
	if err != nil {
		return nil, inFile(name, err)
	}
	return text, nil
}

// source is a file's decoded text, with what a reader may need besides.
type source struct {
	name    string
	onDisk  bool   // name is a path
	text    []byte // with plain forms of spaces, signs and digits
	written []byte // as it stands, for the formats whose names have no quotation marks
	options Options
}

// title returns, in small letters, the titles and comments above a file's header.
func (src *source) title(header int) string {
	const longest = 1 << 14 // what a title says of the layout, it says early
	return strings.ToLower(string(src.text[:min(header, longest)]))
}

func parse(src source) ([]Instance, error) {
	src.written = src.text
	src.text = plainForms(src.text)
	instances, err := readAny(src)
	if err != nil {
		return nil, inFile(src.name, err)
	}
	for i := range instances {
		in := &instances[i]
		if in.Name = src.name; in.title != "" {
			in.Name += "#" + in.title
		}
	}
	return instances, nil
}

// isCompanion reports whether a file's name marks it as one that is kept beside
// instances without being one.
func isCompanion(path string) bool {
	name := strings.ToLower(filepath.Base(unpackedName(path)))
	return name == "optima.csv" || slices.Contains([]string{".prec", ".blocks", ".md"}, filepath.Ext(name))
}
