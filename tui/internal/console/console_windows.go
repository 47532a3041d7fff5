package console

import "context"

// CanSuspend says whether the system has job control.
const CanSuspend = false

const keyboardPath = "CONIN$"

// OnResize does nothing, because Windows reports a new size among the keys.
func OnResize(context.Context, func()) {}
