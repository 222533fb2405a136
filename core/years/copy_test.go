package years_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/core/years"
)

func (d *department) copyYear(from string, in years.YearCopy) (years.CopiedYear, error) {
	return d.Years.Copy(d.Ctx, d.Admin, from, in, fault.English)
}

func (d *department) honorOf(id int64) honors.Honor {
	return coretest.Must(d.Honors.Honor(d.Ctx, d.Admin, id))(d.t)
}

func TestACopyMovesOnAndLeavesWhatHappenedBehind(t *testing.T) {
	d := newDepartment(t)
	stays, leaves, relative := d.Staff(), d.Staff(), d.Student()
	h := d.honor("Merit", reviewedBy(stays, leaves), func(in *honors.HonorInput) {
		in.ReviewerRules = []honors.ReviewerRule{
			{ReviewerID: stays.ID, Cohorts: []accounts.Cohort{coretest.Undergraduates("2024")}, NotClasses: []string{"2024级9班"}, NotUserIDs: []int64{relative.ID}},
			{ReviewerID: leaves.ID, Max: new(int64(5))},
		}
	})
	a := d.apply(d.Student(), h)
	coretest.Must(d.Honors.Extend(d.Ctx, d.Admin, h.ID, relative.ID, honors.ExtensionInput{EndTime: h.EndTime + 60}))(t)
	d.act(years.YearAction{Action: years.Assign})
	d.review(stays, a, 90)
	d.act(years.YearAction{Action: years.Decide})
	d.act(years.YearAction{Action: years.Publish})
	coretest.Must(d.Accounts.UpdateUser(d.Ctx, d.Admin, leaves.ID, func(u *accounts.UserInput) { u.ExitTime = "2027-06-30" }))(t)

	older := d.fund("Older", func(in *scholarships.ScholarshipInput) { in.Year = "2025" })
	first := d.fund("First", func(in *scholarships.ScholarshipInput) {
		in.RequiresHonorIDs, in.LetterDeadline = []int64{h.ID}, at("2026-12-01 23:59:59")
		in.GroupQuota = []scholarships.CohortLimit{{Cohort: coretest.Undergraduates("2024"), Budget: new(int64(500))}, {Cohort: coretest.Undergraduates("一年级")}}
		in.Eligibility.Conditions = &[]eligibility.Condition{{Attribute: "class", Values: []scalar.Value{scalar.TextValue("2024级1班"), scalar.TextValue("电2001")}}}
	})
	second := d.fund("Second", func(in *scholarships.ScholarshipInput) { in.ExclusiveWith = []int64{first.ID, older.ID} })
	coretest.Must(d.Scholarships.UpdateScholarship(d.Ctx, d.Admin, first.ID, func(in *scholarships.ScholarshipInput) { in.ExclusiveWith = []int64{second.ID} }))(t)
	before, fundsBefore := d.honorOf(h.ID), d.funds("2026")

	shown := coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027", DryRun: true}))(t)
	require.Empty(t, shown.HonorIDs)
	require.Equal(t, []string{"2026", "2025"}, coretest.Must(d.Years.Names(d.Ctx, d.Admin))(t))
	copied := coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027", Token: shown.Token}))(t)
	require.Equal(t, shown.Honors, copied.Honors)
	require.Equal(t, shown.Scholarships, copied.Scholarships)

	want := before.HonorInput
	want.Year, want.StartTime, want.EndTime = "2027", at("2027-10-01 09:00:00"), at("2027-10-02 10:00:00")
	want.GroupQuota, want.ReviewerIDs = []honors.CohortQuota{{Cohort: coretest.Undergraduates("2025"), Quota: 2}}, []int64{stays.ID}
	want.ReviewerRules = []honors.ReviewerRule{
		{ReviewerID: stays.ID, Cohorts: []accounts.Cohort{coretest.Undergraduates("2025")}, NotClasses: []string{"2024级9班"}, NotUserIDs: []int64{relative.ID}},
	}
	require.Equal(t, honors.Honor{ID: copied.HonorIDs[0], HonorInput: want}, d.honorOf(copied.HonorIDs[0]))
	require.Contains(t, copied.Honors[0].Notes[0], "last day is 2027-06-30")
	require.Zero(t, coretest.Must(d.Honors.Extensions(d.Ctx, d.Admin, copied.HonorIDs[0], listing.Query{}))(t).Total)

	funds := d.funds("2027")
	require.Equal(t, copied.HonorIDs, funds[0].RequiresHonorIDs)
	require.Equal(t, []int64{funds[1].ID}, funds[0].ExclusiveWith)
	require.ElementsMatch(t, []int64{funds[0].ID, older.ID}, funds[1].ExclusiveWith)
	require.Contains(t, copied.Scholarships[1].Notes[0], "still excludes Older of 2025")
	require.Equal(t, at("2027-12-01 23:59:59"), funds[0].LetterDeadline)
	require.Equal(t, []scholarships.CohortLimit{{Cohort: coretest.Undergraduates("2025"), Budget: new(int64(500))}, {Cohort: coretest.Undergraduates("一年级")}}, funds[0].GroupQuota)
	require.Equal(t, []scalar.Value{scalar.TextValue("2025级1班"), scalar.TextValue("电2001")}, funds[0].Rules().Listed()[0].Values)

	require.Equal(t, before, d.honorOf(h.ID))
	require.Equal(t, fundsBefore, d.funds("2026"))
	require.Equal(t, []years.Status{"opening", "honors", "allocation"}, d.statuses("2027"))
	d.RequireSound()
}

