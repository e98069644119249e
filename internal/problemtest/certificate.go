package problemtest

import (
	"fmt"

	"pdcover/certificate"
	"pdcover/solver"
)

// certified checks that the run's raises are a feasible dual solution, worth what
// the run says, or at least that much if the run was not exact.
func certified(p solver.Problem, s *solver.Solution) error {
	c, err := certificate.New(p, s)
	if err != nil {
		return fmt.Errorf("certificate: %w; order %v, raises %v", err, s.Run.Order, s.Run.Raises)
	}
	if c.Dual.Less(s.Dual) || s.Run.Exact && !c.Dual.Equal(s.Dual) {
		return fmt.Errorf("the raises %v are worth %v, but the run's dual is %v", s.Run.Raises, c.Dual, s.Dual)
	}
	return nil
}
