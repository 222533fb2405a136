package tests

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

// rule says, by hand, who may call one route. Callers are named anonymous, owner
// (the student whom the scene is about), other (another student), admin, counselor
// (of another class), counselor+theirs (of the owner's), and by the permissions
// that they hold besides login: "form", "user+honor".
type rule struct {
	// route is the method and the path as the OpenAPI document has them.
	route string
	// allowed lists callers, or "everyone" or "signed-in". A caller is also allowed
	// if they hold all of a listed set; the admin always is, unless only the owner is.
	allowed string
	query   string
	// ids overrides the scene's path variables.
	ids J
	// body is sent as it is; nil is an empty object for a route that takes JSON.
	body any
}

// scene is what a table's paths refer to.
type scene struct {
	*rig.Server
	owner *rig.Client
	ids   J
}

// accessTables holds one function per module, added by the init of its file.
var accessTables = map[string]func(*scene) []rule{}

var permissionSets = []string{
	"user", "form", "honor", "scholarship", "export", "project", "task", "finance", "user+honor", "user+scholarship", "user+form",
}

func (r rule) allows(caller string) bool {
	allowed := strings.Fields(r.allowed)
	switch {
	case r.allowed == "everyone", r.allowed == "signed-in" && caller != "anonymous":
		return true
	case caller == "admin":
		return r.allowed != "owner"
	}
	held := strings.Split(caller, "+")
	return slices.ContainsFunc(allowed, func(set string) bool {
		return !slices.ContainsFunc(strings.Split(set, "+"), func(word string) bool { return !slices.Contains(held, word) })
	})
}

func (r rule) request(s *scene) (method, target string) {
	method, target, _ = strings.Cut(r.route, " ")
	for _, ids := range []J{r.ids, s.ids} {
		for name, id := range ids {
			target = strings.ReplaceAll(target, "{"+name+"}", fmt.Sprint(id))
		}
	}
	if versioned, ok := strings.CutPrefix(target, "/v1"); ok {
		return method, versioned
	}
	return method, "/" + target
}

// startForAccess starts a server on which every route is switched on.
func startForAccess(t *testing.T, env ...string) *rig.Server {
	return start(t, slices.Concat(testmail.Down(t), []string{"LAUREL_REGISTRATION=open"}, env)...)
}

// visitMatrix sets each table's scene, and calls visit with each of its rules and each caller.
func visitMatrix(server *rig.Server, visit func(s *scene, r rule, name string, caller *rig.Client)) {
	callers := map[string]*rig.Client{"anonymous": server.Anonymous, "other": server.Student(), "admin": server.Admin}
	for _, set := range permissionSets {
		callers[set] = server.Staff(strings.Split(set, "+")...)
	}
	callers["counselor"], callers["counselor+theirs"] = server.Counselor("无62"), server.Counselor("无61")
	for _, table := range accessTables {
		s := &scene{Server: server, owner: server.Student(J{"class": "无61"})}
		s.ids, callers["owner"] = J{"user_id": s.owner.ID}, s.owner
		for _, r := range table(s) {
			for name, caller := range callers {
				visit(s, r, name, caller)
			}
		}
	}
}

func TestEveryRouteAsEveryCaller(t *testing.T) {
	server := startForAccess(t)
	var covered []string
	visitMatrix(server, func(s *scene, r rule, name string, caller *rig.Client) {
		covered = append(covered, r.route)
		// The policy is the same on every store, and these callers reach each kind of query.
		if !rig.OnServers() || slices.Contains([]string{"admin", "owner", "counselor", "counselor+theirs"}, name) {
			checkRule(t, s, r, name, caller)
		}
	})

	var documented []string
	for template, item := range server.Anonymous.Get("/openapi.json").Object("paths") {
		for method := range item.(J) {
			if method != "patch" {
				documented = append(documented, strings.ToUpper(method)+" "+template)
			}
		}
	}
	slices.Sort(covered)
	require.ElementsMatch(t, documented, slices.Compact(covered), "every route needs a rule")
}

// checkRule sends changes with an If-Match that cannot hold. That is checked last
// of all, so an allowed caller gets past every guard and yet changes nothing.
func checkRule(t *testing.T, s *scene, r rule, name string, caller *rig.Client) {
	method, target := r.request(s)
	body := r.body
	if method != "GET" {
		caller = caller.With("If-Match", `"never"`)
		if body == nil && method != "DELETE" {
			body = J{}
		}
	}
	response := caller.Do(method, target+r.query, body)
	about := []any{"%s as %s: %.300s", r.route, name, response.Body}
	switch {
	case r.allows(name) && method == "GET":
		assert.Equal(t, 200, response.Status, about...)
	case r.allows(name):
		assert.Contains(t, []int{400, 409, 412}, response.Status, about...)
	case name == "anonymous":
		assert.Equal(t, 401, response.Status, about...)
	default:
		assert.Equal(t, 403, response.Status, about...)
	}
}
