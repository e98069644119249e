// Bench measures how tight the primal-dual greedy algorithm for weighted covering
// is, and solves covering instances with it. Run it without arguments for its
// commands; docs/commands.md describes them.
package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"pdcover/internal/suggest"
)

const usage = `usage:
  bench -exp NAME [flags]           run a study: tightness, table1, random, files,
                                    compare, audit, search, scaling or all
  bench solve [flags] FILE...       run the greedy, or another algorithm, on files
  bench check FILE                  test the properties P1–P5, and measure δ, b and a
  bench gen [FAMILY key=value...]   write an instance, or list the families
  bench export -to lp|mps FILE      write the integer program or the truncated LP
  bench verify FILE CERT            check a certificate written by solve -cert
  bench report -out DIR [DIR...]    merge results, redraw the plots, write the report
  bench version                     print the version, and whether lp_solve was found

Add -h to a command for its flags. FILE may be - for standard input.
`

var commands = []struct {
	name string
	run  func(c *console, args []string) error
}{
	{"solve", runSolve},
	{"check", runCheck},
	{"gen", runGen},
	{"export", runExport},
	{"verify", runVerify},
	{"report", runReport},
	{"version", runVersion},
}

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run is the whole command, and returns its exit status.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := &console{stdin: stdin, stdout: bufio.NewWriterSize(stdout, 1<<16), rawStdout: stdout, stderr: stderr}
	c.report(dispatch(c, args))
	if err := c.stdout.Flush(); err != nil {
		c.report(fmt.Errorf("cannot write the output: %w", err))
	}
	return c.status
}

func dispatch(c *console, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("no command\n%s", strings.TrimSpace(usage))
	}
	switch args[0] {
	case "help", "-h", "-help", "--help":
		_, err := c.stdout.WriteString(usage)
		return err
	}
	if strings.HasPrefix(args[0], "-") {
		return runStudy(c, args)
	}
	var names []string
	for _, command := range commands {
		if command.name == args[0] {
			return command.run(c, args[1:])
		}
		names = append(names, command.name)
	}
	return fmt.Errorf("%w\n%s", suggest.Unknown("command", args[0], names), strings.TrimSpace(usage))
}
