//go:build unix

package main

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func TestCertificateLosesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	bench(oneSet, "solve", "-cert", "good.cert", "-")
	cert, err := os.ReadFile("good.cert")
	annotated := string(cert) + "checked on Monday\n"
	err = errors.Join(err, os.WriteFile("a.json", []byte(oneSet), 0o666), os.WriteFile("annotated", []byte(annotated), 0o666),
		os.Symlink("a.json", "soft.cert"), os.Link("a.json", "hard.cert"), os.Symlink("good.cert", "link.cert"))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"a.json": oneSet, "soft.cert": oneSet, "hard.cert": oneSet, "annotated": annotated} {
		status, _, stderr := bench(oneSet, "solve", "-cert", name, "-")
		if left, _ := os.ReadFile(name); status != statusUsage || !strings.Contains(stderr, name) || string(left) != want {
			t.Errorf("%s: status %d, %s; it holds %s", name, status, stderr, left)
		}
	}
	status, _, stderr := bench(oneSet, "solve", "-cert", "link.cert", "-")
	if _, err := os.Readlink("link.cert"); status != 0 || err != nil {
		t.Errorf("a link to a certificate: status %d, %s, %v", status, stderr, err)
	}
}

// /dev/fd/1 is /dev/stdout under a name that no fault could turn into a plain file.
func TestCertificateOnStandardOutput(t *testing.T) {
	for _, redirect := range []string{"| cat >> log", ">> log"} {
		log := runShell(t, t.TempDir(), "echo earlier > log; bench gen k-tight | bench solve -cert /dev/fd/1 - "+redirect+"; cat log", 0)
		if !strings.HasPrefix(log, "earlier\nstdin: product") || !strings.Contains(log, "\n{\"format\":\"pdcover-certificate/1\"") {
			t.Errorf("%s:\n%s", redirect, log)
		}
	}
}
