package algorithm

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"time"
	"unicode"
)

const (
	// exitGrace is how long a process gets to end by itself, once its input or its
	// output has closed.
	exitGrace = 300 * time.Millisecond
	// tailSize is how much of the end of its standard error is kept.
	tailSize = 1000
)

// process is one running copy of a program. Whatever it does, talking to it takes
// bounded memory and ends with the context.
type process struct {
	cmd     *exec.Cmd
	in, out *os.File
	lines   *bufio.Reader // of out
	stderr  tail
	ended   chan struct{} // closed once it has been waited for
}

func startProcess(words []string) (*process, error) {
	theirIn, in, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirIn.Close()
	out, theirOut, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, in.Close())
	}
	defer theirOut.Close()
	p := &process{cmd: exec.Command(words[0], words[1:]...), in: in, out: out, lines: bufio.NewReader(out), ended: make(chan struct{})}
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = theirIn, theirOut, &p.stderr
	p.cmd.WaitDelay = exitGrace // a child of its own may hold standard error open
	isolate(p.cmd)
	started := make(chan error)
	go func() {
		// Linux ties a child's life to the thread that started it.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := p.cmd.Start()
		started <- err
		if err == nil {
			_ = p.cmd.Wait() // ProcessState has the result
			killAll(p.cmd.Process)
			close(p.ended)
		}
	}()
	if err := <-started; err != nil {
		return nil, errors.Join(err, in.Close(), out.Close())
	}
	return p, nil
}

// exchange sends a request and returns the line that answers it, of at most limit bytes.
// After an error the process must be stopped.
func (p *process) exchange(ctx context.Context, request []byte, limit int) ([]byte, error) {
	defer context.AfterFunc(ctx, func() { p.stop(0) })()
	// A program may write before it has read everything, so both go on at once.
	sent := make(chan error, 1)
	go func() {
		_, err := p.in.Write(request)
		sent <- err
	}()
	line, err := p.readLine(limit)
	if err != nil {
		return nil, err
	}
	if p.lines.Buffered() > 0 {
		return nil, fmt.Errorf("it wrote more than one line, starting with %.*q; anything but the answer belongs on standard error", maxQuoted, bytes.TrimSpace(line))
	}
	if <-sent != nil {
		return nil, errors.New("it answered without reading the whole instance")
	}
	return line, ctx.Err()
}

func (p *process) readLine(limit int) (line []byte, err error) {
	for {
		part, err := p.lines.ReadSlice('\n')
		switch line = append(line, part...); {
		case len(line) > limit:
			return nil, fmt.Errorf("the answer is longer than %d bytes", limit)
		case err == nil:
			return line, nil
		case err != bufio.ErrBufferFull:
			p.stop(exitGrace)
			return nil, fmt.Errorf("it ended without an answer (%v)", p.cmd.ProcessState)
		}
	}
}

// stop closes the input, waits at most grace for the process to end, and kills it.
func (p *process) stop(grace time.Duration) {
	p.in.Close()
	select {
	case <-p.ended:
	case <-time.After(grace):
		select {
		case <-p.ended: // its number may be another's by now
		default:
			killAll(p.cmd.Process)
			<-p.ended
		}
	}
	p.out.Close()
}

// complaint returns the end of the standard error as a clause on one line, or "".
func (p *process) complaint() string {
	p.stderr.mu.Lock()
	defer p.stderr.mu.Unlock()
	words := strings.FieldsFunc(strings.ToValidUTF8(string(p.stderr.text), "?"), func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
	if len(words) == 0 {
		return ""
	}
	return "; its standard error ends: " + strings.Join(words, " ")
}

// tail keeps the last tailSize bytes written to it.
type tail struct {
	mu   sync.Mutex
	text []byte
}

func (t *tail) Write(data []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text = append(t.text, data[max(len(data)-tailSize, 0):]...)
	t.text = t.text[max(len(t.text)-tailSize, 0):]
	return len(data), nil
}
