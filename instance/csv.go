package instance

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"pdcover/rat"
	"pdcover/solver/program"
)

// marks are the words that stand for a number in a requirement's cell.
var marks = map[string]int64{"x": 1, "yes": 1, "y": 1, "true": 1, "✓": 1, "✔": 1, "×": 1, "": 0, "no": 0, "n": 0, "false": 0, "-": 0}

// nameKey is the same for names that look the same.
func nameKey(name string) string {
	return norm.NFC.String(strings.Join(strings.Fields(string(plainForms([]byte(name)))), " "))
}

func isTotal(name string) bool {
	return slices.Contains([]string{"total", "totals", "sum", "grand-total"}, keyword(name))
}

var errTotal = errors.New("the row looks like a total, which would be taken for an element; remove or rename it")

// sheet is a table of elements and requirements as far as it has been read.
type sheet struct {
	*table
	program.Problem
	names, requirements []string
	warnings            []string
	oversupplied        *Error // a column that hardly is a requirement
	mark                *mark  // the decimal mark, once a cell has needed it
}

// readCSV reads a covering program from a spreadsheet. The wide form has a row for each
// element: its name, perhaps its cost, and what it supplies of each requirement. The
// long form has a row for each set and member.
func readCSV(s *scanner) []Instance {
	t := findTable(s.source.written, coverHeader)
	if t == nil {
		s.failf("no header has two columns; begin with a row such as name,cost,north,south, or set,member")
		return nil
	}
	sh := &sheet{table: t}
	read, nouns := sh.readWide, [2]string{"element", "requirement"}
	if _, _, long := pairColumns(t.header); long {
		read, nouns = sh.readLong, [2]string{"set", "member"}
	}
	if s.err = read(); s.ok() && len(sh.names) == 0 {
		s.err = &Error{Line: t.header.line, Cause: errors.New("no row of an element follows the header")}
	}
	if !s.ok() {
		return nil
	}
	in := Instance{Base: 1, Names: sh.names, RowNames: []string{}, Warnings: sh.warnings,
		Counts: plural(len(sh.names), nouns[0]) + ", " + plural(len(sh.Rows), nouns[1])}
	if costColumn(t.header) < 0 {
		in.Counts += ", every cost 1"
		// Without a keyword, any table of numbers would pass for a cover.
		if isNumber([]byte(t.header.cells[0])) {
			s.doubt = &Error{Line: t.header.line, Cause: errors.New("the first row has numbers where a table has its header, such as name,cost,north,south")}
		} else if sh.oversupplied != nil {
			s.doubt = sh.oversupplied
		}
	} else if sh.oversupplied != nil {
		in.Warnings = append(in.Warnings, sh.oversupplied.Error())
	}
	p := &program.Problem{Cost: sh.Cost}
	for i, row := range sh.Rows {
		if row.Demand.Sign() > 0 {
			p.Rows = append(p.Rows, row)
			in.RowNames = append(in.RowNames, sh.requirements[i])
		}
	}
	in.Problem = simplest(p)
	return []Instance{in}
}

func (sh *sheet) readWide() *Error {
	if err := sh.repeatedColumn(nameKey); err != nil {
		return err
	}
	name, cost := sh.nameColumn(), costColumn(sh.header)
	if cost == name {
		return &Error{Line: sh.header.line, Cause: errors.New("the first column must hold the names, and the costs another")}
	}
	var columns []int // of the requirements
	for i, heading := range sh.header.cells {
		if i > name && i != cost && heading != "" && !sh.holdsRemarks(i) {
			if costHeading.MatchString(keyword(heading)) {
				return &Error{Line: sh.header.line, Cause: fmt.Errorf("%s is a second column of costs; keep one", quote([]byte(heading)))}
			}
			columns = append(columns, i)
			sh.requirements = append(sh.requirements, heading)
			sh.Rows = append(sh.Rows, program.Row{Demand: rat.Int(1)})
		}
	}
	if columns == nil {
		return &Error{Line: sh.header.line, Cause: errors.New("the header names no requirement; add a column for each")}
	}
	const demandKey = "\x00"
	lineOf := map[string]int{}
	err := sh.eachRow(func(r record) *Error {
		key, word := nameKey(r.cell(name)), keyword(r.cell(name))
		isDemand := word == "demand" || word == "demands"
		if isDemand {
			key = demandKey
		}
		switch {
		case key == "":
			return sh.fault(r, name, errors.New("the row has no name"))
		case lineOf[key] > 0:
			return sh.fault(r, name, fmt.Errorf("%s is also the name on line %d; give each row its own", quote([]byte(r.cell(name))), lineOf[key]))
		case isTotal(r.cell(name)):
			return sh.fault(r, name, errTotal)
		}
		lineOf[key] = r.line
		for i, cell := range r.cells {
			if i != name && cell != "" && sh.header.cells[i] == "" {
				return sh.fault(r, i, errors.New("the column has no heading"))
			}
		}
		if isDemand {
			return sh.readDemands(r, columns)
		}
		return sh.readElement(r, name, cost, columns)
	})
	if err == nil && lineOf[demandKey] == 0 {
		sh.findOversupplied()
	}
	return err
}

