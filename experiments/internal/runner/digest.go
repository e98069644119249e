package runner

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"sync"
)

// digestBytes of SHA-256 tell runs apart; nobody gains by forging one.
const digestBytes = 10

// Digest returns a short name for a list of strings.
func Digest(parts ...string) string {
	h := sha256.New()
	for _, p := range parts {
		fmt.Fprintf(h, "%d:%s", len(p), p)
	}
	return hex.EncodeToString(h.Sum(nil)[:digestBytes])
}

// DigestFiles returns a short name for the files' contents, wherever they lie,
// and "" for no files. A file that cannot be read is for its task to report.
func DigestFiles(paths []string) string {
	if len(paths) == 0 {
		return ""
	}
	parts := make([]string, len(paths))
	for i, path := range paths {
		parts[i], _ = digestFile(path)
	}
	return Digest(parts...)
}

func digestFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "", err
	}
	return hex.EncodeToString(h.Sum(nil)[:digestBytes]), nil
}

// Build identifies the running program by its bytes: a version would miss edits
// that are not committed. A program that cannot read itself matches no other.
var Build = sync.OnceValue(func() string {
	// On Linux the first name still means this program after a rebuild has
	// replaced its file.
	self, _ := os.Executable()
	for _, path := range []string{"/proc/self/exe", self} {
		if digest, err := digestFile(path); err == nil {
			return digest
		}
	}
	return Digest(rand.Text())
})
