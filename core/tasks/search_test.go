package tasks_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/organizations"
	"laurel/core/scalar"
	"laurel/core/tasks"
)

func reachable(u *accounts.UserInput) { u.Email, u.Phone = "i@sirius.example", "13123456789" }

// found joins the titles of the tasks that a query string finds.
func found(t *testing.T, d *coretest.Department, as access.Actor, query string) string {
	t.Helper()
	page := coretest.Must(d.Tasks.Search(d.Ctx, as, listing.Query{Filters: coretest.Must(url.ParseQuery(query))(t), Sort: []string{"id"}}))(t)
	return strings.Join(coretest.Each(page.Items, func(task tasks.Task) string { return task.Title }), "")
}

func TestSearchingTasks(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	poster, blank := d.Deposit(d.Student(reachable), 100), d.Student()
	club := coretest.Must(d.Organizations.Create(d.Ctx, d.Admin, organizations.OrganizationInput{Name: "name"}))(t).ID
	boy := d.Student(func(u *accounts.UserInput) {
		u.Gender, u.School, u.Birthday = "male", "SYSU", scalar.Date(d.Now().AddDate(-20, 0, -2).Format(time.DateOnly))
	})
	steps := func(n int) []tasks.Step { return slices.Repeat([]tasks.Step{{Title: "step"}}, n) }
	soon := scalar.At(d.Now().Add(time.Hour))

	posted := map[string]errand{}
	for _, input := range []tasks.TaskInput{
		{Title: "a", Tags: []string{"跑腿", "快递"}, Steps: steps(3), Reward: 3, ReceiveEndTime: soon},
		{Title: "b", Steps: steps(4), UserLimit: tasks.UserLimit{Sexes: []accounts.Gender{"female"}}},
		{Title: "c", Tags: []string{"快递"}, Reward: 1, UserLimit: tasks.UserLimit{Sexes: []accounts.Gender{"male"}, AgeLower: 20, AgeUpper: 20}},
		{Title: "d", OrganizationID: club, Steps: steps(1), UserLimit: tasks.UserLimit{Grades: []string{"2024"}, Schools: []string{"SYSU"}}},
		{Title: "e", OrganizationID: club, UserLimit: tasks.UserLimit{AgeLower: 21}},
		{Title: "f", Status: tasks.Pending},
		{Title: "g", PostTime: soon},
	} {
		by := poster
		if input.Places = 3; input.OrganizationID != 0 {
			by = d.Admin
		}
		posted[input.Title] = post(t, d, by, input)
	}

	for query, want := range map[string]string{
		"":                                      "acd",
		"creator_organization_name=name":        "d",
		"sexes=female":                          "abde",
		"user_limit.sexes=female&age_upper=20":  "abd",
		"steps_number_upper=3&user_limit=any":   "acde",
		"steps_number_lower=3":                  "a",
		"grades=2015,2014&schools=PKU":          "abce",
		"age_lower=21":                          "abde",
		"creator_user_email=I@sirius.example":   "ac",
		"creator_user_phone_number=13123456789": "ac",
		"creator_user_email=no@example.edu":     "",
		"creator_organization_name=other":       "",
		"tags=跑腿":                               "a",
		"tags=快递,家教":                            "ac",
		"title=C":                               "c",
		"status=pending":                        "",
		"reward_for_one_participant_lower=1&reward_for_one_participant_upper=3": "ac",
		fmt.Sprint("receive_end_time_upper=", int64(soon)):                      "a",
	} {
		assert.Equal(t, want, found(t, d, boy, query), query)
	}
	assert.Equal(t, "a", found(t, d, blank, ""))
	assert.Equal(t, "f", found(t, d, poster, "status=pending"))
	coretest.Refused(t, fault.Malformed, coretest.Err(d.Tasks.Search(d.Ctx, boy, listing.Query{}.Where("sexes", "robot"))))
	coretest.Refused(t, fault.Forbidden, coretest.Err(posted["e"].take(boy)), "age")
	coretest.Refused(t, fault.Forbidden, coretest.Err(posted["d"].take(blank)), "schools")
	coretest.Must(posted["c"].take(boy))(t)
}

func TestAPosterKeepsTheirContactOffATask(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	creator, poster, reader := d.Student(), d.Student(reachable), d.Student()
	club := coretest.Must(d.Organizations.Create(d.Ctx, creator, organizations.OrganizationInput{Name: "club"}))(t).ID
	coretest.Must(d.Organizations.AddMember(d.Ctx, creator, club, organizations.NewMembership{Email: "i@sirius.example", Status: organizations.Admin}))(t)
	e := post(t, d, poster, tasks.TaskInput{Title: "a", Places: 1, OrganizationID: club})
	hide, show := func(in *tasks.TaskInput) { in.HideContact = true }, func(in *tasks.TaskInput) { in.HideContact = false }
	exposed := func() []string {
		task := coretest.Must(e.get(reader))(t)
		return []string{task.CreatorEmail, task.CreatorPhone, found(t, d, reader, "creator_user_phone_number=13123456789")}
	}

	coretest.Refused(t, fault.Forbidden, e.edit(d.Staff(access.Task), hide))
	require.NoError(t, e.edit(poster, hide), "without withdrawing it")
	require.Equal(t, []string{"", "", ""}, exposed())
	coretest.Blames(t, fault.Forbidden, e.edit(creator, show), "hide_contact")
	require.NoError(t, e.edit(poster, show))
	require.Equal(t, []string{"i@sirius.example", "13123456789", "a"}, exposed())
}
