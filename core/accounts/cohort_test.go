package accounts_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
)

func TestPlainGroup(t *testing.T) {
	for typed, want := range map[string]string{
		"2026级": "2026", "２０２６ 级": "2026", "2026年级": "2026", "26级": "26", "2026": "2026",
		"一年级": "一年级", "1年级": "1年级", "2026届": "2026届", "2026级硕士": "2026级硕士", "级": "级",
	} {
		assert.Equal(t, want, accounts.PlainGroup(typed), typed)
	}
	assert.Equal(t, "一年级本科生", coretest.Undergraduates("一年级").Text().ZH)
}

func TestCohortsCountStudentsUntilTheirLastDayIsOver(t *testing.T) {
	d := coretest.New(t)
	d.Student(func(u *accounts.UserInput) { u.Group, u.Type = "2020", accounts.Graduate })
	d.Student(func(u *accounts.UserInput) { u.Group = "2024级" })
	d.Student(func(u *accounts.UserInput) { u.ExitTime = "2026-10-01" })
	d.Student(func(u *accounts.UserInput) { u.Group, u.ExitTime = "2022", "2026-06-30" })
	office := d.Staff(access.Scholarship)
	cohorts := func() []accounts.CohortSize {
		return coretest.Must(d.Accounts.Cohorts(d.Ctx, office, listing.Query{}))(t).Items
	}

	d.Clock.Advance(14*time.Hour - time.Second)
	require.Equal(t, []accounts.CohortSize{
		{Cohort: coretest.Undergraduates("2024"), Students: 2}, {Cohort: accounts.Cohort{Group: "2020", Type: accounts.Graduate}, Students: 1},
	}, cohorts())
	d.Clock.Advance(time.Second)
	require.EqualValues(t, 1, cohorts()[0].Students)
}
