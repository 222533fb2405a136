package accounts

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// maxBulk is how many users one change names.
const maxBulk = 10_000

// BulkAction is something that can be done to many users at once.
type BulkAction string

// The bulk actions.
const (
	MarkLeft   BulkAction = "leave"
	BringBack  BulkAction = "bring-back"
	MoveClass  BulkAction = "class"
	MoveCohort BulkAction = "cohort"
	Disable    BulkAction = "disable"
	Enable     BulkAction = "enable"
	GiveRole   BulkAction = "give-role"
	TakeRole   BulkAction = "take-role"
	Remove     BulkAction = "remove"
)

// Needs returns what the policy must allow for the action: the same as for one user.
func (a BulkAction) Needs() access.Action {
	switch a {
	case GiveRole, TakeRole:
		return GrantRoles
	case Remove:
		return DeleteUser
	default:
		return UpdateRecord
	}
}

// BulkChange is an action on many users, with the one value that it takes, if any.
type BulkChange struct {
	UserIDs  []int64
	Action   BulkAction
	ExitTime scalar.Date
	Class    string
	Cohort   Cohort
	RoleID   int64
	DryRun   bool
}

// BulkOutcome is what came of a change to many users, or would.
type BulkOutcome struct {
	// Changed and Skipped are by class and student id. Whoever is in neither needed no change.
	Changed []int64       `json:"changed"`
	Skipped []SkippedUser `json:"skipped"`
}

// SkippedUser is a user whom the rules keep out of a change.
type SkippedUser struct {
	UserID int64      `json:"user_id"`
	Reason fault.Text `json:"reason"`
}

// ChangeUsers runs, in one commit, the step that changes one user for each of them.
// A user for whom that step is refused is skipped, and the others are changed.
func (s *Service) ChangeUsers(ctx context.Context, actor access.Actor, change BulkChange) (BulkOutcome, error) {
	if err := s.env.Guard.Require(actor, change.Action.Needs()); err != nil {
		return BulkOutcome{}, err
	}
	if err := change.validate(); err != nil {
		return BulkOutcome{}, err
	}
	endTurn, err := s.bulk.Take(ctx)
	if err != nil {
		return BulkOutcome{}, err
	}
	defer endTurn()
	return records.DoOrPreview(ctx, s.env.DB, actor, change.DryRun, func(tx *records.Tx) (BulkOutcome, error) {
		if change.Action == GiveRole || change.Action == TakeRole {
			if _, err := loadManagedRole(tx, actor, change.RoleID); err != nil {
				return BulkOutcome{}, err
			}
		}
		people, err := usersByClass(tx, ports.In("id", change.UserIDs))
		if err != nil {
			return BulkOutcome{}, err
		}
		return changeEach(tx, people, func(u user) error { return s.changeOne(tx, actor, u, change) })
	})
}

func (c *BulkChange) validate() error {
	var p fault.Problems
	check.Count(&p, "user_ids", len(c.UserIDs), maxBulk)
	switch c.Action {
	case MarkLeft:
		validateExitTime(&p, &c.ExitTime)
	case MoveClass:
		c.Class = plainLine(c.Class)
		check.RequiredLine(&p, "class", &c.Class, check.MaxCode)
	case MoveCohort:
		c.Cohort.Validate(&p, "")
	case GiveRole, TakeRole:
		check.Required(&p, "role_id", c.RoleID)
	case BringBack, Disable, Enable, Remove:
	default:
		p.Invalid("action", "there is no action %q", "不存在操作 %q", fault.Excerpt(string(c.Action)))
	}
	return p.Err()
}

func validateExitTime(p *fault.Problems, date *scalar.Date) {
	if check.Date(p, "exit_time", date); !p.Has("exit_time") {
		check.Required(p, "exit_time", *date)
	}
}

func (s *Service) changeOne(tx *records.Tx, actor access.Actor, u user, change BulkChange) error {
	// Whoever ticks all rows ticks their own too, and does not mean it.
	if u.ID == actor.ID && (change.Action == Disable || change.Action == Remove || (change.Action == TakeRole && slices.Contains(u.RoleIDs, change.RoleID))) {
		return fault.ErrForbidden.Because("This is your own account.", "这是您本人的账号。")
	}
	if change.Action == MarkLeft && change.ExitTime < u.EnrollTime {
		return fault.ErrInvalid.Because("They enrolled only on %s.", "离校日期早于其入学日期 %s。", u.EnrollTime)
	}
	var err error
	switch change.Action {
	case GiveRole, TakeRole:
		_, err = setUserRole(tx, actor, u.ID, change.RoleID, change.Action == GiveRole)
	case Remove:
		err = deleteUser(tx, actor, u.ID)
	default:
		_, _, err = s.updateUser(tx, actor, u.ID, change.edit)
	}
	return err
}

func (c BulkChange) edit(in *UserInput) {
	switch c.Action {
	case MarkLeft:
		in.ExitTime = c.ExitTime
	case BringBack:
		in.ExitTime = ""
	case MoveClass:
		in.Class = c.Class
	case MoveCohort:
		in.Group, in.Type = c.Cohort.Group, c.Cohort.Type
	default:
		in.Permissions = withMember(in.Permissions, access.Login, c.Action == Enable)
	}
}

func usersByClass(tx *records.Tx, where ...ports.Condition) ([]user, error) {
	found, err := users.Find(tx, ports.Query{Where: where, Sort: []ports.Order{{Field: "student_id"}}})
	slices.SortStableFunc(found, func(a, b user) int { return scalar.CompareNames(a.Class, b.Class) })
	return found, err
}

// changeEach runs a step for each user. The step must write nothing before it refuses.
func changeEach(tx *records.Tx, people []user, step func(user) error) (outcome BulkOutcome, err error) {
	for _, before := range people {
		err := step(before)
		if refusal, refused := errors.AsType[*fault.Error](err); refused {
			outcome.Skipped = append(outcome.Skipped, SkippedUser{UserID: before.ID, Reason: refusal.Detail})
			continue
		}
		if err != nil {
			return BulkOutcome{}, err
		}
		after, _, err := users.Lookup(tx, before.ID)
		if err != nil {
			return BulkOutcome{}, err
		}
		if !reflect.DeepEqual(before, after) {
			outcome.Changed = append(outcome.Changed, before.ID)
		}
	}
	return outcome, nil
}
