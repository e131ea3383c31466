package hugeheap

// stackBytes is what a goroutine needs to read a graph or to compile a query.
const stackBytes = 16 << 10

// GrowStack gives a new goroutine its whole stack at once. The runtime would double it
// three times, deep in a chain of calls, and page in the tables that describe each of their frames.
func GrowStack() { holdTwo[[stackBytes / 4]byte](nil) }

// holdTwo has a frame of two Ts, a copy and an argument, so the runtime gives it a
// stack of four. Called with nil, it touches none of that.
//
//go:noinline
func holdTwo[T any](never *T) {
	if never != nil {
		touch(*never)
	}
}

// touch makes its caller read a value.
//
//go:noinline
func touch[T any](T) {}
