package scholarships

import (
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/ports"
)

// PaymentState is how far an award has been paid.
type PaymentState string

// The payment states.
const (
	Unpaid  PaymentState = "unpaid"
	Pending PaymentState = "pending"
	Paid    PaymentState = "paid"
)

// Values lists the valid values.
func (PaymentState) Values() []PaymentState { return []PaymentState{Unpaid, Pending, Paid} }

// SetPaymentState is for package payments, within a step that has read the awards.
// Paying and taking back both write the award, so of two such steps one runs again.
func SetPaymentState(tx *records.Tx, awardIDs []int64, state PaymentState) error {
	if state == Unpaid {
		state = "" // as in an award that was never in a run
	}
	for _, id := range awardIDs {
		a, err := awards.Get(tx, id)
		if err != nil {
			return err
		}
		a.PaymentState = state
		if err := awards.Update(tx, &a); err != nil {
			return err
		}
	}
	return nil
}

// AwardsInRuns returns all awards that are pending or paid to another module.
func AwardsInRuns(tx *records.Tx) ([]Award, error) {
	return shownAwards(tx, ports.In("payment_state", []string{string(Pending), string(Paid)}))
}

// deleteAward is the one way in which an award ends, and refuses one that money rests on.
func deleteAward(tx *records.Tx, a Award) error {
	if a.PaymentState == Unpaid {
		return awards.Delete(tx, a.ID)
	}
	names, err := accounts.Names(tx, []int64{a.UserID})
	if err != nil {
		return err
	}
	why := fault.Say("%s has been paid to %s, so the award stands.", "%s已发放给 %s，不能收回或放弃。", a.Name, names[a.UserID])
	if a.PaymentState == Pending {
		why = fault.Say("%s is being paid to %s. Finance must first cancel the payment run, or mark this payment as failed.",
			"%s正在发放给 %s。须由财务先取消该发放批次，或将这笔款项标记为发放失败。", a.Name, names[a.UserID])
	}
	return errPaid.Because("%s", "%s", why)
}
