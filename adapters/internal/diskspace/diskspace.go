// Package diskspace tells whether a folder still takes writes.
package diskspace

import (
	"errors"
	"os"
)

// probeBytes is more than a small commit or upload needs.
const probeBytes = 256 << 10

var zeros [probeBytes]byte

// Probe writes a file into a folder and removes it. Unlike a count of free blocks,
// that also meets a disk quota, a lack of inodes and a disk that went read-only.
func Probe(folder string) error {
	file, err := os.CreateTemp(folder, ".probe-")
	if err != nil {
		return err
	}
	// At once, so that a crash leaves nothing. Windows removes only a closed file.
	if os.Remove(file.Name()) != nil {
		defer os.Remove(file.Name())
	}
	_, err = file.Write(zeros[:])
	return errors.Join(err, file.Close())
}
