package app

import (
	"fmt"
	"strings"
)

// checkPolicy says what an operator's own policy leaves open. Neither gap is a
// problem, since either may be meant.
func (c *checkup) checkPolicy() {
	if c.policy == nil {
		return
	}
	c.pass("policy")
	inherited, refused := c.policy.Gaps()
	if len(refused) > 0 {
		c.note("policy: these actions have no rule, and are refused to everyone: " + strings.Join(refused, ", "))
	}
	if len(inherited) == 0 {
		return
	}
	c.note(`policy: the folder has no rule for some newer actions, so these stock rules apply. A rule of your own replaces them, and "p, ACTION, nobody" forbids an action.`)
	for _, action := range inherited {
		for _, needs := range c.policy.Rules(action) {
			fmt.Fprintf(c.Stdout, "           p, %s, %s\n", action, strings.Join(needs, " & "))
		}
	}
}