// holdsRemarks reports whether a column is headed as one of remarks, and has only text.
func (sh *sheet) holdsRemarks(column int) bool {
	if !remarkHeading.MatchString(keyword(sh.header.cells[column])) {
		return false
	}
	for r := range sh.records() {
		if cell := r.cell(column); r.line > sh.header.line && cell != "" && isValue(cell) {
			return false
		}
	}
	return true
}

// nameColumn returns the first column that is not empty. It may have no heading.
func (sh *sheet) nameColumn() int {
	first := func(r record) int { return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }) }
	for r := range sh.records() {
		if r.line > sh.header.line && len(r.cells) > 1 {
			return min(first(r), first(sh.header))
		}
	}
	return first(sh.header)
}

func (sh *sheet) readElement(r record, name, cost int, columns []int) (err *Error) {
	e, price := int32(len(sh.names)), rat.Int(1)
	if cost >= 0 {
		if price, err = sh.number(r, cost); err != nil {
			return err
		}
	}
	sh.names = append(sh.names, r.cell(name))
	sh.Cost = append(sh.Cost, price)
	for k, i := range columns {
		supply, err := sh.amount(r, i)
		if err != nil {
			return err
		}
		if row := &sh.Rows[k]; !supply.IsZero() {
			row.Elements = append(row.Elements, e)
			row.Weights = append(row.Weights, supply)
		}
	}
	return nil
}

func (sh *sheet) readDemands(r record, columns []int) (err *Error) {
	for k, i := range columns {
		if sh.Rows[k].Demand, err = sh.amount(r, i); err != nil {
			return err
		}
	}
	if k := slices.IndexFunc(columns, func(i int) bool { return r.cell(i) == "" }); k >= 0 {
		sh.warnings = append(sh.warnings, fmt.Sprintf("line %d: an empty demand, as of %q, is 0, so nothing needs to supply it", r.line, sh.requirements[k]))
	}
	return nil
}

// findOversupplied looks for a column that, in a table without demands, is probably a price
// or some other fact about the elements.
func (sh *sheet) findOversupplied() {
	for k, row := range sh.Rows {
		if slices.ContainsFunc(row.Weights, rat.Int(1).Less) {
			sh.oversupplied = &Error{Line: sh.header.line, Cause: fmt.Errorf("the column %q counts as a requirement with the demand 1, though it has larger numbers; add a row \"demand\", or name it \"cost\" if it holds the costs", sh.requirements[k])}
			return
		}
	}
}

// amount reads a cell that holds a mark or a number.
func (sh *sheet) amount(r record, column int) (rat.Rat, *Error) {
	if n, ok := marks[strings.ToLower(r.cell(column))]; ok {
		return rat.Int(n), nil
	}
	return sh.number(r, column)
}

func (sh *sheet) number(r record, column int) (rat.Rat, *Error) {
	cell := r.cell(column)
	if cell == "" {
		return rat.Rat{}, sh.fault(r, column, errors.New("the cell is empty; write 0 if that is meant"))
	}
	if x, err := rat.Parse(cell); err == nil && x.Sign() >= 0 && !strings.Contains(cell, ".") && fitsDigits(x) {
		return x, nil
	}
	if sh.mark == nil {
		sh.mark = new(sh.decimalMark(sh.numberColumns()...))
		if sh.separator == ';' && !sh.mark.shown {
			sh.mark.sign = 0 // a thousandfold cost is too much to risk on the separator
		}
	}
	x, err := parseLocalNumber(cell, *sh.mark)
	if err == nil && !fitsDigits(x) {
		err = errDigits
	}
	if err != nil {
		return x, sh.fault(r, column, err)
	}
	return x, nil
}

// numberColumns returns the columns that do not hold names.
func (sh *sheet) numberColumns() (columns []int) {
	if _, _, long := pairColumns(sh.header); long {
		return []int{costColumn(sh.header)}
	}
	for i := sh.nameColumn() + 1; i < len(sh.header.cells); i++ {
		columns = append(columns, i)
	}
	return columns
}

// fault names a cell by its line, and its column's number and heading.
func (sh *sheet) fault(r record, column int, cause error) *Error {
	field := fmt.Sprintf("column %d", column+1)
	if heading := sh.header.cell(column); heading != "" {
		field += ", " + quote([]byte(heading))
	}
	return &Error{Line: r.line, Field: field, Cause: cause}
}
