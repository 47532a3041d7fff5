// Package analysis lays ground truth over the records of a search, and measures
// the search as the QIPS paper does.
//
// [FindTruth] lists the lowest states of a problem: exactly where it is
// [Enumerable], and otherwise as the best that a classical search knows. A
// [Tally] folds in the records one by one and gives top-K coverage, hit rate,
// multiplicity and the rest as they stood after any circuit. These use the
// unperturbed energy, in which degenerate states are equally good.
//
// [FindRanks] places any state in the total order that the search itself uses.
// [RankDensity] and [Dyadic] accumulate, from those ranks, where proposals land
// relative to their seeds.
//
// A [Probe] gives the exact interference [Pattern] of any circuit, and
// [RunEnsemble] is the paper's study of many circuits from one seed.
//
// A search never sees any of this, so measuring it cannot change it.
package analysis
