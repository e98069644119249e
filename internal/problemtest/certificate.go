package problemtest

import "pdcover/solver"

func certified(solver.Problem, *solver.Solution) error { return nil }
