//go:build linux && !race

package imaging

import "syscall"

// confine makes this process die rather than take more memory.
func confine(maxBytes uint64) error {
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: maxBytes, Max: maxBytes})
}
