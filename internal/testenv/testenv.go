// Package testenv finds what some tests need from outside the repository.
package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// Missing skips the test for want of something. With PDCOVER_NO_SKIP set, as it
// is in CI, it fails the test instead.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("PDCOVER_NO_SKIP") != "" {
		t.Fatalf("PDCOVER_NO_SKIP is set, but the test needs %s", what)
	}
	t.Skipf("needs %s", what)
}

// Data returns the folder of public benchmark files.
func Data(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("PDCOVER_DATA")
	if dir == "" {
		Missing(t, "the benchmark files; set PDCOVER_DATA to their folder")
	}
	return dir
}

// Program returns the path of a program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}
