package calendar

import "pdcover/rat"

// Span describes the costs from which the times of a queue derive.
type Span struct {
	// Least, Most and Total are over the positive costs, rounded; 0 if there is none.
	Least, Most, Total float64
	// Whole says that every sum of costs is an integer that a float64 holds. Times
	// that are such sums need no [Queue.Tie].
	Whole bool
}

// SpanOf returns the span of non-negative costs.
func SpanOf(cost []rat.Rat) Span {
	s := Span{Whole: true}
	for _, exact := range cost {
		c := exact.Float64()
		if c > s.Most {
			s.Most = c
		}
		if c > 0 && (c < s.Least || s.Least == 0) {
			s.Least = c
		}
		s.Total, s.Whole = s.Total+c, s.Whole && exact.IsInt()
	}
	s.Whole = s.Whole && s.Total < 1<<53
	return s
}