func TestTheYearsBetween(t *testing.T) {
	d := newDepartment(t)
	d.honor("Leap", func(in *honors.HonorInput) {
		in.Year, in.StartTime, in.EndTime = "2023-2024学年", at("2024-02-29 00:30:00"), at("2024-02-29 23:59:59")
		in.GroupQuota[0].Group = "99"
	})
	for to, want := range map[string][3]string{
		"2024-2025学年": {"2025-02-28 00:30:00", "2025-02-28 23:59:59", "00"},
		"2027/28":     {"2028-02-29 00:30:00", "2028-02-29 23:59:59", "03"},
		"2022":        {"2023-02-28 00:30:00", "2023-02-28 23:59:59", "98"},
	} {
		h := d.honorOf(coretest.Must(d.copyYear("2023-2024学年", years.YearCopy{To: to}))(t).HonorIDs[0])
		require.Equal(t, []any{at(want[0]), at(want[1]), want[2]}, []any{h.StartTime, h.EndTime, h.GroupQuota[0].Group}, to)
	}
	coretest.Refused(t, fault.Invalid, coretest.Err(d.copyYear("2022", years.YearCopy{To: "next"})), "to: must hold a year")
	coretest.Refused(t, fault.NotFound, coretest.Err(d.copyYear("1999", years.YearCopy{To: "2000"})), "1999")
	h := d.honorOf(coretest.Must(d.copyYear("2022", years.YearCopy{To: "第十届", YearsBetween: new(3), ShiftCohorts: new(false)}))(t).HonorIDs[0])
	require.Equal(t, []any{at("2026-02-28 00:30:00"), "98"}, []any{h.StartTime, h.GroupQuota[0].Group})

	for year, next := range map[string]string{"2026": "2027", "2025-2026学年": "2026-2027学年", "2025/26": "2026/27", "2099-00": "2100-01", "2026-09": "2027-09", "第十届": ""} {
		require.Equal(t, next, years.Next(year))
	}
}

func TestOfCopiesAtOnceOneIsMade(t *testing.T) {
	d := newDepartment(t)
	d.honor("Merit")
	d.fund("Fund")
	other, results := d.Instance(), make([]error, 4)
	var all sync.WaitGroup
	for i := range results {
		all.Go(func() {
			_, results[i] = []*years.Service{d.Years, other.Years}[i%2].Copy(d.Ctx, d.Admin, "2026", years.YearCopy{To: "2027"}, fault.English)
		})
	}
	all.Wait()
	made := 0
	for _, err := range results {
		if err == nil {
			made++
		} else {
			coretest.Refused(t, fault.Conflict, err, "2027 has honors or scholarships already")
		}
	}
	require.Equal(t, 1, made)
	require.Len(t, d.statuses("2027"), 2)
}

func TestACopyIsAsShownOrNotAtAll(t *testing.T) {
	d := newDepartment(t)
	d.honor("Merit")
	shown := coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027", DryRun: true}))(t)
	d.fund("Added meanwhile")
	coretest.Refused(t, fault.Conflict, coretest.Err(d.copyYear("2026", years.YearCopy{To: "2027", Token: shown.Token})), "preview")
	require.Equal(t, []string{"2026"}, coretest.Must(d.Years.Names(d.Ctx, d.Admin))(t))
	coretest.Refused(t, fault.Forbidden, coretest.Err(d.Years.Copy(d.Ctx, d.Staff(access.Permission("honor")), "2026", years.YearCopy{To: "2027"}, fault.English)))
}

func TestSomeAreCopiedIntoAYearThatHasOthers(t *testing.T) {
	d := newDepartment(t)
	h := d.honor("Merit")
	copied := coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027"}))(t)
	late := years.YearCopy{To: "2027", ScholarshipIDs: []int64{d.fund("Late", func(in *scholarships.ScholarshipInput) { in.RequiresHonorIDs = []int64{h.ID} }).ID}}
	coretest.Must(d.copyYear("2026", late))(t)
	require.Equal(t, copied.HonorIDs, d.funds("2027")[0].RequiresHonorIDs)
	coretest.Refused(t, fault.Conflict, coretest.Err(d.copyYear("2026", late)), "has these already: Late")
}

func TestACopyOfAnHonorThatClosedEarlyHasThePlannedDeadline(t *testing.T) {
	d := newDepartment(t)
	h := d.honor("Merit")
	for range 2 {
		require.NoError(t, d.Honors.Close(d.Ctx, d.Admin, h.ID, false))
	}
	closed := d.honorOf(h.ID).EndTime
	require.Equal(t, scalar.At(d.Clock.Now())-1, closed)
	copied := coretest.Must(d.copyYear("2026", years.YearCopy{To: "2027"}))(t)
	require.Equal(t, at("2027-10-02 10:00:00"), d.honorOf(copied.HonorIDs[0]).EndTime)
	require.Contains(t, copied.Honors[0].Notes[0], "closed early")

	moved := coretest.Must(d.Honors.UpdateHonor(d.Ctx, d.Admin, h.ID, func(in *honors.HonorInput) { in.EndTime = closed + 60 }))(t)
	require.Zero(t, moved.PlannedEndTime)
}
