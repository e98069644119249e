package instance

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
)

// Causes that an [*Error] may wrap.
var (
	// ErrCompanion marks a file that belongs beside instances and is not one. A
	// run over a folder can pass over it.
	ErrCompanion = errors.New("not an instance: .prec and .blocks files belong to a MineLib .cpit file, optima.csv to -exp files, and .md files are text; name -format to read it all the same")
	// ErrAmbiguous marks a file that two formats read as different instances.
	ErrAmbiguous = errors.New("more than one format fits")
	// ErrLimit marks a file that is past one of the limits in docs/limits.md.
	ErrLimit = errors.New("past a limit")
)

// Error reports a file that cannot be read.
type Error struct {
	File  string
	Line  int    // counted from 1, or 0 if no one line is at fault
	Field string // the path of a JSON value, such as "rows[2].a", or empty
	Cause error  // what is wrong and, where known, how to mend it
}

// Error returns "file: line 3: field: cause", without the parts that are unknown.
// A name with a line break or another control character is quoted.
func (e *Error) Error() string {
	var b strings.Builder
	if strings.ContainsFunc(e.File, unicode.IsControl) {
		b.WriteString(strconv.Quote(e.File) + ": ")
	} else if e.File != "" {
		b.WriteString(e.File + ": ")
	}
	if e.Line > 0 {
		fmt.Fprintf(&b, "line %d: ", e.Line)
	}
	if e.Field != "" {
		b.WriteString(e.Field + ": ")
	}
	fmt.Fprint(&b, e.Cause)
	return b.String()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// inFile returns err as an [*Error] that names a file.
func inFile(name string, err error) *Error {
	e, ok := err.(*Error)
	if !ok {
		if path, ok := errors.AsType[*fs.PathError](err); ok {
			err = path.Err // the name would stand twice
		}
		e = &Error{Cause: err}
	}
	if e.File == "" {
		e.File = name
	}
	return e
}

// hint adds a likely mend to the cause.
func (e *Error) hint(format string, args ...any) {
	e.Cause = fmt.Errorf("%w; %s", e.Cause, fmt.Sprintf(format, args...))
}

// quote returns a piece of a file, short and safe enough for a message.
func quote(text []byte) string {
	const maxShown = 40
	if len(text) > maxShown {
		return strconv.Quote(strings.ToValidUTF8(string(text[:maxShown]), "") + "…")
	}
	return strconv.Quote(string(text))
}
