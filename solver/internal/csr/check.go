package csr

import "fmt"

// OutOfRange returns the first entry that is not in [0, n), and its list.
func OutOfRange(lists [][]int32, n int) (list int, entry int32, found bool) {
	for j, entries := range lists {
		for _, i := range entries {
			if uint(i) >= uint(n) {
				return j, i, true
			}
		}
	}
	return 0, 0, false
}

// RangeCause explains why an index is not in [0, n), with the likely mend. noun
// names what it counts, such as "element".
func RangeCause(noun string, index int32, n int) string {
	switch {
	case index < 0:
		return fmt.Sprintf("%s %d is negative; indices start at 0", noun, index)
	case n == 0:
		return fmt.Sprintf("%s %d does not exist, since the count is 0", noun, index)
	case int(index) == n:
		return fmt.Sprintf("%s %d is out of range 0 to %d; indices start at 0, and these look 1-based", noun, index, n-1)
	}
	return fmt.Sprintf("%s %d is out of range 0 to %d", noun, index, n-1)
}
