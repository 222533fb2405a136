package accounts

import (
	"context"
	"fmt"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Handle names a user in exactly one way.
type Handle struct {
	ID        int64
	StudentID string
	Email     string
	Phone     string
}

// conditions returns one condition for each way that the handle uses.
func (h Handle) conditions() []ports.Condition {
	var ways []ports.Condition
	if h.ID != 0 {
		ways = append(ways, ports.Equal("id", h.ID))
	}
	for field, text := range map[string]string{
		"student_id": scalar.Plain(h.StudentID),
		"email":      check.PlainEmail(h.Email),
		"phone_key":  phoneKey(check.PlainPhone(h.Phone)),
	} {
		if text != "" {
			ways = append(ways, ports.Equal(field, text))
		}
	}
	return ways
}

// Identify returns the id of the user whom an input names, or records a problem
// with the attribute and returns 0. It sets no limit: for a user's request, use a Lookup.
func Identify(tx *records.Tx, p *fault.Problems, attribute string, h Handle) (int64, error) {
	return identifyAmong(tx, p, attribute, h, nil)
}

func identifyAmong(tx *records.Tx, p *fault.Problems, attribute string, h Handle, scope []ports.Condition) (int64, error) {
	ways := h.conditions()
	switch len(ways) {
	case 0:
		p.Missing(attribute)
	case 1:
		u, found, err := users.First(tx, append(ways, scope...)...)
		if err == nil && !found {
			p.Add(fault.MissingResource, attribute, "there is no user %s", "用户 %s 不存在", fault.Excerpt(fmt.Sprint(ways[0].Values[0])))
		}
		return u.ID, err
	default:
		p.Add(fault.Custom, attribute, "name the user in only one way", "只能用一种方式指定用户")
	}
	return 0, nil
}

// IDOf returns the id of the user with a student id, or 0. It tells nothing else
// of them, so it serves those who may name a person but not look people up.
func (s *Service) IDOf(ctx context.Context, actor access.Actor, studentID string) (int64, error) {
	if err := s.env.Guard.Require(actor, identifyUser); err != nil {
		return 0, err
	}
	return NewLookup(s.env.DB, actor, Handle{StudentID: studentID}).Identify(s.env.DB.View(ctx), new(fault.Problems), "")
}
