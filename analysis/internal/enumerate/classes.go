package enumerate

// Classes sorts states into a few classes by the bin of their energy.
type Classes struct {
	histogram *Histogram
	ofBin     [binCount]uint16
}

// Classes asks once for the class of each bin that holds any state, telling how
// many states lie under the bin and how many up to and including it.
func (h *Histogram) Classes(class func(under, through uint64) uint16) *Classes {
	c := &Classes{histogram: h}
	for bin := range c.ofBin {
		if under, through := h.under[bin], h.under[bin+1]; through > under {
			c.ofBin[bin] = class(under, through)
		}
	}
	return c
}

// Of returns the class of a state with the given energy.
func (c *Classes) Of(energy int64) uint16 { return c.ofBin[c.histogram.bin(energy)&(binCount-1)] }
