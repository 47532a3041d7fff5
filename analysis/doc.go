// Package analysis lays ground truth over the records of a search, and measures
// the search as the QIPS paper (D. J. Jacobs) does. A search never sees any of
// this, so measuring it cannot change it.
//
// # How well did a search do?
//
// [FindTruth] lists the lowest states of a problem: exactly where it is
// [Enumerable], and otherwise as the best that a classical search knows. A
// [Tally] folds in the records one by one and gives top-K coverage, hit rate,
// multiplicity and the rest as they stood after any circuit. These use the
// unperturbed energy, in which degenerate states are equally good.
//
// # Where do its proposals land?
//
// [FindRanks] places any state in the total order that the search itself uses.
// [Ranks.Circuit] ranks a record, and [RankDensity] and [Dyadic] accumulate where
// such proposals land relative to their seeds. [FindStateDensity] counts a
// model's states by energy.
//
// # What does a circuit propose?
//
// A [Probe] gives the exact interference [Pattern] of any circuit, and
// [ShotPattern] estimates it where that cannot be had. An [Exposure] follows one
// state through many circuits. [RunEnsemble] is the paper's study of many circuits
// from one seed, each of which can be stored as a [Compact] record.
//
// Package sweep compares proposers over many problems, and package figure draws
// the results. docs/measures.md and docs/interference.md define every quantity.
package analysis
