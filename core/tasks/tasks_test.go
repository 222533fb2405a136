package tasks_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/tasks"
)

var (
	accepted = tasks.Verdict{Accepted: true}
	rejected = tasks.Verdict{}
)

// errand is one task of a department, with a short way to each change of it.
type errand struct {
	*coretest.Department
	id int64
}

func errandInput(places, reward int64) tasks.TaskInput {
	return tasks.TaskInput{Title: "开放日引导", Places: places, Reward: reward}
}

func post(t *testing.T, d *coretest.Department, poster access.Actor, input tasks.TaskInput) errand {
	t.Helper()
	return errand{d, coretest.Must(d.Tasks.Post(d.Ctx, poster, input))(t).ID}
}

func (e errand) get(as access.Actor) (tasks.Task, error)  { return e.Tasks.Task(e.Ctx, as, e.id) }
func (e errand) take(as access.Actor) (tasks.Task, error) { return e.Tasks.Accept(e.Ctx, as, e.id) }

func (e errand) step(as access.Actor, n int, proof tasks.Proof) (tasks.Task, error) {
	return e.Tasks.FinishStep(e.Ctx, as, e.id, n, proof)
}

func (e errand) judge(as, worker access.Actor, verdict tasks.Verdict) (tasks.Task, error) {
	return e.Tasks.Judge(e.Ctx, as, e.id, worker.ID, verdict)
}

func (e errand) edit(as access.Actor, edit func(*tasks.TaskInput)) error {
	return coretest.Err(e.Tasks.Update(e.Ctx, as, e.id, edit))
}

func (e errand) become(as access.Actor, status tasks.Status) error {
	return e.edit(as, func(in *tasks.TaskInput) { in.Status = status })
}

func TestABadOrUnfundedTaskIsNotPosted(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	poster := d.Deposit(d.Student(), 299)
	_, err := d.Tasks.Post(d.Ctx, poster, tasks.TaskInput{
		Reward: -1, ReceiveEndTime: 1000, Steps: []tasks.Step{{}}, BatchSize: 5,
		UserLimit: tasks.UserLimit{AgeLower: 30, AgeUpper: 20, Sexes: []accounts.Gender{"robot"}},
	})
	coretest.Blames(t, fault.Invalid, err, "title", "participant_number_limit", "reward_for_one_participant", "receive_end_time",
		"steps.0.title", "batch_size", "user_limit.age_upper", "user_limit.sexes")
	coretest.Refused(t, fault.Conflict, coretest.Err(d.Tasks.Post(d.Ctx, poster, errandInput(3, 100))), "3.00", "2.99")
	require.Empty(t, coretest.Must(d.Tasks.PostedBy(d.Ctx, poster, poster.ID, listing.Query{}))(t).Items)
}

