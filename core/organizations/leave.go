package organizations

import (
	"context"
	"errors"
	"slices"

	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// leave takes out a member who asks for it. Nobody is asked before they are added
// or handed an organization, so only its founder has to name a successor first.
func (s *Service) leave(tx *records.Tx, o organization, userID int64) error {
	if stays, err := mustStay(tx, o.shown(), userID); err != nil {
		return err
	} else if stays {
		return nameASuccessor()
	}
	tx.WaiveQuota()
	o.seat(userID, "")
	if len(o.Members) == 0 {
		// With money or open tasks it stays, for the finance desk and the moderators to wind up.
		err := s.dissolve(tx, o)
		if _, refused := errors.AsType[*fault.Error](err); !refused {
			return err
		}
	} else if o.creator() == 0 {
		// The first of the highest is the one who joined first.
		o.seat(slices.MaxFunc(o.Members, func(a, b Seat) int { return a.Status.rank() - b.Status.rank() }).UserID, Creator)
	}
	return organizations.Update(tx, &o)
}

// mustStay reports whether a user has founded an organization and is its creator.
func mustStay(tx *records.Tx, o Organization, userID int64) (bool, error) {
	if o.StatusOf(userID) != Creator {
		return false, nil
	}
	founding, _, err := records.AuditTrail.First(tx, ports.Equal("resource", Collection), ports.Equal("resource_id", o.ID))
	return founding.ActorID == userID, err
}

// CanLeave reports whether a member can leave without naming a successor.
func (s *Service) CanLeave(ctx context.Context, o Organization, userID int64) (bool, error) {
	stays, err := mustStay(s.env.DB.View(ctx), o, userID)
	return !stays, err
}

func nameASuccessor() error {
	return errCreatorStays.Because("Make another member the creator first.", "请先把创建者身份移交给其他成员。")
}
