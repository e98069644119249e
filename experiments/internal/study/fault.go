package study

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"pdcover/algorithm"
	"pdcover/experiments/internal/runner"
)

// A Fault is an answer that shows a defect in an algorithm.
type Fault struct {
	Cause string
	// File is the instance, by its path below results/. Replay, with the file's path
	// after it, is the command that shows the fault again, or "" if there is none.
	File, Replay string
}

// Replay returns the command, without its file, that runs an algorithm as the study did.
// It returns "" for one that is written in Go.
func Replay(a algorithm.Algorithm, timeout time.Duration) string {
	spec, ok := algorithm.Spec(a)
	if !ok {
		return ""
	}
	return fmt.Sprintf("bench solve -opt -timeout %v -algorithm %s", timeout, spec)
}

// Note says where the instance is and how to replay it, from the output folder.
func (f Fault) Note() string {
	if f.Replay == "" {
		return "the instance is results/" + f.File
	}
	return "to replay it: " + f.Replay + " results/" + f.File
}

var unportable = regexp.MustCompile(`[^a-z0-9]+`)

// FileName returns a name that any system takes and no shell interprets. Different
// texts give different names.
func FileName(text string) string {
	const longest, digest = 80, 8
	plain := strings.Trim(unportable.ReplaceAllString(strings.ToLower(text), "-"), "-")
	if plain == text && len(plain) <= longest {
		return plain
	}
	return strings.TrimPrefix(plain[:min(len(plain), longest)]+"-"+runner.Digest(text)[:digest], "-")
}
