package years

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
	"laurel/core/request"
	"laurel/core/scalar"
)

// HonorAction is something that can be done to many honors at once.
type HonorAction string

// The actions.
const (
	Close      HonorAction = "close"
	Assign     HonorAction = "assign"
	Decide     HonorAction = "decide"
	Publish    HonorAction = "publish"
	Reschedule HonorAction = "reschedule"
	Delete     HonorAction = "delete"
)

// Values lists the valid values.
func (HonorAction) Values() []HonorAction {
	return []HonorAction{Close, Assign, Decide, Publish, Reschedule, Delete}
}

// Needs returns what the policy must allow, as for one honor.
func (a HonorAction) Needs() access.Action {
	return cmp.Or(map[HonorAction]access.Action{Assign: honors.OrganiseReviews, Decide: honors.Decide, Publish: honors.Decide}[a], honors.WriteHonors)
}

// YearAction asks for one thing to be done to many honors.
type YearAction struct {
	Action    HonorAction `json:"action" example:"close"`
	HonorIDs  []int64     `json:"honor_ids,omitempty" example:"-" doc:"All of the year's, unless given. To delete, they must be."`
	OnlyReady bool        `json:"only_ready,omitempty" example:"-" doc:"Leaves out each honor that has doubts."`
	DryRun    bool        `json:"dry_run,omitempty" doc:"Gives the same outcomes and changes nothing."`
	Tokens    []string    `json:"tokens,omitempty" example:"-" doc:"Those of a dry run, to do just what it showed, or nothing."`

	EndExtensions  bool        `json:"end_extensions,omitempty" example:"-" doc:"For close: students' extensions end too."`
	PerApplication int         `json:"per_application,omitempty" example:"-" doc:"For assign. Unless given, each honor keeps its number, or gets 3 or all of a smaller committee."`
	Calibrate      bool        `json:"calibrate,omitempty" example:"-" doc:"For assign: calibrates an honor that takes the mean, has no review yet, and whose reviewers get different shares."`
	StartTime      scalar.Time `json:"start_time,omitempty" example:"-" doc:"For reschedule."`
	EndTime        scalar.Time `json:"end_time,omitempty" example:"-" doc:"For reschedule."`
}

// ActionResult is what came of an action for one honor.
type ActionResult string

// The results.
const (
	Done     ActionResult = "done"
	Needless ActionResult = "nothing_to_do"
	NotReady ActionResult = "not_ready"
	Refused  ActionResult = "refused"
)

// Values lists the valid values.
func (ActionResult) Values() []ActionResult { return []ActionResult{Done, Needless, NotReady, Refused} }

// HonorOutcome is what an action did to one honor, or would do.
type HonorOutcome struct {
	HonorID    int64           `json:"honor_id"`
	Name       string          `json:"name" example:"学业优秀奖"`
	Result     ActionResult    `json:"result"`
	Message    string          `json:"message" example:"Awarded: 15. Not awarded: 27." doc:"What is done, or why nothing is."`
	Code       int             `json:"code,omitempty" example:"-" doc:"That of the error, if it is refused."`
	Doubts     []Wait          `json:"doubts,omitempty" doc:"What should come before this action."`
	Notes      []string        `json:"notes,omitempty" example:"-" doc:"What the action leaves to be done, or is worth a look."`
	Decision   *honors.Outcome `json:"decision,omitempty" example:"-" doc:"For decide."`
	Winners    []HonorWinner   `json:"winners,omitempty" example:"-" doc:"For decide, the new ones; for publish, all."`
	CloseCalls int64           `json:"close_calls,omitempty" example:"-" doc:"For decide."`
	Token      string          `json:"token,omitempty" example:"5f0c2b7e9a41d3c86e0b1a27" doc:"Stands for what is done."`
}

// HonorWinner is a student who wins an honor.
type HonorWinner struct {
	ApplyID     int64  `json:"apply_id"`
	UserID      int64  `json:"user_id"`
	StudentID   string `json:"student_id" example:"2016011067"`
	StudentName string `json:"student_name" example:"张三"`
	AlsoWins    int    `json:"also_wins,omitempty" example:"-" doc:"How many other honors of this action the student wins."`
}

