package instance

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
)

// guess reads a file of bare numbers, whose header begins at the given place. It
// accepts a format only if the whole file fits it, no other format gives another
// instance, and nothing in the file or its name speaks for another layout.
func guess(src *source, header int) ([]Instance, error) {
	// Much of a file can pass for another format, so the attempts run side by side.
	bare := slices.DeleteFunc(slices.Clone(formats), func(f format) bool { return f.header != nil })
	readings := make([]reading, len(bare))
	var attempts sync.WaitGroup
	for i := range bare {
		attempts.Go(func() { readings[i] = bare[i].attempt(src, header, asWritten) })
	}
	shaped := foreignByShape(src, header, asEdgeList, asMETIS, asHMETIS)
	attempts.Wait()

	fits := slices.DeleteFunc(slices.Clone(readings), func(r reading) bool { return r.err != nil })
	if len(fits) == 0 {
		return nil, noneFits(src, header, readings, shaped)
	}
	first := fits[0]
	if other := foreignByLabel(src, header, first.format); other != nil {
		return nil, fmt.Errorf("%w; %s", other, forcing(fits))
	}
	if shaped.rulesOut(first.instances[0]) {
		return nil, fmt.Errorf("%w; %s", shaped, forcing(fits))
	}
	if slices.ContainsFunc(fits[1:], func(r reading) bool { return !sameInstance(first.instances[0], r.instances[0]) }) {
		return nil, fmt.Errorf("%w, and they give different instances; %s", ErrAmbiguous, forcing(fits))
	}
	return first.undoubted(fits)
}

// forcing says what -format would make of a file.
func forcing(fits []reading) string {
	choices := make([]string, len(fits))
	for i, r := range fits {
		choices[i] = fmt.Sprintf("-format %s would take it for %s", r.format.name, r.instances[0].Counts)
	}
	return strings.Join(choices, "; ")
}

// sameInstance reports whether two readings of a file differ in the format only.
func sameInstance(a, b Instance) bool {
	var x, y bytes.Buffer
	return a.Problem.Kind() == b.Problem.Kind() &&
		Write(&x, a.Problem) == nil && Write(&y, b.Problem) == nil && bytes.Equal(x.Bytes(), y.Bytes())
}

// noneFits returns the error for a file that no format reads: the name of its layout
// if that is known, and else the fault of the format that its lines most resemble.
func noneFits(src *source, header int, readings []reading, shaped *foreign) error {
	var likely []reading
	for _, name := range likelyFormats(src, header) {
		likely = append(likely, readings[slices.IndexFunc(readings, func(r reading) bool { return r.format.name == name })])
	}
	best := likely[0]
	if other := foreignByLabel(src, header, best.format); other != nil {
		return other
	}
	if shaped == nil {
		shaped = foreignByShape(src, header, asCostsAndMembers)
	}
	// A set cover with one slip in it can have a hypergraph's shape. Two columns of
	// numbers that have a graph's shape are no knapsack, whatever mend would make them one.
	if shaped != nil && !errors.Is(best.err, ErrLimit) {
		if m := best.mend(src, header); m != asWritten && best.format.name != "knapsack" {
			return fmt.Errorf("%w; if it is meant to be read as %s, %s", shaped, best.format.name, m)
		}
		return shaped
	}
	err, others := best.explained(src, header), ""
	for _, r := range likely[1:] {
		others += fmt.Sprintf("; as %s: %v", r.format.name, r.explained(src, header))
	}
	err.Cause = fmt.Errorf("%w (read as %s, since no format fits; -format names another%s)", err.Cause, best.format.name, others)
	return err
}

// likelyFormats returns what a faulty file of bare numbers was probably meant to
// be, by the shape of its first lines. Only orlib has no shape, so it is the
// answer where no other is, and a second guess for a file too short to tell.
func likelyFormats(src *source, header int) []string {
	const sample, enough = 40, 8
	s := newScanner(src, header)
	countAlone := s.fields() == 1
	votes, lines := map[string]int{}, 0
	for ; lines < sample && s.line(); lines++ {
		probe := *s
		probe.word()
		second, fields := probe.plain(), s.fields()
		if second >= 0 && fields == second+2 {
			votes["rail"]++
		}
		if fields == 2 || fields == 3 && countAlone {
			votes["knapsack"]++
		} else if fields == 3 {
			votes["triple"]++
		}
	}
	shaped := slices.MaxFunc([]string{"rail", "triple", "knapsack"}, func(a, b string) int { return votes[a] - votes[b] })
	most := votes[shaped]
	if shaped == "triple" && hasTerminals(newScanner(src, header)) {
		shaped = "stein"
	}
	switch {
	case most == 0 || lines >= enough && 4*most < 3*lines:
		return []string{"orlib"}
	case lines >= enough:
		return []string{shaped}
	case 2*most >= lines:
		return []string{shaped, "orlib"}
	}
	return []string{"orlib", shaped}
}
