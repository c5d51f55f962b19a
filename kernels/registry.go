package kernels

import (
	"sync"
	"sync/atomic"
)

var registry struct {
	sync.Mutex
	f32 []Kernel[float32]
	i8  []Kernel[int8]
	// beforeNEON is set by a package of the first release, whose kernels state no lanes.
	beforeNEON atomic.Bool
}

func shelf[T Value]() *[]Kernel[T] {
	if s, ok := any(&registry.f32).(*[]Kernel[T]); ok {
		return s
	}
	return any(&registry.i8).(*[]Kernel[T])
}

// Register makes a kernel available to decoders that are built afterwards.
// Of several kernels for one code, decoders use the first.
func Register[T Value](k Kernel[T]) {
	registry.Lock()
	defer registry.Unlock()
	if k.Lanes == 0 {
		registry.beforeNEON.Store(true)
	}
	s := shelf[T]()
	*s = append(*s, k)
}

// Registered returns the kernels of one arithmetic on one back end, in the
// order of their registration. Their slices must not be changed.
func Registered[T Value](b Backend, a Arithmetic) []Kernel[T] {
	registry.Lock()
	defer registry.Unlock()
	var found []Kernel[T]
	for _, k := range *shelf[T]() {
		if k.Backend == b && k.Arithmetic == a {
			found = append(found, k)
		}
	}
	return found
}
