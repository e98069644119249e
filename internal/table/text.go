package table

import "strings"

// Text is a string that a spreadsheet shows and never evaluates. In a CSV, text
// that could start a formula has an apostrophe before it, which reading removes.
type Text string

// needsGuard reports whether s could start a formula, or would be mistaken for
// such text with its guard.
func needsGuard(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte("=+-@\t\r\n", s[0]) >= 0
}

// MarshalCSV returns the cell that holds t.
func (t Text) MarshalCSV() (string, error) {
	if needsGuard(string(t)) {
		return "'" + string(t), nil
	}
	return string(t), nil
}

// UnmarshalCSV reads a cell.
func (t *Text) UnmarshalCSV(cell string) error {
	*t = Text(unguard(cell))
	return nil
}

func unguard(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "'"); ok && needsGuard(rest) {
		return rest
	}
	return cell
}
