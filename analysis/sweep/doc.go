// Package sweep compares proposers on matched problems.
//
// A [Plan] crosses problem families, sizes, instances and contenders. Every
// contender on an instance gets the same seed, and so the same first frontier.
// [Prepare] ties a plan to a folder and [Sweep.Run] does the runs that the folder
// lacks, one file each. [Load] reads folders back, and [Summarize] pools runs
// into means with standard errors. A [Race] is one matched instance, kept in
// memory and watched as it goes, and [Replicates] are a series of races. [Stat.Margin]
// says when the differences between contenders are more than chance. With a [Store],
// races search nothing twice, and can be kept as sweeps.
//
// docs/stored.md describes the stored format.
package sweep