// Act takes an action on each of a year's honors, in a step of its own, so one
// that is refused does not stop the others. A student hears of it all in one message.
func (s *Service) Act(ctx context.Context, actor access.Actor, year string, in YearAction, language fault.Language) ([]HonorOutcome, error) {
	if err := cmp.Or(s.env.Guard.Require(actor, ActOnHonors), s.env.Guard.Require(actor, in.Action.Needs()), in.validate()); err != nil {
		return nil, err
	}
	// The request's idempotency key is for all outcomes together, and not for the first step's.
	steps := events.InBulk(request.With(ctx, request.Terms{Check: request.TermsOf(ctx).Check}))
	act := sync.OnceValues(func() ([]HonorOutcome, error) { return s.act(steps, actor, scalar.Plain(year), in, language) })
	if in.DryRun {
		return act()
	}
	return records.Do(ctx, s.env.DB, actor, func(*records.Tx) ([]HonorOutcome, error) { return act() })
}

func (in YearAction) validate() error {
	var problems fault.Problems
	check.RequiredOneOf(&problems, "action", in.Action)
	switch {
	case in.Action == Delete && in.HonorIDs == nil:
		problems.Missing("honor_ids")
	case in.Action == Reschedule && in.StartTime == 0 && in.EndTime == 0:
		problems.Missing("end_time")
	case in.Action == Reschedule && in.EndTime != 0 && in.EndTime < in.StartTime:
		problems.Add(fault.Custom, "end_time", "is before start_time", "不能早于 start_time")
	case in.PerApplication < 0:
		problems.Invalid("per_application", "must be at least 1", "不能小于 1")
	}
	return problems.Err()
}

func (s *Service) act(ctx context.Context, actor access.Actor, year string, in YearAction, language fault.Language) ([]HonorOutcome, error) {
	steps, err := s.prepareAll(ctx, actor, year, in, language)
	if err != nil {
		return nil, err
	}
	if in.Tokens != nil && !asShown(steps, in.Tokens) {
		return nil, notAsShown()
	}
	outcomes := make([]HonorOutcome, len(steps))
	for i, st := range steps {
		switch {
		case st.Result != Done:
		case in.DryRun:
			err = st.unlessRefused(records.Preview(ctx, st.commit))
		default:
			err = st.unlessRefused(st.commit(ctx))
		}
		if outcomes[i] = st.HonorOutcome; err != nil {
			return nil, err
		}
	}
	countWins(outcomes)
	return outcomes, nil
}

func (s *Service) prepareAll(ctx context.Context, actor access.Actor, year string, in YearAction, language fault.Language) ([]*step, error) {
	tx := s.env.DB.View(ctx)
	a, err := s.requireAwards(tx, year)
	if err != nil {
		return nil, err
	}
	var problems fault.Problems
	if in.HonorIDs != nil {
		a.honors = chosen(&problems, "honor_ids", in.HonorIDs, a.honors, honorID)
	}
	requireFew(&problems, "honor_ids", len(a.honors))
	kept, err := loadRecord(tx, year)
	if err = cmp.Or(err, problems.Err()); err != nil {
		return nil, err
	}
	steps := make([]*step, len(a.honors))
	for i, h := range a.honors {
		steps[i] = &step{
			HonorOutcome: HonorOutcome{HonorID: h.ID, Name: h.Name}, moment: moment{now: tx.Now, zone: s.env.Zone, language: language},
			service: s, tx: tx, actor: actor, in: in, honor: h, year: kept,
		}
		if err := steps[i].unlessRefused(steps[i].prepare()); err != nil {
			return nil, err
		}
	}
	return steps, nil
}

func asShown(steps []*step, shown []string) bool {
	var tokens []string
	for _, st := range steps {
		if st.Result == Done {
			tokens = append(tokens, st.Token)
		}
	}
	return slices.Equal(slices.Sorted(slices.Values(tokens)), slices.Sorted(slices.Values(shown)))
}

// unlessRefused makes a refusal the honor's outcome, and returns any error that is not about the honor.
func (st *step) unlessRefused(err error) error {
	refusal, refused := errors.AsType[*fault.Error](err)
	if !refused || !slices.Contains([]fault.Kind{fault.Invalid, fault.Forbidden, fault.NotFound, fault.Conflict}, refusal.Code.Kind) {
		return err
	}
	st.HonorOutcome = HonorOutcome{HonorID: st.HonorID, Name: st.Name, Result: Refused, Code: refusal.Code.Number, Message: refusal.Detail.In(st.language)}
	return nil
}

func countWins(outcomes []HonorOutcome) {
	wins := map[int64]int{}
	for _, outcome := range outcomes {
		for _, winner := range outcome.Winners {
			wins[winner.UserID]++
		}
	}
	for _, outcome := range outcomes {
		for i, winner := range outcome.Winners {
			outcome.Winners[i].AlsoWins = wins[winner.UserID] - 1
		}
	}
}
