package instance

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// separators may stand between cells. The first is taken of two that fit equally well.
const separators = "\t;,|"

// table is a text as a spreadsheet saves it, whose header has been found.
type table struct {
	text      []byte
	separator rune
	header    record
}

// record is one row of a table, with its cells trimmed and decoded.
type record struct {
	line  int
	cells []string
	err   error // why the row is no CSV
}

// cell returns the cell in a column, which is empty if the row is shorter or i is -1.
func (r record) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// column returns where the first cell with one of the keywords stands, or -1.
func (r record) column(keywords ...string) int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return slices.Contains(keywords, keyword(cell)) })
}

// keyword returns one spelling for "Best known." and "best-known".
func keyword(cell string) string {
	words := strings.FieldsFunc(strings.ToLower(string(plainForms([]byte(cell)))), func(r rune) bool { return r == ' ' || r == '_' })
	return strings.TrimSuffix(strings.Join(words, "-"), ".")
}

// findTable looks for a header under each separator, and takes the one that gives the
// widest. header returns which of a text's first rows it is, or -1.
func findTable(text []byte, header func(head []record) int) *table {
	var best *table
	for _, separator := range separators {
		t := &table{text: text, separator: separator}
		var head []record
		for r := range t.records() {
			if head = append(head, r); len(head) > maxTitle {
				break
			}
		}
		if i := header(head); i >= 0 && (best == nil || len(head[i].cells) > len(best.header.cells)) {
			t.header, best = head[i], t
		}
	}
	return best
}

// records yields the rows that are not empty, without the empty cells at their ends.
func (t *table) records() iter.Seq[record] {
	return func(yield func(record) bool) {
		r := csv.NewReader(&tidied{rest: t.text})
		r.Comma, r.FieldsPerRecord, r.TrimLeadingSpace = t.separator, -1, t.separator != '\t'
		for {
			cells, err := r.Read()
			if err == io.EOF {
				return
			}
			var row record
			if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
				row = record{line: syntax.StartLine, err: fmt.Errorf("%w; quote the whole cell, and double the quotation marks inside it", syntax.Err)}
			} else {
				row.line, _ = r.FieldPos(0)
				for i, cell := range cells {
					if cells[i] = strings.TrimSpace(legible([]byte(cell))); cells[i] != "" {
						row.cells = cells[:i+1]
					}
				}
			}
			if (row.cells != nil || row.err != nil) && !yield(row) {
				return
			}
		}
	}
}

// tidied reads a text without the spaces that follow a closing quotation mark, which
// CSV forbids and people type.
type tidied struct{ rest, line []byte }

var afterQuote = regexp.MustCompile(`" +([,;|\t\n])`)

func (t *tidied) Read(p []byte) (int, error) {
	if len(t.line) == 0 {
		if len(t.rest) == 0 {
			return 0, io.EOF
		}
		end := bytes.IndexByte(t.rest, '\n') + 1
		if end == 0 {
			end = len(t.rest)
		}
		if t.line, t.rest = t.rest[:end], t.rest[end:]; bytes.Contains(t.line, []byte(`" `)) {
			t.line = afterQuote.ReplaceAll(t.line, []byte(`"$1`))
		}
	}
	n := copy(p, t.line)
	t.line = t.line[n:]
	return n, nil
}

// eachRow calls read on the rows below the header, but for comments, until one fails.
func (t *table) eachRow(read func(record) *Error) *Error {
	width := len(t.header.cells)
	for r := range t.records() {
		switch {
		case r.line <= t.header.line:
		case r.err != nil:
			return &Error{Line: r.line, Cause: r.err}
		case len(r.cells) == 1 && (strings.HasPrefix(r.cells[0], "#") || r.cells[0] == "```"):
		case len(r.cells) > width:
			return &Error{Line: r.line, Cause: fmt.Errorf("the row has %d cells and the header %d; name every column, and quote a cell that holds %q, such as a number with a decimal comma", len(r.cells), width, t.separator)}
		default:
			if err := read(r); err != nil {
				return err
			}
		}
	}
	return nil
}

// repeatedColumn returns an error if two columns have the same key.
func (t *table) repeatedColumn(key func(string) string) *Error {
	seen := map[string]bool{}
	for _, name := range t.header.cells {
		if name != "" && seen[key(name)] {
			return &Error{Line: t.header.line, Cause: fmt.Errorf("the column %s is repeated; keep one", quote([]byte(name)))}
		}
		seen[key(name)] = true
	}
	return nil
}
