package drive

import (
	"errors"
	"fmt"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
)

// ErrMemoryShort says that a run was paused while there was still room to save
// and measure it. It comes wrapped with a [sim.MemoryError].
var ErrMemoryShort = errors.New("memory is running short")

// closingBytes are left for closing a run. They also let whatever was written be read again under the same limit.
const closingBytes = 24 << 20

func checkRoom(before *search.State, p search.Params) error {
	if err := sim.CheckHeap("going on", p.StepBytes(before.Held.Bits.Len())+closingBytes); err != nil {
		return fmt.Errorf("%w after circuit %d: %w; lower shots or rounds, or give qips more memory",
			ErrMemoryShort, before.Circuit, err)
	}
	return nil
}
