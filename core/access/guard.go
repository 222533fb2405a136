package access

import (
	"log/slog"
	"strings"

	"laurel/core/fault"
	"laurel/ports"
)

// Action is something that the policy has rules for, such as "users.read".
type Action string

// Guard applies the policy to actors.
type Guard struct {
	authorizer ports.Authorizer
	log        *slog.Logger
}

// NewGuard returns a Guard that asks the authorizer.
func NewGuard(authorizer ports.Authorizer, log *slog.Logger) *Guard {
	return &Guard{authorizer: authorizer, log: log}
}

// Allows reports whether the actor may take the action. A policy that fails to
// answer allows nothing.
func (g *Guard) Allows(actor Actor, action Action, relations ...Relation) bool {
	held := append(make([]string, 0, 16), "anyone")
	if actor.Holds(Login) {
		for _, permission := range actor.Permissions {
			held = append(held, string(permission))
		}
		if actor.Admin {
			held = append(held, "admin")
		}
		for _, relation := range relations {
			if relation != "" {
				held = append(held, string(relation))
			}
		}
	}
	allowed, err := g.authorizer.Allows(string(action), held)
	if err != nil {
		g.log.Error("the access policy failed", "action", action, "error", err)
	}
	return allowed && err == nil
}

// Require is Allows with an error that says what the actor lacks.
func (g *Guard) Require(actor Actor, action Action, relations ...Relation) error {
	if g.Allows(actor, action, relations...) {
		return nil
	}
	return g.refusal(actor, action)
}

func (g *Guard) refusal(actor Actor, action Action) error {
	if !actor.Holds(Login) {
		return fault.ErrSignedOut.Because("Sign in first.", "请先登录。")
	}
	return fault.ErrForbidden.Because("%s needs: %s.", "%s 需要权限：%s。", action, g.Needs(action))
}

// Needs describes who may take the action, as in "user AND honor OR self".
func (g *Guard) Needs(action Action) string {
	var ways []string
	for _, rule := range g.authorizer.Rules(string(action)) {
		ways = append(ways, strings.Join(rule, " AND "))
	}
	if len(ways) == 0 {
		return Nobody
	}
	return strings.Join(ways, " OR ")
}

// Nobody is what Needs says of an action for which the policy has no rule.
const Nobody = "nobody"
