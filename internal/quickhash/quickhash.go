// Package quickhash is a password hasher for tests. It protects nothing, and the
// program never imports it.
package quickhash

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"fmt"

	"golang.org/x/crypto/argon2"

	slow "laurel/adapters/argon2"
	"laurel/ports"
)

type passwords struct{ slow ports.Passwords }

// New returns argon2id at its lowest cost. A hash records its cost, so this and
// the real hasher verify each other's.
func New() ports.Passwords { return passwords{slow: slow.New()} }

func (passwords) Hash(_ context.Context, password string) (string, error) {
	salt, encode := []byte(rand.Text()), base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=19$m=8,t=1,p=1$%s$%s", encode(salt), encode(argon2.IDKey([]byte(password), salt, 1, 8, 1, 32))), nil
}

func (p passwords) Verify(ctx context.Context, password, hash string) (bool, error) {
	if hash == "" {
		return false, nil
	}
	return p.slow.Verify(ctx, password, hash)
}
