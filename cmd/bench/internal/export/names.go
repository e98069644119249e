package export

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxName is the length at which a name is cut. Escaped in a comment, it still fits a
// line of CBC, which has the shortest.
const maxName = 60

// nameRule is what a format takes as the name of a row or column.
type nameRule struct {
	foreign  *regexp.Regexp // a run of characters that no name may hold
	start    *regexp.Regexp // how a name must begin
	keywords []string       // in lower case, and refused in any
}

var (
	lpNames = nameRule{
		foreign: regexp.MustCompile(`[^A-Za-z0-9_.\[\]]+`),
		start:   regexp.MustCompile(`^[A-Za-z]`),
		keywords: []string{
			"min", "max", "minimize", "maximize", "minimise", "maximise", "int", "integer", "bin", "binary",
			"sec", "sin", "sos", "sos1", "sos2", "sosx", "free", "inf", "infinity",
		},
	}
	// GLPK takes $ for the start of a comment, and CBC a lone sign for that of a number.
	mpsNames = nameRule{
		foreign:  regexp.MustCompile(`[^!-&(-~]+`),
		start:    regexp.MustCompile(`^[^$*+-]`),
		keywords: []string{"marker"},
	}
)

// adapt returns a name that the format takes, as like text as it can be, or else the
// fallback.
func (r nameRule) adapt(text, fallback string) string {
	name := r.foreign.ReplaceAllString(text, "_")
	name = name[:min(len(name), maxName)]
	switch {
	case strings.Trim(name, "_") == "":
		return fallback
	case !r.start.MatchString(name) || slices.Contains(r.keywords, strings.ToLower(name)):
		return fallback + "_" + strings.TrimLeft(name, "_")
	}
	return name
}

// assign returns n different names: prefix0, prefix1, …, or, for as many as there are,
// the user's texts as the format allows. A text that needs no change gets it first, and
// none gets a reserved name. For each text that was changed there is a comment.
func (r nameRule) assign(n int, prefix string, texts []string, reserved ...string) (names, comments []string) {
	names = make([]string, n)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	if texts == nil {
		return names, nil
	}
	taken := make(map[string]bool, n)
	for _, name := range reserved {
		taken[name] = true
	}
	var changed []int
	for i, fallback := range names {
		if i < len(texts) {
			names[i] = r.adapt(texts[i], fallback)
		}
		if i < len(texts) && names[i] == texts[i] && !taken[names[i]] {
			taken[names[i]] = true
		} else {
			changed = append(changed, i)
		}
	}
	for _, i := range changed {
		for taken[names[i]] {
			names[i] += "_" + strconv.Itoa(i)
		}
		taken[names[i]] = true
		if i < len(texts) {
			comments = append(comments, fmt.Sprintf("%s is %s.", names[i], quoted(texts[i])))
		}
	}
	return names, comments
}

// quoted returns any text so that it stays within a comment.
func quoted(text string) string {
	if runes := []rune(text); len(runes) > maxName {
		text = string(runes[:maxName/2]) + "…" + string(runes[len(runes)-maxName/2:])
	}
	return strconv.Quote(text)
}
