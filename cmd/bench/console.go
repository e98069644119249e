package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Exit statuses other than success.
const (
	statusFailed = 1 // a check failed
	statusUsage  = 2 // bad usage, or a file that cannot be read or written
)

// console is a command's streams, and the exit status that it has earned so far.
// A failed write to stdout sticks, and is reported once, when the command ends.
type console struct {
	stdin     io.Reader
	stdout    *bufio.Writer
	rawStdout io.Writer // what stdout writes to
	stderr    io.Writer
	status    int
}

// failure marks an error as a failed check. Every other error is bad usage.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// report prints an error, if there is one, and raises the exit status to match.
func (c *console) report(err error) {
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	c.stdout.Flush() // keeps the two streams in order on a terminal
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = shown(line)
	}
	fmt.Fprintln(c.stderr, "bench:", strings.Join(lines, "\n  "))
	if _, failed := errors.AsType[failure](err); failed {
		c.status = max(c.status, statusFailed)
	} else {
		c.status = statusUsage
	}
}

func (c *console) printf(format string, args ...any) { fmt.Fprintf(c.stdout, format, args...) }

// newFlags returns an empty flag set for a command, such as "solve [flags] FILE...".
func newFlags(synopsis string) *flag.FlagSet {
	flags := flag.NewFlagSet("bench "+synopsis, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags
}

// parse reads flags, which may stand before, between or after the operands, and
// returns the operands. Whatever follows "--" is an operand.
func (c *console) parse(flags *flag.FlagSet, args []string) ([]string, error) {
	var operands []string
	for {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			c.printf("usage: %s\n", flags.Name())
			flags.SetOutput(c.stdout)
			flags.PrintDefaults()
			return nil, err
		} else if err != nil {
			return nil, badUsage(flags, "%v", err)
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			return append(operands, rest...), nil
		}
		operands, args = append(operands, rest[0]), rest[1:]
	}
}

// badUsage returns an error that ends with the command's synopsis.
func badUsage(flags *flag.FlagSet, format string, args ...any) error {
	return fmt.Errorf("%s\nusage: %s (add -h for the flags)", fmt.Sprintf(format, args...), flags.Name())
}

// shown returns a user's text as it is, or quoted if it would disturb a terminal.
func shown(text string) string {
	if !utf8.ValidString(text) || strings.ContainsFunc(text, disturbs) {
		return strconv.Quote(text)
	}
	return text
}

// disturbs reports whether a character moves the cursor, breaks a line or reorders one.
func disturbs(r rune) bool {
	return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}
