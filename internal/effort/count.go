package effort

import (
	"context"
	"math"
)

// Count returns a context under the same limits, and a function that tells how much work has
// been spent on it. To [Share] that context has a work limit, if only a huge one.
func Count(ctx context.Context) (counted context.Context, spent func() int64) {
	a := &account{math.MaxInt64, func(error) {}, Of(ctx).account}
	return context.WithValue(ctx, accountKey{}, a), func() int64 { return math.MaxInt64 - a.left }
}
