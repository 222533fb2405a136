package accounts_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/organizations"
	"laurel/core/projects"
	"laurel/core/tasks"
)

// lookups returns every way for a holder of finance to find the person who has
// the student id KEY and the email KEY@example.edu. Each reports whether it did.
func lookups(t *testing.T, d *coretest.Department, me access.Actor) []func(s *core.Services, key string) (bool, error) {
	club := coretest.Must(d.Organizations.Create(d.Ctx, me, organizations.OrganizationInput{Name: fmt.Sprint(me.ID)}))(t).ID
	team := coretest.Must(d.Projects.CreateTeam(d.Ctx, d.Admin, projects.TeamInput{Title: fmt.Sprint(me.ID), Leader: me.ID}))(t).ID
	unlessMissed := func(err error) (bool, error) {
		if errors.Is(err, fault.ErrInvalid) {
			return false, nil
		}
		return err == nil, err
	}
	return []func(*core.Services, string) (bool, error){
		func(s *core.Services, key string) (bool, error) {
			id, err := s.Accounts.IDOf(d.Ctx, me, key)
			return id != 0, err
		},
		func(s *core.Services, key string) (bool, error) {
			return unlessMissed(coretest.Err(s.Organizations.AddMember(d.Ctx, me, club, organizations.NewMembership{Email: key + "@example.edu"})))
		},
		func(s *core.Services, key string) (bool, error) {
			return unlessMissed(coretest.Err(s.Projects.AddMember(d.Ctx, me, team, projects.NewMember{StudentID: key})))
		},
		func(s *core.Services, key string) (bool, error) {
			return unlessMissed(coretest.Err(s.Ledger.Record(d.Ctx, me, ledger.Deposit, ledger.NewTransfer{StudentID: key, Amount: 1})))
		},
		func(s *core.Services, key string) (bool, error) {
			page, err := s.Tasks.Search(d.Ctx, me, listing.Query{}.Where("creator_user_email", key+"@example.edu"))
			return len(page.Items) > 0, err
		},
	}
}

func findable(t *testing.T, d *coretest.Department, key string, userType accounts.UserType) {
	person := d.Student(func(u *accounts.UserInput) { u.StudentID, u.Email, u.Type = key, key+"@example.edu", userType })
	coretest.Must(d.Tasks.Post(d.Ctx, person, tasks.TaskInput{Title: "a", Places: 1}))(t)
}

func TestSixtyLookupsADayOverAllRoutesAndInstances(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	findable(t, d, "zhang", accounts.Undergraduate)
	instances, ways := []*core.Services{d.Services, d.Instance()}, lookups(t, d, d.Staff(access.Finance))
	for _, way := range ways {
		require.True(t, coretest.Must(way(d.Services, "zhang"))(t))
	}
	misses := coretest.Together(70, func(i int) error { return coretest.Err(ways[i%len(ways)](instances[i%2], "nobody")) })
	require.Len(t, slices.DeleteFunc(misses, func(err error) bool { return err != nil }), 60-len(ways))
	d.Clock.Advance(23 * time.Hour)
	for _, way := range ways {
		_, err := way(d.Services, "zhang")
		coretest.Refused(t, fault.Throttled, err, "60")
		require.Equal(t, time.Hour, fault.From(err).RetryAfter)
	}
	d.Clock.Advance(time.Hour)
	require.True(t, coretest.Must(ways[0](d.Services, "zhang"))(t))

	office := d.Staff(access.User)
	require.NoError(t, errors.Join(coretest.Together(70, func(int) error { return coretest.Err(d.Accounts.IDOf(d.Ctx, office, "zhang")) })...))
}

func TestAGuestFindsOnlyGuests(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	findable(t, d, "student", accounts.Undergraduate)
	findable(t, d, "guest", accounts.Guest)
	me := d.Student(func(u *accounts.UserInput) {
		u.Type, u.Permissions = accounts.Guest, []access.Permission{access.Login, access.Finance}
	})
	for i, way := range lookups(t, d, me) {
		require.False(t, coretest.Must(way(d.Services, "student"))(t), i)
		require.True(t, coretest.Must(way(d.Services, "guest"))(t), i)
	}
}
