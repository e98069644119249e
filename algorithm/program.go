package algorithm

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/kballard/go-shellquote"

	"pdcover/instance"
	"pdcover/rat"
	"pdcover/solver"
)

// Program is an algorithm in any language. For each instance it reads one line of
// pdcover/1 JSON from standard input, and answers with one line on standard output:
//
//	{"x": [0, 1, 1]}
//	{"unsupported": true}
//
// Other keys are ignored. A process stays alive between instances, and each call of
// Solve that runs beside another has its own. After an error or an infeasible answer
// that process is ended, and the next call starts a new one.
type Program struct {
	name, command string
	words         []string

	mu   sync.Mutex
	all  map[*process]bool // nil once closed
	idle []*process
}

// An answer may take answerBase bytes, and answerPerElement more for each element.
const (
	answerBase       = 1 << 20
	answerPerElement = 64
)

// Start starts a program. The command is split into words as a shell would split it,
// and is run without a shell.
func Start(name, command string) (*Program, error) {
	p := &Program{name: name, command: command, all: map[*process]bool{}}
	if err := Validate(p); err != nil {
		return nil, err
	}
	var err error
	if p.words, err = shellquote.Split(command); err != nil {
		return nil, fmt.Errorf("algorithm %s: the command %q cannot be split into words: %w", name, command, err)
	}
	if len(p.words) == 0 {
		return nil, fmt.Errorf("algorithm %s: there is no command after the = sign", name)
	}
	first, err := p.take()
	if err != nil {
		return nil, fmt.Errorf("algorithm %s: %w", name, err)
	}
	p.release(first, true)
	return p, nil
}

// Name returns the name that the program was started under.
func (p *Program) Name() string { return p.name }

// Solve sends an instance to a process, and reads its answer.
func (p *Program) Solve(ctx context.Context, problem solver.Problem) (Answer, error) {
	var file bytes.Buffer
	if err := instance.Write(&file, problem); err != nil {
		return Answer{}, fmt.Errorf("the instance cannot be sent: %w", err)
	}
	request := append(bytes.ReplaceAll(file.Bytes(), []byte("\n"), nil), '\n')
	child, err := p.take()
	if err != nil {
		return Answer{}, err
	}
	var x []rat.Rat
	line, err := child.exchange(ctx, request, answerBase+answerPerElement*problem.Size())
	if err == nil {
		x, err = parseAnswer(line)
	}
	declined := errors.Is(err, ErrUnsupported)
	p.release(child, declined || err == nil && feasible(problem, x) == nil)
	switch {
	case err == nil || declined:
		return Answer{X: x}, err
	case ctx.Err() != nil:
		return Answer{}, &silence{ctx.Err(), " (an answer must end its line, and be flushed)" + child.complaint()}
	}
	return Answer{}, fmt.Errorf("%w%s", err, child.complaint())
}

// silence is the context's error, with what may explain why a program did not answer.
type silence struct {
	error
	hint string
}

func (s *silence) Unwrap() error { return s.error }

// take returns an idle process, or else a new one.
func (p *Program) take() (*process, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.all == nil {
		return nil, errors.New("the program has been closed")
	}
	if last := len(p.idle) - 1; last >= 0 {
		child := p.idle[last]
		p.idle = p.idle[:last]
		return child, nil
	}
	child, err := startProcess(p.words)
	if err != nil {
		return nil, fmt.Errorf("the program cannot be started: %w", err)
	}
	p.all[child] = true
	return child, nil
}

// release keeps a process for the next instance if it is sound, and else ends it.
func (p *Program) release(child *process, sound bool) {
	if !sound {
		child.stop(0)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if sound {
		p.idle = append(p.idle, child)
	} else {
		delete(p.all, child)
	}
}

// Close closes the input of each process, gives it a moment to end, and then kills it
// and whatever it started. It may be called while Solve runs, and more than once.
func (p *Program) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	var stopping sync.WaitGroup
	for child := range p.all {
		stopping.Go(func() { child.stop(exitGrace) })
	}
	stopping.Wait()
	p.all = nil
}

// maxQuoted is how much of a malformed answer an error repeats.
const maxQuoted = 80

func parseAnswer(line []byte) ([]rat.Rat, error) {
	malformed := func(what string) error {
		return fmt.Errorf("the answer %s: %.*q", what, maxQuoted, bytes.TrimSpace(line))
	}
	var fields map[string]json.RawMessage // a struct would also match "X"
	if json.Unmarshal(line, &fields) != nil {
		return nil, malformed("is not a JSON object")
	}
	if string(fields["unsupported"]) == "true" {
		return nil, unsupported("the program does not solve this problem")
	}
	var entries []json.RawMessage
	if json.Unmarshal(fields["x"], &entries) != nil || entries == nil {
		return nil, malformed(`has neither a list "x" nor "unsupported": true`)
	}
	x := make([]rat.Rat, len(entries))
	for e, entry := range entries {
		var err error
		if x[e], err = rat.Parse([]byte(entry)); err != nil {
			return nil, fmt.Errorf("x[%d] in the answer is %.*s, which is not a number that can be read", e, maxQuoted, entry)
		}
	}
	return x, nil
}
