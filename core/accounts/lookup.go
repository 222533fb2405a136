package accounts

import (
	"fmt"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/request"
	"laurel/ports"
)

// maxLookups a day are enough to fill a club or a team, and too few to learn whose
// each phone number is.
const maxLookups = 60

var errLookups = fault.Define(1190, fault.Throttled, "You have looked too many people up", "查找用户的次数过多")

// Lookup is one request's attempt to find a person. Make it outside the step that
// uses it, so that it counts once however often that runs.
type Lookup struct {
	db      *records.DB
	actor   access.Actor
	handle  Handle
	counted bool
}

// NewLookup returns an attempt that has not been counted yet.
func NewLookup(db *records.DB, actor access.Actor, handle Handle) *Lookup {
	return &Lookup{db: db, actor: actor, handle: handle}
}

// Identify is the function of that name, within what the actor may learn. Without
// the permission user, each try by phone, email or student id counts towards a
// daily limit, and a guest finds only guests.
func (l *Lookup) Identify(tx *records.Tx, p *fault.Problems, attribute string) (int64, error) {
	if l.actor.Holds(access.User) || l.handle.ID != 0 || len(l.handle.conditions()) != 1 {
		return Identify(tx, p, attribute, l.handle)
	}
	if !l.counted {
		// In a commit of its own, since a miss refuses the step and must count too.
		if err := l.db.Run(request.Unconditional(tx.Context()), l.actor, l.count); err != nil {
			return 0, err
		}
		l.counted = true
	}
	seeker, err := users.Get(tx, l.actor.ID)
	if err != nil {
		return 0, err
	}
	var scope []ports.Condition
	if seeker.Type == Guest {
		scope = append(scope, ports.Equal("type", string(Guest)))
	}
	return identifyAmong(tx, p, attribute, l.handle, scope)
}

// count stores its tally with those of wrong passwords, which every instance sees.
func (l *Lookup) count(tx *records.Tx) error {
	today, err := readCount(tx, fmt.Sprint("lookups ", l.actor.ID), records.Day)
	if err != nil {
		return err
	}
	if today.Count >= maxLookups {
		wait := time.Duration(today.ExpiresAt-tx.Now) * time.Second
		return errLookups.Because("You can find %d people a day by phone, email or student id. Try again in %d hours, or ask the office.",
			"每天最多可按手机号、邮箱或学号查找 %d 次。请在 %d 小时后重试，或联系院系管理员。", maxLookups, int((wait+time.Hour-1)/time.Hour)).After(wait)
	}
	return addOne(tx, []failure{today})
}
