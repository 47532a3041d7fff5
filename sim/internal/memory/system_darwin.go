package memory

import "golang.org/x/sys/unix"

// system takes the kernel's own estimate of the share of memory that is free or
// reclaimable, which the memory_pressure command prints.
func system() uint64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumed
	}
	percent, err := unix.SysctlUint32("kern.memorystatus_level")
	if err != nil || percent > 100 {
		return total / 2
	}
	return total / 100 * uint64(percent)
}
