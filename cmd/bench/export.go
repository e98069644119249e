package main

import "errors"

func runExport(*console, []string) error { return errors.ErrUnsupported }
