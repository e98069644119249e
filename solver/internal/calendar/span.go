package calendar

// Span describes the numbers from which the times of a queue derive: the least, the
// largest and the sum of the positive ones, rounded. All are 0 if there is none.
type Span struct{ Least, Most, Total float64 }

// Add takes in a number that is not negative.
func (s *Span) Add(x float64) {
	if x > 0 && (x < s.Least || s.Least == 0) {
		s.Least = x
	}
	s.Most = max(s.Most, x)
	s.Total += x
}

// SpanOf returns the span of non-negative costs.
func SpanOf[T Time[T]](cost []T) (s Span) {
	for _, c := range cost {
		s.Add(c.Float64())
	}
	return s
}
