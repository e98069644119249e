package study

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"pdcover/algorithm"
	"pdcover/lpbound"
	"pdcover/measure"
)

// Config is experiments.Config, which documents each field.
type Config struct {
	Out     string
	Engine  string
	Seed    uint64
	Jobs    int
	Quick   bool
	Timeout time.Duration
	Shard   Shard
	Fresh   bool
	Data    string
	Family  string
	Set     []string
	Repeats int

	Stdout, Stderr io.Writer

	AutoShard  bool
	MoreData   []string
	Algorithms []algorithm.Algorithm

	// TimeoutGiven says that Timeout is the user's, and not the study's default.
	TimeoutGiven bool
	// AmongAll says that the study runs as one of "all", where Data is for the files study.
	AmongAll bool
}

// Folders returns the folders of instance files, in the order given.
func (c Config) Folders() []string {
	return slices.DeleteFunc(append([]string{c.Data}, c.MoreData...), func(folder string) bool { return folder == "" })
}

// Bounds returns the options that select the run's engine.
func (c Config) Bounds() lpbound.Options {
	engine, _ := lpbound.Open(c.Engine) // the driver has checked the name
	return lpbound.Options{Engine: engine}
}

// Limited returns o with the run's engine and time limit.
func (c Config) Limited(o measure.Options) measure.Options {
	o.Bounds.Engine = c.Bounds().Engine
	o.Timeout = c.Timeout
	return o
}

// Command returns the flags that decide the study's results.
func (c Config) Command(name string) string {
	command := fmt.Sprintf("bench -exp %s -seed %d", name, c.Seed)
	if c.Quick {
		command += " -quick"
	}
	if c.Timeout != 0 {
		command += " -timeout " + c.Timeout.String()
	}
	for _, a := range c.Algorithms {
		if algorithm.IsBuiltin(a) {
			command += " -algorithm " + a.Name()
		} else { // a command may name the user's folders, and a manifest is published
			command += " -algorithm '" + a.Name() + "=COMMAND'"
		}
	}
	if c.Family != "" {
		command += " -family " + c.Family
	}
	for _, set := range c.Set {
		command += " -set " + strings.Join(strings.Fields(set), "")
	}
	if c.Repeats != 0 {
		command += fmt.Sprintf(" -repeats %d", c.Repeats)
	}
	return command
}
