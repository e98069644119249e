package instance

import (
	"fmt"
	"regexp"
	"strings"

	"pdcover/rat"
)

// A spreadsheet writes numbers as its user's country does. These are the numbers
// that have a decimal point and those that have a decimal comma, each with or
// without the other sign between thousands. Only "1,234" and "1.234" are both.
var (
	withPoint = regexp.MustCompile(`^[+-]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?([eE/][0-9+-]+)?$`)
	withComma = regexp.MustCompile(`^[+-]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]*)?([eE/][0-9+-]+)?$`)
	spaced    = regexp.MustCompile(`^[1-9][0-9]{0,2}([ '’][0-9]{3})+([.,][0-9]*)?$`)
)

// unspaced returns a number without the spaces or apostrophes between its thousands.
func unspaced(cell string) string {
	cell = string(plainForms([]byte(cell)))
	if spaced.MatchString(cell) {
		return strings.NewReplacer(" ", "", "'", "", "’", "").Replace(cell)
	}
	return cell
}

// decimalMark returns the table's decimal mark as the clear numbers in some columns show
// it, or else as its separator suggests. It is 0 if they show both.
func (t *table) decimalMark(columns ...int) mark {
	points, commas := false, false
	for r := range t.records() {
		for _, i := range columns {
			if cell := r.cell(i); r.line > t.header.line && strings.ContainsAny(cell, ".,") {
				cell = unspaced(cell)
				point, comma := withPoint.MatchString(cell), withComma.MatchString(cell)
				points = points || point && !comma
				commas = commas || comma && !point
			}
		}
	}
	switch {
	case points && commas:
		return mark{}
	case points:
		return mark{'.', true}
	case commas:
		return mark{',', true}
	case t.separator == ';':
		return mark{sign: ','}
	}
	return mark{sign: '.'}
}

// mark is what is known of a table's decimal mark.
type mark struct {
	sign  byte
	shown bool // by a number, so that the other sign can only part thousands
}

// parseLocalNumber reads a number that is not negative. It does not guess whether
// "1,234" is a thousand times "1.234".
func parseLocalNumber(cell string, m mark) (rat.Rat, error) {
	text := unspaced(cell)
	point, comma := withPoint.MatchString(text), withComma.MatchString(text)
	if point && comma && strings.ContainsAny(text, ".,") {
		if !m.shown && strings.IndexByte(text, m.sign) < 0 {
			return rat.Rat{}, fmt.Errorf("%s may have a decimal mark or a thousands separator; write it without the separator, or with a fourth decimal", quote([]byte(cell)))
		}
		point = m.sign == '.'
	}
	if point {
		text = strings.ReplaceAll(text, ",", "")
	} else if comma {
		text = strings.NewReplacer(".", "", ",", ".").Replace(text)
	}
	x, err := rat.Parse(text)
	if err != nil {
		return x, fmt.Errorf("%s: %w", quote([]byte(cell)), err)
	}
	if x.Sign() < 0 {
		return x, fmt.Errorf("%s is negative; it must be 0 or more", quote([]byte(cell)))
	}
	return x, nil
}
