// Package solver implements the primal-dual greedy algorithm for weighted
// covering problems of Peis, Verschae and Wierz (arXiv 1704.08522), in exact
// arithmetic.
//
// The problem is min c·x over non-negative integers x with Ax ≥ r. A [System]
// gives A and r through oracles, and a [View] adds the costs and may hold a
// product of several systems. [Greedy] runs the paper's two algorithms on a view,
// [Check] tests the properties they need, and [Characterize] and [WitnessRatio]
// measure the quantities in their bounds.
//
// A [Problem] is an instance of an application, with a view and a fast greedy of
// its own; the subpackages hold those of the paper's Table 1. [Solve] runs one,
// and [Analyze] says which factor is proved for the result.
//
// Throughout, a row is named by the set S of elements not yet chosen, elements
// are numbered from 0, and the lowest element wins a tie.
package solver
