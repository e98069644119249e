// Package suggest words the error for a misspelt name.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	// maxShown keeps a message short, and the distance cheap, whatever was typed.
	maxShown = 60
	// maxListed is how many names fit in a message of two lines or so.
	maxListed = 20
	// lettersPerSlip says when a name is near: if it is wrong in one letter of three
	// at most. Unrelated words of one length seldom are.
	lettersPerSlip = 3
)

// Unknown returns an error that says name is no known kind of thing. It offers the
// nearest of the known names if one is near, and otherwise lists them if they are few.
func Unknown(kind, name string, known []string) error {
	if runes := []rune(name); len(runes) > maxShown {
		name = string(runes[:maxShown]) + "…"
	}
	best, least := "", 0
	for _, k := range known {
		if d, near := distance(strings.ToLower(name), strings.ToLower(k)); near && (best == "" || d < least) {
			best, least = k, d
		}
	}
	switch {
	case best != "":
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, best)
	case len(known) == 0:
		return fmt.Errorf("unknown %s %q; there are none", kind, name)
	case len(known) > maxListed:
		return fmt.Errorf("unknown %s %q", kind, name)
	}
	return fmt.Errorf("unknown %s %q; choose from %s", kind, name, strings.Join(known, ", "))
}

// distance returns how far what was typed is from a name, in half slips, and whether
// that is near.
func distance(typed, name string) (halves int, near bool) {
	slips := levenshtein.ComputeDistance(typed, name)
	if slips == 2 && slices.Equal(letters(typed), letters(name)) {
		slips = 1 // two letters have changed places
	}
	if startsWord(name, typed) || startsWord(typed, name) {
		return min(2*slips, 3), true // a part of a name is nearer than two slips
	}
	return 2 * slips, slips*lettersPerSlip <= max(len(typed), len(name))
}

func letters(word string) []rune { return slices.Sorted(slices.Values([]rune(word))) }

// startsWord reports whether part is long enough to tell, and starts a word of a
// name whose words are joined by hyphens.
func startsWord(name, part string) bool {
	return len(part) >= lettersPerSlip && strings.Contains("-"+name, "-"+part)
}
