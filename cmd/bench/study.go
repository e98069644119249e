package main

import "errors"

func runStudy(*console, []string) error { return errors.ErrUnsupported }
