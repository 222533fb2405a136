package httpx

import (
	"errors"
	"time"

	"laurel/core/fault"
)

// maxWrongCodes is how many codes that lead nowhere one address may try in a minute.
const maxWrongCodes = 20

// Guess runs a look-up by a secret code, unless the address has tried too many
// wrong ones. That holds even where the Limiter limits nothing else.
func Guess[T any](trace *Trace, now time.Time, lookUp func() (T, error)) (found T, err error) {
	who, minute := client{network: networkOf(trace.Client), guessing: true}, now.Unix()/60
	if trace.Limiter.add(who, minute, 0) >= maxWrongCodes {
		wait := 60 - now.Unix()%60
		return found, fault.ErrRateExceeded.Because("Too many wrong codes were tried. Try again in %d seconds.",
			"错误的验证码尝试次数过多，请在 %d 秒后重试。", wait).After(time.Duration(wait) * time.Second)
	}
	if found, err = lookUp(); errors.Is(err, fault.ErrNotFound) {
		trace.Limiter.add(who, minute, 1)
	}
	return found, err
}
