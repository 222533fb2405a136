// Package argon2 implements ports.Passwords with argon2id.
package argon2

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"

	"laurel/adapters/internal/queue"
)

// cost is the work of one hash. Each hash records its own, so raising the
// current cost leaves old passwords working.
type cost struct {
	memoryKiB, passes uint32
	lanes             uint8
}

var current = cost{memoryKiB: 19 * 1024, passes: 2, lanes: 1}

const (
	costFormat = "m=%d,t=%d,p=%d"
	prefix     = "$argon2id$v=19$"
	saltSize   = 16
	keySize    = 32
	// maxWaitingPerTwoCores is under a minute's work.
	maxWaitingPerTwoCores = 2000
)

var errMalformed = errors.New("argon2: malformed hash")

// Passwords is a ports.Passwords.
type Passwords struct {
	hashing *queue.Queue
}

// New returns a hasher that works on one password for each core, so that a rush of
// sign-ins does not take all the memory.
func New() *Passwords {
	return &Passwords{hashing: queue.New("passwords", queue.Cores(), queue.HalfOfCores()*maxWaitingPerTwoCores)}
}

// Hash implements ports.Passwords. The result is in the PHC string format.
func (p *Passwords) Hash(ctx context.Context, password string) (string, error) {
	salt := make([]byte, saltSize)
	rand.Read(salt)
	key, err := p.derive(ctx, password, salt, current)
	if err != nil {
		return "", err
	}
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(prefix+costFormat+"$%s$%s", current.memoryKiB, current.passes, current.lanes, encode(salt), encode(key)), nil
}

// Verify implements ports.Passwords.
func (p *Passwords) Verify(ctx context.Context, password, hash string) (bool, error) {
	if hash == "" {
		_, err := p.Hash(ctx, password)
		return false, err
	}
	work, salt, want, err := parse(hash)
	if err != nil {
		return false, err
	}
	got, err := p.derive(ctx, password, salt, work)
	return err == nil && subtle.ConstantTimeCompare(got, want) == 1, err
}

func (p *Passwords) derive(ctx context.Context, password string, salt []byte, work cost) (key []byte, err error) {
	err = p.hashing.Do(ctx, func() error {
		spareThreads.during(queue.Cores(), func() {
			key = argon2.IDKey([]byte(password), salt, work.passes, work.memoryKiB, work.lanes, keySize)
		})
		return nil
	})
	return key, err
}

func parse(hash string) (work cost, salt, key []byte, err error) {
	rest, known := strings.CutPrefix(hash, prefix)
	parts := strings.Split(rest, "$")
	if !known || len(parts) != 3 {
		return cost{}, nil, nil, errMalformed
	}
	_, costErr := fmt.Sscanf(parts[0], costFormat, &work.memoryKiB, &work.passes, &work.lanes)
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[1])
	key, keyErr := base64.RawStdEncoding.DecodeString(parts[2])
	if errors.Join(costErr, saltErr, keyErr) != nil || work.passes == 0 || work.lanes == 0 {
		return cost{}, nil, nil, errMalformed
	}
	return work, salt, key, nil
}
