package csr

// Pick returns the values at the given indices.
func Pick[T any](values []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}
