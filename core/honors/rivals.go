package honors

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/ports"
)

// rivals gives the cohort in which each applicant competes. They have no say on
// the others in it. It is empty for an honor with peer review.
type rivals map[int64]accounts.Cohort

func (c Committee) rivalsAmong(all []application) rivals {
	if c.PeerReview {
		return nil
	}
	found := make(rivals, len(all))
	for _, a := range all {
		found[a.UserID] = a.Cohort
	}
	return found
}

// loadRivals is rivalsAmong the applications of some users.
func loadRivals(tx *records.Tx, h Honor, userIDs ...int64) (rivals, error) {
	theirs, err := applicationsBy(tx, userIDs, h.ID)
	return h.rivalsAmong(theirs), err
}

// applicationsBy returns those of a few users for some honors. Asked for the order
// of ids, a store would go through all of an honor's.
func applicationsBy(tx *records.Tx, userIDs []int64, honorIDs ...int64) ([]application, error) {
	return applications.Find(tx, ports.Query{
		Where: []ports.Condition{ports.In("user_id", userIDs), ports.In("honor_id", honorIDs)}, Sort: []ports.Order{{Field: "user_id"}},
	})
}

// recuses reports whether a user must keep from judging an application.
func (r rivals) recuses(userID int64, a application) bool {
	cohort, applied := r[userID]
	return userID == a.UserID || (applied && cohort == a.Cohort)
}

// requireImpartial refuses an actor who competes with any of the applications.
func requireImpartial(tx *records.Tx, actor access.Actor, h Honor, judged ...application) error {
	competing, err := loadRivals(tx, h, actor.ID)
	for _, a := range judged {
		if err == nil && competing.recuses(actor.ID, a) {
			err = errRival.Because("You have applied for %s yourself, among the %s. Ask another member of the committee.",
				"您本人也申请了%s，且同属%s，请由其他评审成员处理。", h.Name, a.cohortName())
		}
	}
	return err
}

func ownApplication() error {
	return errOwnApplication.Because("Ask another member of the committee.", "请由其他评审成员处理。")
}

func ownApplicationAmong() error {
	return errOwnApplication.Because("Your own application is among these. Ask another member of the committee.", "其中包含您自己的申请，请由其他评审成员处理。")
}
