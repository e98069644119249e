package instance

import "strconv"

// plural returns a count with its noun, such as "1 set" or "1,000 vertices".
func plural(n int, noun string) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	switch {
	case n == 1:
		return text + " " + noun
	case noun == "vertex":
		return text + " vertices"
	}
	return text + " " + noun + "s"
}
