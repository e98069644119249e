package main

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"pdcover/generators"
	"pdcover/instance"
)

func runGen(c *console, args []string) error {
	flags := newFlags("gen [FAMILY key=value...]")
	seed := flags.Uint64("seed", 1, "the seed of a random family; seed=N does the same")
	operands, err := c.parse(flags, args)
	if err != nil {
		return err
	}
	if len(operands) == 0 {
		return listFamilies(c)
	}
	var params []string
	for field := range strings.FieldsSeq(strings.Join(operands[1:], " ")) {
		text, isSeed := strings.CutPrefix(field, "seed=")
		if !isSeed {
			params = append(params, field)
		} else if *seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return badUsage(flags, "%s: a seed is a whole number from 0 to 2⁶⁴−1", shown(field))
		}
	}
	p, err := generators.Generate(operands[0], strings.Join(params, " "), *seed)
	if err != nil {
		return err
	}
	if err := instance.Write(c.stdout, p); err != nil && c.stdout.Flush() == nil {
		return fmt.Errorf("%s: %w", operands[0], err)
	}
	return nil
}

func listFamilies(c *console) error {
	for _, f := range generators.Families() {
		c.printf("%s (%s, %s): %s\n", f.Name, f.Application, f.Origin, f.Summary)
		w := tabwriter.NewWriter(c.stdout, 20, 0, 2, ' ', 0)
		for _, p := range f.Params {
			fmt.Fprintf(w, "    %s=%s\t%s (%s to %s)\n", p.Name, generators.FormatValue(p.Default), p.Help, generators.FormatValue(p.Min), generators.FormatValue(p.Max))
		}
		w.Flush()
	}
	return nil
}
