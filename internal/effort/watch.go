package effort

import (
	"context"

	"pdcover/rat"
)

// A Watcher hears that the value sought lies between low and high.
type Watcher func(low, high rat.Rat)

type watcherKey struct{}

// Watch returns a context under which [Report] calls w. A nil w silences the reports
// of a subproblem, whose values are not the caller's.
func Watch(ctx context.Context, w Watcher) context.Context {
	return context.WithValue(ctx, watcherKey{}, w)
}

// Report passes an interval to the context's watcher, if it has one.
func Report(ctx context.Context, low, high rat.Rat) {
	if w, _ := ctx.Value(watcherKey{}).(Watcher); w != nil {
		w(low, high)
	}
}
