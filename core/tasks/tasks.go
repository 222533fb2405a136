// Package tasks keeps paid campus jobs and the work that people do on them.
//
// A task has places, and a piece of work takes one. Every change rewrites the
// task's document and then brings its escrow to exactly what is owed: the reward
// of all live work, and of the free places while they can still be taken. The
// rest goes back to whoever posted the task.
package tasks

import (
	"context"
	"time"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/addon"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/organizations"
)

// The actions on tasks and work.
const (
	Search    access.Action = "tasks.search"
	Post      access.Action = "tasks.create"
	Inspect   access.Action = "tasks.inspect"
	Edit      access.Action = "tasks.update"
	Withdraw  access.Action = "tasks.withdraw"
	Delete    access.Action = "tasks.delete"
	ListOwn   access.Action = "tasks.list_own"
	TakeWork  access.Action = "work.take"
	DoWork    access.Action = "work.do"
	ReadWork  access.Action = "work.read"
	DropWork  access.Action = "work.drop"
	JudgeWork access.Action = "work.judge"
)

// Manager is the relation to a task of whoever posted it or, for an
// organization's task, of the organization's creator and admins.
const Manager = organizations.Manager

// settleEvery is how late a deadline's refund may be. The rules never wait for it.
const settleEvery = 2 * time.Second

var (
	errTransition = fault.Define(2301, fault.Conflict, "The task's status does not allow this", "任务当前的状态不允许此操作")
	errInProgress = fault.Define(2302, fault.Conflict, "People are working on the task", "已有人在做此任务")
	errNotOpen    = fault.Define(2303, fault.Conflict, "The task cannot be taken now", "任务当前不能领取")
	errFull       = fault.Define(2304, fault.Conflict, "All places are taken", "任务名额已满")
	errTaken      = fault.Define(2305, fault.Conflict, "You have already taken this task", "您已领取此任务")
	errNotForYou  = fault.Define(2306, fault.Forbidden, "The task is for other people", "您不符合任务的参与条件")
	errOwnTask    = fault.Define(2307, fault.Forbidden, "Nobody takes their own task or approves their own work", "不能领取自己的任务或审核自己的成果")
	errWorkState  = fault.Define(2308, fault.Conflict, "The work's state does not allow this", "当前进度不允许此操作")
	errOpenTasks  = fault.Define(2309, fault.Conflict, "The organization has open tasks", "组织仍有未结束的任务")

	// ErrWrongKind refuses what only another kind of task offers.
	ErrWrongKind = fault.Define(2310, fault.Conflict, "This does not apply to this kind of task", "此操作不适用于该类任务")
)

// Service manages tasks and work.
type Service struct {
	env         *module.Env
	accounts    *accounts.Service
	files       *files.Service
	ledger      *ledger.Service
	onRelease   []func(*records.Tx, Work) error
	afterDelete []func(context.Context, int64) error
}

// New returns the service.
func New(env *module.Env, people *accounts.Service, uploads *files.Service, books *ledger.Service, clubs *organizations.Service) *Service {
	s := &Service{env: env, accounts: people, files: uploads, ledger: books}
	env.DB.Declare(tasks, works)
	env.DB.Migrate(2, tasks.Rewriting((*task).tidyGrades))
	env.AddInvariant(escrowIsWhatIsOwed)
	if !env.Off.Has(addon.Tasks) {
		env.Schedule(module.Chore{Name: "task deadlines", Every: settleEvery, Do: s.settleDue})
	}
	uploads.AddReferrer(s.isReadableProof)
	clubs.AddObjection(requireNoOpenTasks)
	return s
}

// Offers reports whether tasks of a kind can be posted and found. Picture tasks from before
// labelling was switched off can still be withdrawn or finished, which frees their money.
func (s *Service) Offers(kind Kind) bool {
	return !s.env.Off.Has(addon.Labelling) || (kind != Annotation && kind != Gathering)
}

// OnRelease registers, while services are being built, what to do within the
// step in which a piece of work gives its place back. It must not change the task.
func (s *Service) OnRelease(release func(*records.Tx, Work) error) {
	s.onRelease = append(s.onRelease, release)
}
