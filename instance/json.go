package instance

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"pdcover/applications"
	"pdcover/internal/schema"
	"pdcover/internal/suggest"
	"pdcover/solver"
)

// The "format" field is the family, then the version.
const (
	jsonFamily  = "pdcover/"
	jsonVersion = 1
)

// isJSON matches a line that opens an object, or a list of them.
func isJSON(s *scanner) bool {
	d := decoder{cursor: s.cursor}
	list := d.accept('[')
	return d.accept('{') && (d.peek() == '"' || d.peek() == '}' || d.atEnd() || d.peek() == '\'' || !list && s.pos == 0)
}

// document is the outermost object of a file. Its "problem" says how to read its
// other fields, and its "cost" how long a row is, wherever they stand. So fields are
// read on demand. One that stands before its turn is skipped and read later; a file
// in the order that [Write] gives is read in a single pass.
type document struct {
	decoder
	members []member // those found so far
	resume  int      // where the search for more goes on, or -1 after the last
}

type member struct {
	name  []byte
	value int // its place in the text
}

// maxMembers is more fields than any problem has.
const maxMembers = 64

// seek moves to the value of a field, and reports whether the field exists. With an
// empty name it finds all that are left. The caller must call leave after reading.
func (doc *document) seek(name string) bool {
	for _, m := range doc.members {
		if name != "" && is(m.name, name) && doc.ok() {
			doc.pos = m.value
			return true
		}
	}
	if doc.resume < 0 || !doc.ok() {
		return false
	}
	doc.pos = doc.resume
	for len(doc.members) < maxMembers {
		found, ok := doc.member(len(doc.members) == 0)
		if !ok {
			doc.end()
			break
		}
		doc.members = append(doc.members, member{found, doc.pos})
		if name != "" && is(found, name) {
			return true
		}
		doc.skip()
	}
	doc.resume = -1
	return false
}

// leave notes how far reading has come.
func (doc *document) leave() {
	if doc.resume >= 0 {
		doc.resume = max(doc.resume, doc.pos)
	}
}

// end checks that only comments follow the object.
func (doc *document) end() {
	if rest := (scanner{cursor: doc.cursor, blank: spaces}); rest.line() {
		doc.mark = rest.pos
		doc.failf("data is left over after the closing brace, starting with %s; a file holds one instance", quote(rest.word()))
	}
}

// checkNames fails on the first field found so far that is unknown or repeated.
func (doc *document) checkNames(fields []schema.Field, hints map[string]string) {
	var seen fieldSet
	for _, m := range doc.members {
		doc.mark = m.value
		doc.lookUp(fields, hints, m.name, &seen)
	}
}

// heading reads one of the two fields that say what a file is.
func (doc *document) heading(name, example string) string {
	if !doc.seek(name) {
		doc.mark = 0
		doc.failf("the field %q is missing; add one such as %q: %q", name, name, example)
		return ""
	}
	value := strings.ToLower(strings.TrimSpace(legible(doc.quoted("a string"))))
	doc.leave()
	doc.within(name)
	return value
}

func readJSON(s *scanner) []Instance {
	doc := document{decoder: decoder{cursor: s.cursor}, resume: s.pos}
	in := doc.instance()
	if s.err = doc.err; !s.ok() {
		if s.err.Field == "" {
			s.err.Field = strings.TrimPrefix(doc.path, ".")
		}
		return nil
	}
	return []Instance{in}
}

// application reads the two fields that say what a file is.
func (doc *document) application() applications.Application {
	if doc.peek() == '[' {
		doc.failf("the file holds a list; give each instance a file of its own, as one object {…}")
	}
	current := jsonFamily + strconv.Itoa(jsonVersion)
	if format := doc.heading("format", current); format != current {
		if v, err := strconv.ParseFloat(strings.TrimPrefix(format, jsonFamily), 64); err == nil && v > jsonVersion {
			doc.failf("the format %s is a later version than this program reads, which is %q; update pdcover", quote([]byte(format)), current)
		}
		doc.failf("the format %s is unknown; write %q", quote([]byte(format)), current)
	}
	kind := doc.heading("problem", "set-cover")
	a, ok := applications.Lookup(kind)
	if !ok {
		doc.fail(suggest.Unknown("problem", kind, applications.Kinds()))
	}
	return a
}

// fields reads the fields of a layout, and checks that the file has no others.
func (doc *document) fields(l schema.Layout) {
	all := append([]schema.Field{{Name: "format"}, {Name: "problem"}}, l.Fields...)
	for _, f := range l.Fields {
		found := doc.seek(f.Name)
		if doc.checkNames(all, l.Hints); found && doc.ok() {
			doc.value(&f)
			doc.leave()
		} else if !f.Optional {
			doc.missing(f.Name)
		}
	}
	doc.seek("")
	doc.checkNames(all, l.Hints)
}

// instance reads the whole file.
func (doc *document) instance() Instance {
	a := doc.application()
	if !doc.ok() {
		return Instance{}
	}
	p := a.New()
	l := p.Layout()
	var names []string
	l.Fields = append(l.Fields, namesField(&doc.decoder, &names))
	if doc.fields(l); !doc.ok() {
		return Instance{}
	}
	var err error
	if l.Finish != nil {
		err = l.Finish()
	}
	if err == nil {
		err = p.Validate()
	}
	if err == nil {
		err = oneNameEach(names, p)
	}
	if err != nil {
		doc.locate(err)
		return Instance{}
	}
	return Instance{Problem: p, Names: names, Notes: said(l.Note), Warnings: said(l.Warning)}
}

// said returns the sentence that remark gives, if any.
func said(remark func() string) []string {
	if remark != nil {
		if sentence := remark(); sentence != "" {
			return []string{sentence}
		}
	}
	return nil
}

// locate reports a fault in the problem's data on the line of the entry at fault.
func (doc *document) locate(err error) {
	invalid, ok := errors.AsType[*solver.InvalidError](err)
	if !ok {
		doc.err = &Error{Cause: err}
		return
	}
	e := &Error{Field: invalid.Field, Cause: errors.New(invalid.Cause)}
	if invalid.Index >= 0 {
		e.Field += fmt.Sprintf("[%d]", invalid.Index)
	}
	steps := strings.FieldsFunc(e.Field, func(r rune) bool { return strings.ContainsRune("[].", r) })
	if len(steps) > 0 && doc.seek(steps[0]) {
		for _, step := range steps[1:] {
			if !doc.descend(step) {
				break
			}
		}
		doc.peek()
		e.Line = lineAt(doc.text, doc.mark)
	}
	doc.err = e
}

// descend moves from a list or an object that has been read before to the entry with
// the given index or name. If there is none, it stays and returns false.
func (d *decoder) descend(step string) bool {
	start := d.pos
	if n, err := strconv.Atoi(step); err == nil && d.peek() == '[' {
		for i := 0; d.more(i); i++ {
			if i == n {
				return true
			}
			d.skip()
		}
	} else if d.peek() == '{' {
		for name, ok := d.member(true); ok; name, ok = d.member(false) {
			if is(name, step) {
				return true
			}
			d.skip()
		}
	}
	d.pos = start
	return false
}
