package generators

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pdcover/internal/suggest"
	"pdcover/rat"
	"pdcover/solver"
)

// Families returns every family.
func Families() []Family {
	return slices.Concat(
		explicitFamilies,
		extremalFamilies,
		cleanupFamilies,
		systemFamilies,
		polymatroidFamilies,
		knapsackFamilies,
		setCoverFamilies,
		flowCoverFamilies,
		precedenceFamilies,
		steinerFamilies,
		multicutFamilies,
		programFamilies,
		gapFamilies,
	)
}

// Lookup returns the named family. Its error suggests the nearest name.
func Lookup(name string) (Family, error) {
	var names []string
	for _, f := range Families() {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Family{}, suggest.Unknown("family", name, names)
}

// Generate builds an instance of the named family. params reads "delta=4 n=4";
// a parameter that is left out has its default.
func Generate(name, params string, seed uint64) (solver.Problem, error) {
	f, err := Lookup(name)
	if err != nil {
		return nil, err
	}
	a, err := f.parse(params)
	if err != nil {
		return nil, err
	}
	const stream = 0x7064636f766572 // any constant serves; changing it changes every instance
	p, err := f.build(a, rand.New(rand.NewPCG(seed, stream)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return p, nil
}

// Canonical checks params and returns it as a CSV holds it: every parameter of
// the family, defaults included, in alphabetical order.
func (f Family) Canonical(params string) (string, error) {
	a, err := f.parse(params)
	if err != nil {
		return "", err
	}
	var parts []string
	for _, p := range f.Params {
		parts = append(parts, p.Name+"="+FormatValue(a[p.Name]))
	}
	slices.Sort(parts)
	return strings.Join(parts, " "), nil
}

// FormatValue writes a parameter's value exactly: as a short decimal where
// there is one, else as a fraction.
func FormatValue(v rat.Rat) string {
	const shortDigits = 12
	text := v.Decimal(shortDigits)
	if back, err := rat.Parse(text); err == nil && back.Equal(v) {
		return text
	}
	return v.String()
}

func (f Family) parse(params string) (args, error) {
	a := args{}
	var names []string
	for _, p := range f.Params {
		names = append(names, p.Name)
	}
	for field := range strings.FieldsSeq(params) {
		name, text, ok := strings.Cut(field, "=")
		if !ok {
			return nil, fmt.Errorf("%s: %q is not of the form key=value", f.Name, field)
		}
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("%s: %w", f.Name, suggest.Unknown("parameter", name, names))
		}
		if _, seen := a[name]; seen {
			return nil, fmt.Errorf("%s: %s is given twice", f.Name, name)
		}
		v, err := rat.Parse(text)
		switch p := f.Params[i]; {
		case err != nil:
			return nil, fmt.Errorf("%s: %s: %w", f.Name, field, err)
		case p.Integer && !v.IsInt():
			return nil, fmt.Errorf("%s: %s: it must be an integer", f.Name, field)
		case v.Less(p.Min) || p.Max.Less(v):
			return nil, fmt.Errorf("%s: %s: it must lie between %s and %s", f.Name, field, FormatValue(p.Min), FormatValue(p.Max))
		}
		a[name] = v
	}
	for _, p := range f.Params {
		if _, given := a[p.Name]; !given {
			a[p.Name] = p.Default
		}
	}
	return a, nil
}
