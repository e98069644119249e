package lpbound

import (
	"fmt"

	"pdcover/lpbound/internal/lp"
	"pdcover/lpbound/internal/lpsolve"
	"pdcover/lpbound/internal/simplex"
)

// Engine is a solver of linear programs, obtained from [Open]. It is safe for
// concurrent use. The choice of engine changes no proved value.
type Engine interface {
	// Name returns "lpsolve" or "embedded".
	Name() string
	proposer() lp.Engine
}

type engine struct {
	name string
	lp.Engine
}

func (e engine) Name() string        { return e.name }
func (e engine) proposer() lp.Engine { return e.Engine }

var embedded Engine = engine{"embedded", simplex.Engine{}}

// Open returns the engine with the given name:
//
//   - "lpsolve" is lp_solve 5.5, from the shared library that the environment
//     variable PDCOVER_LPSOLVE names, or else from its usual place. If it cannot
//     be loaded, the error says how to install it.
//   - "embedded" is this package's own dual simplex method.
//   - "auto" or "" leaves the choice to this package, and never fails. It is the
//     embedded engine, which is the faster. A caller that prefers lp_solve opens
//     "lpsolve", and falls back on "auto" if that fails.
func Open(name string) (Engine, error) {
	switch name {
	case "embedded", "auto", "":
		return embedded, nil
	case "lpsolve":
		library, err := lpsolve.Open()
		if err != nil {
			return nil, err
		}
		return engine{"lpsolve", library}, nil
	}
	return nil, fmt.Errorf("unknown engine %q: use auto, lpsolve or embedded", name)
}
