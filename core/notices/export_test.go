package notices

import (
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// Breaches returns what the invariant finds.
func Breaches(tx *records.Tx) (found string, err error) {
	err = noticesHold(tx, func(b module.Breach) { found += b.Problem })
	return found, err
}

// DB lets a test run a step of its own, as a module that pays would.
func (s *Service) DB() *records.DB { return s.env.DB }
