package projects_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/projects"
)

// funded is one project of a department, with a short way to each change of its books.
type funded struct {
	*coretest.Department
	id     int64
	leader access.Actor
}

func fund(t *testing.T, d *coretest.Department, grant int64) funded {
	leader := d.Student()
	input := projects.ProjectInput{Topic: "接收机", Leader: leader.ID, Funding: grant}
	return funded{d, coretest.Must(d.Projects.CreateProject(d.Ctx, d.Admin, input))(t).ID, leader}
}

func (p funded) record(as access.Actor, movement projects.Movement) (ledger.Entry, error) {
	return p.Projects.Record(p.Ctx, as, p.id, movement)
}

func (p funded) setFunding(cents int64) (projects.Project, error) {
	return p.Projects.UpdateProject(p.Ctx, p.Admin, p.id, func(in *projects.ProjectInput) { in.Funding = cents })
}

func (p funded) reverse(entryID int64, note string) error {
	return coretest.Err(p.Projects.Reverse(p.Ctx, p.Admin, p.id, entryID, ledger.Correction{Note: note}))
}

func (p funded) entries(t *testing.T, q listing.Query) []ledger.Entry {
	return coretest.Must(p.Projects.Funding(p.Ctx, p.leader, p.id, q))(t).Items
}

func (p funded) delete() error { return p.Projects.DeleteProject(p.Ctx, p.leader, p.id) }

func TestAProjectsBooks(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	p := fund(t, d, 50000)
	for _, amount := range []int64{0, -ledger.MaxAmount - 1} {
		coretest.Blames(t, fault.Invalid, coretest.Err(p.record(p.leader, projects.Movement{Amount: amount, Purpose: "探头"})), "amount")
	}
	foreign := coretest.Must(d.Files.Upload(d.Ctx, d.Admin, d.Admin.ID, "a", strings.NewReader("x")))(t).ID
	_, err := p.record(p.leader, projects.Movement{Amount: -1, ReceiptFileID: foreign, Date: "22/2/2018"})
	coretest.Blames(t, fault.Invalid, err, "purpose", "receipt_file_id", "date")
	coretest.Refused(t, fault.Conflict, coretest.Err(p.record(p.leader, projects.Movement{Amount: -50001, Purpose: "示波器"})), "500.01", "500.00")
	expense := projects.Movement{Amount: -12000, Purpose: "探头", Date: "2018-3-1"}
	spent := coretest.Must(p.record(p.leader, expense))(t).ID
	income := coretest.Must(p.record(d.Admin, projects.Movement{Amount: 700, Purpose: "追加"}))(t).ID
	coretest.Refused(t, fault.Conflict, coretest.Err(p.setFunding(100)))
	require.EqualValues(t, 28700, coretest.Must(p.setFunding(40000))(t).Balance)

	coretest.Blames(t, fault.Invalid, p.reverse(spent, ""), "note")
	refusals := slices.DeleteFunc(coretest.Together(5, func(int) error { return p.reverse(spent, "记重了") }), func(err error) bool { return err == nil })
	require.Len(t, refusals, 4)
	for _, err := range refusals {
		coretest.Refused(t, fault.Conflict, err, "already reversed")
	}
	statement := p.entries(t, listing.Query{})
	require.Equal(t, []int64{50000, -12000, 700, -10000, 12000}, coretest.Each(statement, func(e ledger.Entry) int64 { return e.Amount }))
	require.Equal(t, []int64{50000, 38000, 38700, 28700, 40700}, coretest.Each(statement, func(e ledger.Entry) int64 { return e.Balance }))
	require.Equal(t, statement[4].ID, statement[1].ReversedBy)
	coretest.Refused(t, fault.Conflict, p.reverse(statement[4].ID, "再冲"))
	require.Equal(t, statement[1:2], p.entries(t, listing.Query{}.Where("kind", "expense").Where("date_upper", "2018-12-31")))
	coretest.Refused(t, fault.NotFound, coretest.Err(d.Projects.FundingEntry(d.Ctx, d.Admin, fund(t, d, 1).id, income)))

	setClosed := func(closed bool) error {
		return coretest.Err(d.Projects.UpdateProject(d.Ctx, p.leader, p.id, func(in *projects.ProjectInput) { in.Closed = closed }))
	}
	coretest.Refused(t, fault.Conflict, p.delete(), "closed")
	require.NoError(t, setClosed(true))
	coretest.Refused(t, fault.Conflict, coretest.Err(p.record(p.leader, expense)))
	coretest.Refused(t, fault.Forbidden, setClosed(false))
	coretest.Refused(t, fault.Conflict, d.Accounts.DeleteUser(d.Ctx, d.Admin, p.leader.ID), "project")
	require.NoError(t, fund(t, d, 0).delete())
}

func TestAProjectWhoseGrantWasTakenBackCanBeDeleted(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	edited, reversed, used := fund(t, d, 500), fund(t, d, 500), fund(t, d, 500)
	coretest.Refused(t, fault.Conflict, edited.delete(), "5.00", "funding to 0")
	coretest.Must(edited.setFunding(200))(t)
	coretest.Refused(t, fault.Conflict, edited.reverse(edited.entries(t, listing.Query{})[0].ID, "错了"), "changed since")
	coretest.Must(edited.setFunding(0))(t)
	require.NoError(t, edited.delete())

	grant := reversed.entries(t, listing.Query{})[0].ID
	require.NoError(t, reversed.reverse(grant, "错了"))
	coretest.Refused(t, fault.Conflict, reversed.reverse(grant, "错了"), "already reversed")
	require.NoError(t, reversed.delete())

	require.NoError(t, used.reverse(coretest.Must(used.record(used.leader, projects.Movement{Amount: -1, Purpose: "焊锡"}))(t).ID, "错了"))
	coretest.Must(used.setFunding(0))(t)
	coretest.Refused(t, fault.Conflict, used.delete(), "entries")
	d.RequireSound()
}
