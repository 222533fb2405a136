package sqlite

import (
	"database/sql"
	"log/slog"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/casbin"
	"laurel/core"
	"laurel/core/access"
	"laurel/core/listing"
	"laurel/internal/quickhash"
	"laurel/policies"
	"laurel/ports"
)

// planOf returns how SQLite would run a statement, a step a line.
func planOf(t *testing.T, store *Store, statement string) string {
	t.Helper()
	var steps []string
	require.NoError(t, store.writer.pool.each(t.Context(), "EXPLAIN QUERY PLAN "+statement, make([]any, strings.Count(statement, "?")), func(rows *sql.Rows) error {
		steps = append(steps, "")
		return rows.Scan(new(int), new(int), new(int), &steps[len(steps)-1])
	}))
	return strings.Join(steps, "\n")
}

type noRenderer struct{ ports.Renderer }

func (noRenderer) Stock() []ports.Layout { return nil }

type wallClock struct{}

func (wallClock) Now() time.Time { return time.Now() }

func failure[T any](_ T, err error) error { return err }

// The store gathers no statistics, so that these plans hold at any size.
func TestThePagesListsAreReadInOrderFromAnIndex(t *testing.T) {
	t.Parallel()
	store, ctx, admin := open(t, filepath.Join(t.TempDir(), "laurel.db")), t.Context(), access.Operator()
	admin.ID = 1
	policy, err := casbin.Load(policies.Files)
	require.NoError(t, err)
	s := core.New(core.Ports{Store: store, Authorizer: policy, Passwords: quickhash.New(), Clock: wallClock{}, Renderer: noRenderer{}},
		core.Options{Log: slog.New(slog.DiscardHandler), Zone: time.UTC})
	require.NoError(t, s.Open(ctx))
	require.NoError(t, failure(s.Accounts.Bootstrap(ctx, "a long first password")))
	lists := map[string]func(listing.Query) error{
		"users":         func(q listing.Query) error { return failure(s.Accounts.Users(ctx, admin, q)) },
		"audit":         func(q listing.Query) error { return failure(s.Audit.List(ctx, admin, q)) },
		"notifications": func(q listing.Query) error { return failure(s.Notifications.Notifications(ctx, admin, 1, "", q)) },
		"fills":         func(q listing.Query) error { return failure(s.Forms.Fills(ctx, admin, 1, q)) },
		"files":         func(q listing.Query) error { return failure(s.Files.List(ctx, admin, 1, q)) },
		"honors":        func(q listing.Query) error { return failure(s.Honors.Honors(ctx, admin, q)) },
		"scholarships":  func(q listing.Query) error { return failure(s.Scholarships.Scholarships(ctx, admin, q)) },
		"applications":  func(q listing.Query) error { return failure(s.Honors.Search(ctx, admin, q)) },
	}
	for address, index := range map[string]string{
		"users?sort=student_id":            "student_id",
		"users?sort=name":                  "name",
		"users?sort=year_rank":             "year_rank",
		"users?sort=-gpa&gpa_lower=90":     "gpa",
		"users?sort=class,student_id":      "class,student_id",
		"users?group=2021&sort=student_id": "group,student_id",
		"users?group=2021&sort=-gpa":       "group,gpa",
		"users?class=A1&sort=student_id":   "class,student_id",
		"audit?":                           "time",
		"audit?action=create&sort=-time":   "time",
		"audit?actor_id=1":                 "actor_id,time",
		"notifications?":                   "user_id,created_at",
		"fills?sort=-id":                   "user_id",
		"files?sort=-id":                   "user_id",
		"honors?year=2026":                 "year",
		"scholarships?sort=-year,name":     "year",
		"applications?honor_id=1":          "honor_id",
		"applications?sort=-created_at":    "created_at",
	} {
		collection, parameters, _ := strings.Cut(address, "?")
		filters, err := url.ParseQuery(parameters)
		require.NoError(t, err)
		q := listing.Query{Filters: filters, Sort: strings.FieldsFunc(filters.Get("sort"), func(r rune) bool { return r == ',' }), Limit: 20}
		filters.Del("sort")
		clear(store.readers.statements)
		require.NoError(t, lists[collection](q), address)
		var plan string
		for statement := range store.readers.statements {
			if strings.HasPrefix(statement, `SELECT id FROM "`+collection+`"`) {
				plan += planOf(t, store, statement)
			}
		}
		assert.Regexp(t, `INDEX \w+:`+collection+":"+index+`( |\n|$)`, plan, address)
		assert.NotContains(t, plan, "B-TREE FOR ORDER BY", address)
	}
}
