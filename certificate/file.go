package certificate

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"pdcover/instance"
	"pdcover/rat"
	"pdcover/solver"
)

const format = "pdcover-certificate/1"

// maxNumberLength is far above what an exact run writes. It bounds the time to
// parse a number, which is quadratic in its length.
const maxNumberLength = 100_000

// Digest returns the SHA-256 hash of an instance's JSON form without white
// space. It is the same whichever file format the instance came from.
func Digest(p solver.Problem) (string, error) {
	hash := sha256.New()
	if err := instance.Write(unspaced{hash}, p); err != nil {
		return "", err
	}
	return fmt.Sprintf("sha256:%x", hash.Sum(nil)), nil
}

type unspaced struct{ w io.Writer }

func (u unspaced) Write(p []byte) (int, error) {
	_, err := u.w.Write(bytes.Join(bytes.Fields(p), nil))
	return len(p), err
}

// document is a certificate as a file holds it.
type document struct {
	Format   string   `json:"format"`
	Problem  string   `json:"problem"`
	Instance string   `json:"instance"`
	Cost     *number  `json:"cost"`
	Dual     *number  `json:"dual"`
	X        []number `json:"x"`
	Order    []int32  `json:"order"`
	Y        []entry  `json:"y"`
}

type entry struct {
	System int    `json:"system"`
	Step   int    `json:"step"`
	Y      number `json:"y"`
}

// number is written as a JSON integer if every reader can hold that, and
// otherwise as a string such as "7/3".
type number rat.Rat

func (n number) MarshalJSON() ([]byte, error) {
	text := rat.Rat(n).String()
	if len(text) > maxNumberLength {
		return nil, fmt.Errorf("a number has more than %d characters", maxNumberLength)
	}
	if v, ok := rat.Rat(n).Int64(); ok && v > -1<<53 && v < 1<<53 {
		return []byte(text), nil
	}
	return []byte(`"` + text + `"`), nil
}

func (n *number) UnmarshalJSON(text []byte) error {
	if len(text) > maxNumberLength+2 {
		return fmt.Errorf("a number has more than %d characters", maxNumberLength)
	}
	if err := (*rat.Rat)(n).UnmarshalText(bytes.Trim(text, `"`)); err != nil {
		return fmt.Errorf("%.40s: %w", text, err)
	}
	return nil
}

// Write writes the certificate as one line of JSON.
func (c *Certificate) Write(w io.Writer) error {
	doc := document{
		Format: format, Problem: c.Problem, Instance: c.Instance, Cost: (*number)(&c.Cost), Dual: (*number)(&c.Dual),
		X: make([]number, len(c.X)), Order: append([]int32{}, c.Order...), Y: make([]entry, len(c.Y)),
	}
	for e, x := range c.X {
		doc.X[e] = number(x)
	}
	for i, raise := range c.Y {
		doc.Y[i] = entry{raise.System, raise.Step, number(raise.Y)}
	}
	return json.NewEncoder(w).Encode(doc)
}

// Read returns the certificates in a file, one for each instance. The file may
// be packed and encoded in any way that an instance may. Errors name the file and line.
func Read(r io.Reader, name string) ([]*Certificate, error) {
	data, err := instance.ReadText(r, name)
	if err != nil {
		return nil, err
	}
	data = bytes.TrimSuffix(data, []byte("\n"))
	dec := json.NewDecoder(bytes.NewReader(data))
	var all []*Certificate
	for {
		var raw json.RawMessage
		err := dec.Decode(&raw)
		if err == io.EOF && len(all) > 0 {
			return all, nil
		}
		offset := dec.InputOffset() - int64(len(raw))
		var c *Certificate
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = syntax.Offset
		} else if err != nil {
			offset, err = int64(len(data)), errors.New("the file ends too early; write it again with solve -cert")
		} else {
			c, err = parse(raw)
		}
		if err != nil {
			line := 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n"))
			return nil, fmt.Errorf("%s:%d: not a certificate: %s", name, line, strings.TrimPrefix(err.Error(), "json: "))
		}
		all = append(all, c)
	}
}

func parse(raw []byte) (*Certificate, error) {
	var doc document
	dec := json.NewDecoder(bytes.NewReader(raw))
	dec.DisallowUnknownFields()
	err := dec.Decode(&doc)
	switch {
	case doc.Format != format && (err == nil || doc.Format != ""):
		return nil, fmt.Errorf("its format is %.40q, but this version of pdcover reads %q", doc.Format, format)
	case err != nil:
		return nil, err
	case doc.Cost == nil || doc.Dual == nil || doc.X == nil:
		return nil, errors.New(`it needs the fields "cost", "dual" and "x"`)
	}
	if name := repeatedField(raw); name != nil {
		return nil, fmt.Errorf("the field %.40q is repeated; keep one", name)
	}
	c := &Certificate{
		Problem: doc.Problem, Instance: doc.Instance, Cost: rat.Rat(*doc.Cost), Dual: rat.Rat(*doc.Dual),
		X: make([]rat.Rat, len(doc.X)), Order: doc.Order, Y: make([]solver.Raise, len(doc.Y)),
	}
	for e, x := range doc.X {
		c.X[e] = rat.Rat(x)
	}
	for i, y := range doc.Y {
		c.Y[i] = solver.Raise{System: y.System, Step: y.Step, Y: rat.Rat(y.Y)}
	}
	return c, nil
}

// repeatedField returns a name that some object of a decoded document has twice, or
// nil. Package json would let the last value win. Names are compared as it compares
// them: with escapes resolved, and in any letter case.
func repeatedField(raw []byte) []byte {
	var names [][]byte // of the open objects
	var opened []int   // where in names each of those begins
	var last []byte    // the latest string, with its quotation marks
	for i := 0; i < len(raw); i++ {
		switch raw[i] {
		case '{':
			opened = append(opened, len(names))
		case '}':
			names, opened = names[:opened[len(opened)-1]], opened[:len(opened)-1]
		case '"':
			start := i
			for i++; raw[i] != '"'; i++ {
				if raw[i] == '\\' {
					i++
				}
			}
			last = raw[start : i+1]
		case ':':
			name := unquoted(last)
			if slices.ContainsFunc(names[opened[len(opened)-1]:], func(other []byte) bool { return bytes.EqualFold(other, name) }) {
				return name
			}
			names = append(names, name)
		}
	}
	return nil
}

// unquoted returns the text of a valid JSON string.
func unquoted(literal []byte) []byte {
	if bytes.ContainsRune(literal, '\\') {
		var text string
		if json.Unmarshal(literal, &text) == nil {
			return []byte(text)
		}
	}
	return literal[1 : len(literal)-1]
}
