package runner

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barInterval  = 200 * time.Millisecond
	lineInterval = 15 * time.Second // a log of an hour stays a few pages long
)

// progress shows a bar on a terminal, and occasional lines anywhere else.
type progress struct {
	log           io.Writer
	label         string
	reused, total int
	start         time.Time
	bar           *progressbar.ProgressBar // nil off a terminal
	quit, stopped chan struct{}

	mu         sync.Mutex // guards the rest, and log
	done       int
	stackShown bool
}

func startProgress(log io.Writer, label string, reused, total int) *progress {
	p := &progress{
		log: log, label: label, reused: reused, total: total, start: time.Now(),
		quit: make(chan struct{}), stopped: make(chan struct{}),
	}
	if reused > 0 {
		fmt.Fprintf(log, "%s: reusing %d of %d results from an earlier run (-fresh would not)\n", label, reused, total)
	}
	interval := lineInterval
	if f, ok := log.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && reused < total {
		interval = barInterval
		p.bar = progressbar.NewOptions(total-reused,
			progressbar.OptionSetWriter(log),
			progressbar.OptionSetDescription(label),
			progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(),
			progressbar.OptionSetPredictTime(false), // its estimate follows the last few tasks only
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionClearOnFinish())
	}
	go func() {
		defer close(p.stopped)
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				p.show()
			case <-p.quit:
				return
			}
		}
	}()
	return p
}

func (p *progress) step() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
}

func (p *progress) show() {
	p.mu.Lock()
	defer p.mu.Unlock()
	left := estimate(time.Since(p.start), p.done, p.total-p.reused)
	if p.bar == nil {
		fmt.Fprintf(p.log, "%s: %d of %d tasks%s\n", p.label, p.reused+p.done, p.total, left)
		return
	}
	p.bar.Describe(p.label + left)
	p.bar.Set(p.done)
}

// estimate assumes that the tasks to come are, on average, like those done.
func estimate(elapsed time.Duration, done, todo int) string {
	if done == 0 {
		return ""
	}
	left := time.Duration(float64(elapsed) * float64(todo-done) / float64(done))
	return fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
}

// showStack prints the first panic's stack. A bug that strikes every task would
// otherwise bury the list of failures.
func (p *progress) showStack(id string, cause error, stack []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.stackShown {
		p.stackShown = true
		p.clear()
		fmt.Fprintf(p.log, "%s: %s: %v\n%s", p.label, id, cause, stack)
	}
}

func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Clear()
	}
}

func (p *progress) stop() {
	close(p.quit)
	<-p.stopped
	p.clear()
	if p.done > 0 {
		fmt.Fprintf(p.log, "%s: ran %d of %d tasks in %.1fs\n", p.label, p.done, p.total, time.Since(p.start).Seconds())
	}
}
