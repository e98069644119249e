package main

import "errors"

func runReport(*console, []string) error { return errors.ErrUnsupported }
