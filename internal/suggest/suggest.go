// Package suggest words the error for a misspelt name.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxShown keeps a message short, and the distance cheap, whatever was typed.
const maxShown = 60

// Unknown returns an error that says name is no known kind of thing, and offers
// the nearest of the known names.
func Unknown(kind, name string, known []string) error {
	if runes := []rune(name); len(runes) > maxShown {
		name = string(runes[:maxShown]) + "…"
	}
	if len(known) == 0 {
		return fmt.Errorf("unknown %s %q; there are none", kind, name)
	}
	typed := strings.ToLower(name)
	best, least := "", 0
	for _, k := range known {
		d := 2 * levenshtein.ComputeDistance(typed, strings.ToLower(k))
		if typed != "" && strings.Contains(k, typed) {
			d = min(d, 3) // a part of a name is nearer than two slips
		}
		if best == "" || d < least {
			best, least = k, d
		}
	}
	return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, best)
}