func TestAnErrandFromPostingToPayment(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	poster, worker, idler, none := d.Deposit(d.Student(), 299), d.Student(), d.Student(), tasks.Proof{}
	input := errandInput(2, 100)
	input.Steps = []tasks.Step{{Title: "签到"}, {Title: "引导"}}
	e := post(t, d, poster, input)
	require.EqualValues(t, 99, d.Balance(poster))
	coretest.Refused(t, fault.Forbidden, coretest.Err(e.take(poster)))
	require.EqualValues(t, 1, coretest.Must(e.take(worker))(t).Participants)
	coretest.Refused(t, fault.Conflict, coretest.Err(e.take(worker)))
	coretest.Must(e.take(idler))(t)
	coretest.Refused(t, fault.Conflict, coretest.Err(e.take(d.Admin)), "Every place is taken")

	coretest.Refused(t, fault.Conflict, coretest.Err(e.step(worker, 2, none)), "Step 1 comes first")
	coretest.Refused(t, fault.NotFound, coretest.Err(e.step(worker, 3, none)))
	coretest.Must(e.step(worker, 1, tasks.Proof{Text: "到了"}))(t)
	coretest.Refused(t, fault.Conflict, coretest.Err(e.judge(poster, worker, accepted)))
	require.Zero(t, coretest.Must(e.step(worker, 2, none))(t).Roster)
	require.Equal(t, tasks.Roster{Escrow: new(int64(200)), All: []int64{worker.ID, idler.ID}, Working: []int64{idler.ID}, Waiting: []int64{worker.ID}},
		coretest.Must(e.get(poster))(t).Roster)
	require.Equal(t, "到了", coretest.Must(d.Tasks.Approvals(d.Ctx, poster, listing.Query{}))(t).Items[0].Steps[0].Text)

	coretest.Blames(t, fault.Invalid, coretest.Err(e.judge(poster, worker, tasks.Verdict{Comment: "?", Rating: new(int64(6))})), "rating")
	coretest.Must(e.judge(poster, worker, tasks.Verdict{Comment: "请附照片"}))(t)
	mine := coretest.Must(e.get(worker))(t).MyWork
	require.Equal(t, tasks.Rejected, mine.State)
	require.Equal(t, "请附照片", mine.Comment)
	photo := coretest.Must(d.Files.Upload(d.Ctx, worker, worker.ID, "photo.txt", strings.NewReader("here")))(t)
	coretest.Must(e.step(worker, 2, tasks.Proof{FileID: photo.ID}))(t)
	require.NoError(t, errors.Join(coretest.Together(20, func(int) error {
		return coretest.Err(e.judge(poster, worker, tasks.Verdict{Accepted: true, Rating: new(int64(4))}))
	})...))
	coretest.Refused(t, fault.Conflict, coretest.Err(e.judge(poster, worker, rejected)))
	statement := coretest.Must(d.Ledger.Statement(d.Ctx, worker, ledger.Account{Holder: ledger.User, ID: worker.ID}, listing.Query{}))(t)
	require.Equal(t, []int64{100}, coretest.Each(statement.Items, func(e ledger.Entry) int64 { return e.Amount }))
	require.Equal(t, accounts.Standing{AvgComment: 4, Credit: 1, Level: 1}, coretest.Must(d.Accounts.User(d.Ctx, worker, worker.ID))(t).Standing)

	require.NoError(t, d.Tasks.GiveUp(d.Ctx, idler, e.id, idler.ID))
	coretest.Must(e.take(idler))(t)
	coretest.Must(e.step(idler, 1, none))(t)
	coretest.Must(e.step(idler, 2, none))(t)
	done := coretest.Must(e.judge(poster, idler, accepted))(t)
	require.Equal(t, tasks.Finished, done.Status)
	require.Zero(t, *done.Escrow)
	require.Equal(t, []int64{worker.ID, idler.ID}, done.Finished)
	coretest.Refused(t, fault.Conflict, e.become(poster, tasks.Ongoing))
	d.RequireSound()
}

func TestWithdrawingLeavesWorkPayable(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	poster, worker, moderator := d.Deposit(d.Student(), 300), d.Student(), d.Staff(access.Task)
	e := post(t, d, poster, errandInput(3, 100))
	coretest.Must(e.take(worker))(t)
	coretest.Must(e.take(moderator))(t)
	coretest.Refused(t, fault.Conflict, e.edit(poster, func(in *tasks.TaskInput) { in.Title = "改了" }), "pending")
	require.NoError(t, e.become(poster, tasks.Pending))
	require.EqualValues(t, 100, d.Balance(poster))
	coretest.Refused(t, fault.NotFound, coretest.Err(e.get(d.Student())))
	coretest.Refused(t, fault.Conflict, coretest.Err(e.take(d.Admin)))

	for attribute, edit := range map[string]func(*tasks.TaskInput){
		"participant_number_limit": func(in *tasks.TaskInput) { in.Places = 1 },
		"steps":                    func(in *tasks.TaskInput) { in.Steps = []tasks.Step{{Title: "more"}} },
		"finish_deadline_time":     func(in *tasks.TaskInput) { in.FinishDeadline = scalar.At(d.Now().Add(time.Minute)) },
	} {
		coretest.Blames(t, fault.Conflict, e.edit(poster, edit), attribute)
	}
	coretest.Refused(t, fault.Conflict, e.edit(poster, func(in *tasks.TaskInput) { in.Reward, in.Status = 101, tasks.Ongoing }))
	require.NoError(t, e.edit(poster, func(in *tasks.TaskInput) { in.Reward, in.Title = 1, "便宜了" }))
	coretest.Must(e.step(worker, 1, tasks.Proof{}))(t)
	coretest.Must(e.step(moderator, 1, tasks.Proof{}))(t)
	coretest.Refused(t, fault.Conflict, d.Tasks.Delete(d.Ctx, poster, e.id), "payable")
	coretest.Refused(t, fault.Conflict, d.Tasks.GiveUp(d.Ctx, worker, e.id, worker.ID))
	coretest.Refused(t, fault.Forbidden, coretest.Err(e.judge(moderator, moderator, accepted)))
	coretest.Must(e.judge(moderator, worker, accepted))(t)
	coretest.Must(e.judge(poster, moderator, accepted))(t)
	require.EqualValues(t, 100, d.Balance(worker), "the reward is the one that was taken on")

	require.NoError(t, e.become(poster, tasks.Ongoing))
	require.EqualValues(t, 99, d.Balance(poster))
	require.NoError(t, d.Tasks.Delete(d.Ctx, poster, e.id))
	coretest.Refused(t, fault.NotFound, coretest.Err(e.get(poster)))
	require.EqualValues(t, 100, d.Balance(poster))
}

