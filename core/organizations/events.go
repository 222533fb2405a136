package organizations

import (
	"laurel/core/fault"
	"laurel/core/internal/events"
)

var added = events.Define(events.Kind{
	Code: "organization_joined", Link: "/organizations/{id}",
	Subject: fault.Text{EN: "You were added to the organization {name}", ZH: "您已被加入组织“{name}”"},
	Body:    fault.Text{EN: "You are now a member of the organization {name}. You can leave it on its page.", ZH: "您现在是组织“{name}”的成员，可在其页面上退出。"},
})
