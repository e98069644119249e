package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"pdcover/internal/effort"
	"pdcover/rat"
)

const (
	// quietTime spares a quick search any progress line.
	quietTime = time.Second
	// redrawTime is as often as a reader can take in new figures.
	redrawTime = 250 * time.Millisecond
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// bracketLine is one line of a terminal that shows what is known of the optimum.
type bracketLine struct {
	w        io.Writer
	describe func(low, high rat.Rat) string
	width    int // of the text now shown

	mu        sync.Mutex
	known     bool
	low, high rat.Rat
}

// showBracket returns a context under which a search draws its bracket on w, and a
// function that ends the drawing and wipes the line.
func showBracket(ctx context.Context, w io.Writer, describe func(low, high rat.Rat) string) (context.Context, func()) {
	line := &bracketLine{w: w, describe: describe}
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		start := time.Now()
		for wait := quietTime; ; wait = redrawTime {
			select {
			case <-done:
				line.wipe()
				return
			case <-time.After(wait):
				line.draw(time.Since(start))
			}
		}
	})
	return effort.Watch(ctx, line.narrow), func() {
		close(done)
		drawing.Wait()
	}
}

// narrow keeps the best of both ends, since each method reports only what it has found.
func (l *bracketLine) narrow(low, high rat.Rat) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.known {
		low, high = rat.Max(low, l.low), rat.Min(high, l.high)
	}
	l.low, l.high, l.known = low, high, true
}

func (l *bracketLine) draw(elapsed time.Duration) {
	l.mu.Lock()
	low, high, known := l.low, l.high, l.known
	l.mu.Unlock()
	text := fmt.Sprintf("%4.0fs", elapsed.Seconds())
	if known {
		text += "  " + l.describe(low, high)
	}
	fmt.Fprintf(l.w, "\r%-*s", l.width, text)
	l.width = utf8.RuneCountInString(text)
}

func (l *bracketLine) wipe() {
	if l.width > 0 {
		const echoed = len("^C")
		fmt.Fprintf(l.w, "\r%*s\r", l.width+echoed, "")
	}
}
