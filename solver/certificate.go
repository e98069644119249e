package solver

import "pdcover/rat"

// DualChecker is a problem that checks a dual solution without listing its rows. For
// any other problem, package certificate checks the rows of the view.
type DualChecker interface {
	// CheckDual returns the exact value of the dual solution that order and raises
	// give, as in a [Run]. They come from a file and may be anything: it returns an
	// error unless every solution satisfies each raised row, and no column is
	// loaded beyond its cost. It shares no code with the problem's greedy.
	CheckDual(order []int32, raises []Raise) (rat.Rat, error)
}