func TestDeadlinesReturnEscrowEvenIfLaurelWasDown(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	poster, early, late := d.Deposit(d.Student(), 500), d.Student(), d.Student()
	input := errandInput(5, 100)
	input.ReceiveEndTime, input.FinishDeadline = scalar.At(d.Now().Add(time.Hour)), scalar.At(d.Now().Add(2*time.Hour))
	e := post(t, d, poster, input)
	coretest.Must(e.take(early))(t)
	coretest.Must(e.take(late))(t)
	coretest.Must(e.step(early, 1, tasks.Proof{}))(t)
	choresRefundTo := func(cents int64) {
		defer d.StartChores()()
		require.Eventually(t, func() bool { return d.Balance(poster) == cents }, time.Minute, 5*time.Millisecond)
	}

	d.Clock.Advance(61 * time.Minute)
	coretest.Refused(t, fault.Conflict, coretest.Err(e.take(d.Admin)), "could be taken until")
	choresRefundTo(300)
	d.Clock.Advance(time.Hour)
	d.Services = d.Instance()
	choresRefundTo(400)
	coretest.Refused(t, fault.Conflict, coretest.Err(e.step(late, 1, tasks.Proof{})), "was due")
	coretest.Refused(t, fault.Conflict, coretest.Err(e.judge(poster, late, accepted)))

	// Rejecting after the deadline takes the money back, until a moderator overrules it.
	require.Equal(t, tasks.Finished, coretest.Must(e.judge(poster, early, rejected))(t).Status)
	require.EqualValues(t, 500, d.Balance(poster))
	coretest.Must(e.judge(d.Admin, early, accepted))(t)
	require.Equal(t, []int64{400, 100}, []int64{d.Balance(poster), d.Balance(early)})
}

func TestAPosterSeesHowAWorkerWasRatedElsewhere(t *testing.T) {
	t.Parallel()
	d := coretest.New(t)
	first, second, worker := d.Student(), d.Student(), d.Student()
	earlier := post(t, d, first, errandInput(1, 0))
	coretest.Must(earlier.take(worker))(t)
	coretest.Must(earlier.step(worker, 1, tasks.Proof{}))(t)
	coretest.Must(earlier.judge(first, worker, tasks.Verdict{Accepted: true, Rating: new(int64(4))}))(t)

	e := post(t, d, second, errandInput(1, 0))
	coretest.Must(e.take(worker))(t)
	shown := coretest.Must(d.Tasks.Participants(d.Ctx, second, e.id, listing.Query{}))(t).Items[0]
	require.Equal(t, accounts.Standing{AvgComment: 4, Credit: 1, Level: 1}, shown.Standing)
	require.Zero(t, shown.Rating)
}
