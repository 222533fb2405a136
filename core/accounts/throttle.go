package accounts

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"net/netip"
	"strings"
	"time"

	"laurel/core/access"
	"laurel/core/internal/records"
	"laurel/core/request"
)

// Guessing is throttled without ever closing an account or an address, which
// would let anyone lock a student or a campus out. What gets blocked is one
// source (an address, or a known device) trying one account. An account or
// address with many failures only leaves each of its sources fewer tries, so the
// right password from a source that has not failed always works.
const (
	failureWindow   = 15 * time.Minute
	sourceTries     = 10
	waryTries       = 2
	accountWaryFrom = 30
	addressWaryFrom = 100
)

// guess says who tries a password.
type guess struct {
	account string
	address string
	// device is set for a client that has signed in to the account before.
	device string
}

// counters names the counts that a failure adds to, the source's first.
func (g guess) counters() []string {
	if g.device != "" {
		return []string{"device " + g.device + " " + g.account}
	}
	return []string{"source " + g.address + " " + g.account, "account " + g.account, "address " + g.address}
}

// verify checks a password against a hash, unless the source must wait.
func (s *Service) verify(ctx context.Context, g guess, password, hash string) (bool, error) {
	// One at a time, or parallel guesses would all pass before the first is counted.
	unlock, err := s.guesses.Lock(ctx, g.counters()[0])
	if err != nil {
		return false, err
	}
	defer unlock()

	view := s.env.DB.View(ctx)
	counts, err := readFailures(view, g)
	if err != nil {
		return false, err
	}
	source, tries := counts[0], sourceTries
	if g.device == "" && (counts[1].Count >= accountWaryFrom || counts[2].Count >= addressWaryFrom) {
		tries = waryTries
	}
	if source.Count >= tries {
		wait := time.Duration(source.ExpiresAt-view.Now) * time.Second
		return false, errGuessing.Because(
			"Try again in %d minutes, or from a device or network that you have not tried.",
			"请在 %d 分钟后重试，或换用其他设备或网络。", int((wait+time.Minute-1)/time.Minute)).After(wait)
	}

	right, err := s.passwords.Verify(ctx, plainPassword(password), hash)
	if err != nil || (right && source.Count == 0) {
		return right, err
	}
	return right, s.env.DB.Run(request.Unconditional(ctx), access.Actor{}, func(tx *records.Tx) error {
		if right {
			return failures.Remove(tx, source.ID)
		}
		return countFailure(tx, g)
	})
}

func readFailures(tx *records.Tx, g guess) ([]failure, error) {
	var counts []failure
	for _, name := range g.counters() {
		count, err := readCount(tx, name, failureWindow)
		if err != nil {
			return nil, err
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func countFailure(tx *records.Tx, g guess) error {
	counts, err := readFailures(tx, g)
	if err != nil {
		return err
	}
	return addOne(tx, counts)
}

// addressKey takes an IPv6 network as one address, since one host has all of it.
func addressKey(address netip.Addr) string {
	if address = address.Unmap(); address.Is6() {
		return netip.PrefixFrom(address, 64).Masked().String()
	}
	return address.String()
}

// newDeviceToken signs a nonce with the password's hash: nothing is stored, and
// a new password voids the tokens of all devices.
func newDeviceToken(u user) string {
	nonce := rand.Text()[:16]
	return nonce + "." + deviceSignature(u, nonce)
}

// knownDevice returns the name of the device, or "" if the token is not the user's.
func knownDevice(u user, token string) string {
	nonce, signature, _ := strings.Cut(token, ".")
	if u.PasswordHash == "" || !hmac.Equal([]byte(signature), []byte(deviceSignature(u, nonce))) {
		return ""
	}
	return nonce
}

func deviceSignature(u user, nonce string) string {
	mac := hmac.New(sha256.New, []byte(u.PasswordHash))
	mac.Write([]byte(nonce))
	return base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:18])
}
