package instance

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// costHeading matches the keyword of "cost", "Costs" and "Cost (€)".
var costHeading = regexp.MustCompile(`^costs?(-?[(\[].*[)\]])?$`)

// remarkHeading matches the keyword of a column of remarks.
var remarkHeading = regexp.MustCompile(`^(remark|note|comment|description)s?$`)

func costColumn(header record) int {
	return slices.IndexFunc(header.cells, func(cell string) bool { return costHeading.MatchString(keyword(cell)) })
}

// pairColumns returns where the long form's columns stand, and whether it has both.
func pairColumns(header record) (set, member int, ok bool) {
	set, member = header.column("set"), header.column("member")
	return set, member, set >= 0 && member >= 0
}

// isValue reports whether a cell is a mark or begins like a number.
func isValue(cell string) bool {
	_, marked := marks[strings.ToLower(cell)]
	return marked || isDigit(cell[0]) && withAnyMark.MatchString(cell)
}

var withAnyMark = regexp.MustCompile(`^[0-9.,eE+/-]+$`)

// coverHeader finds the header of either form. A row of words is a title, or names groups
// of columns, if the next is at least as wide and is a header too.
func coverHeader(head []record) int {
	if i := slices.IndexFunc(head, func(r record) bool { _, _, ok := pairColumns(r); return ok }); i >= 0 {
		return i
	}
	isHeader := func(r record) bool {
		return costColumn(r) > 0 || !slices.ContainsFunc(r.cells[1:], func(cell string) bool { return cell != "" && isValue(cell) })
	}
	found := -1
	for i, r := range head {
		switch {
		case len(r.cells) < 2 || found < 0 && strings.HasPrefix(r.cells[0], "# "):
		case found < 0, len(r.cells) >= len(head[found].cells) && isHeader(r) && (costColumn(r) > 0 || costColumn(head[found]) < 0 && len(r.cells) > 2):
			found = i
		default:
			return found
		}
	}
	return found
}

// likelihood is how much speaks for a format.
type likelihood int

const (
	hardly  likelihood = iota
	perhaps            // unless another format fits
	surely
)

// tableSigns says whether a file, which may have a line of bare numbers, is meant as a
// table: surely by its keywords, and perhaps by its name or by a row of values below a
// header.
func tableSigns(src *source, hasNumbers bool) likelihood {
	const sniffedTable = 1 << 20 // a file of another format should not be cut into cells
	text := src.written[:min(len(src.written), sniffedTable)]
	if !bytes.ContainsAny(text, separators) {
		return hardly
	}
	t := findTable(text, coverHeader)
	if t == nil {
		return hardly
	}
	var below record
	for below = range t.records() {
		if below.line > t.header.line {
			break
		}
	}
	_, _, long := pairColumns(t.header)
	hasRows := below.line > t.header.line && len(below.cells) > 1
	named := tableName.MatchString(strings.ToLower(unpackedName(src.name)))
	keywords := long || costColumn(t.header) >= 0 && hasRows
	mayBeBare := hasNumbers && t.separator == '\t' // and the header a mere title
	switch {
	case keywords && !mayBeBare:
		return surely
	case keywords, named:
		return perhaps
	case hasRows && !mayBeBare && !slices.ContainsFunc(below.cells[1:], func(cell string) bool { return !isValue(cell) }):
		return perhaps
	}
	return hardly
}

var tableName = ending("csv|tsv")
