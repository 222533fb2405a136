package payments

import (
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/notices"
	"laurel/core/scholarships"
	"laurel/ports"
)

// Doubt is a cause to check a payment before it goes to the bank.
type Doubt string

// The doubts.
const (
	AccountChanged  Doubt = "account_changed"
	AccountShared   Doubt = "account_shared"
	FailedBefore    Doubt = "failed_before"
	FailedCheck     Doubt = "failed_check"
	Disputed        Doubt = "disputed"
	NeverPosted     Doubt = "never_posted"
	ObjectionUpheld Doubt = "objection_upheld"
)

// Values lists the valid values.
func (Doubt) Values() []Doubt {
	return []Doubt{AccountChanged, AccountShared, FailedBefore, FailedCheck, Disputed, NeverPosted, ObjectionUpheld}
}

// Text words the doubt.
func (d Doubt) Text() fault.Text {
	return map[Doubt]fault.Text{
		AccountChanged:  {EN: "The account has changed since the run was made", ZH: "批次生成后账户已更改"},
		AccountShared:   {EN: "Someone else has given the same account", ZH: "与他人的账号相同"},
		FailedBefore:    {EN: "A payment to this account has failed before", ZH: "此账户曾发放失败"},
		FailedCheck:     {EN: "The number may be mistyped", ZH: "账号可能有误"},
		Disputed:        {EN: "A notice or an objection has come up since", ZH: "批次生成后出现公示或异议"},
		NeverPosted:     {EN: "The scholarship's notice did not show this winner", ZH: "该获奖者未列入此奖学金的公示"},
		ObjectionUpheld: {EN: "An objection about it was upheld, and it was not taken back", ZH: "相关异议已成立，但该奖学金尚未收回"},
	}[d]
}

// PaymentWarning is a pending payment about which there are doubts.
type PaymentWarning struct {
	Payee
	Doubts     []Doubt `json:"doubts"`
	SharedWith string  `json:"shared_with,omitempty" example:"-" doc:"The name and student id of another who has the account."`
}

// evidence is what pending payments are checked against.
type evidence struct {
	banks    map[int64]accounts.Bank
	holders  map[string][]int64 // by account
	failed   map[destination]bool
	disputed map[int64]Reason
	history  map[int64]notices.History
}

// destination is where a payment went.
type destination struct {
	userID int64
	accounts.Bank
}

func warningsOf(tx *records.Tx, lines []Payment) ([]PaymentWarning, error) {
	e, err := gatherEvidence(tx, lines)
	if err != nil {
		return nil, err
	}
	var warnings []PaymentWarning
	var sharerIDs []int64 // by warning
	for _, p := range lines {
		if doubts, sharerID := e.doubtsAbout(p); len(doubts) > 0 {
			warnings, sharerIDs = append(warnings, PaymentWarning{Payee: p.Payee, Doubts: doubts}), append(sharerIDs, sharerID)
		}
	}
	names, err := accounts.Names(tx, sharerIDs)
	for i, id := range sharerIDs {
		warnings[i].SharedWith = names[id]
	}
	return warnings, err
}

func (e evidence) doubtsAbout(p Payment) (doubts []Doubt, sharerID int64) {
	holders := e.holders[p.BankAccount]
	if i := slices.IndexFunc(holders, func(id int64) bool { return id != p.UserID }); i >= 0 {
		sharerID = holders[i]
	}
	holds := map[Doubt]bool{
		AccountChanged:  e.banks[p.UserID] != p.bank(),
		AccountShared:   sharerID != 0,
		FailedBefore:    e.failed[destination{p.UserID, p.bank()}],
		FailedCheck:     p.bank().Doubtful(),
		Disputed:        e.disputed[p.AwardID] != "",
		NeverPosted:     e.history[p.AwardID].Unposted,
		ObjectionUpheld: e.history[p.AwardID].Upheld,
	}
	return slices.DeleteFunc(Doubt("").Values(), func(d Doubt) bool { return !holds[d] }), sharerID
}

func gatherEvidence(tx *records.Tx, lines []Payment) (e evidence, err error) {
	e.holders, e.failed = map[string][]int64{}, map[destination]bool{}
	numbers, awards := make([]string, len(lines)), make([]scholarships.Award, len(lines))
	for i, p := range lines {
		numbers[i], awards[i] = p.BankAccount, scholarships.Award{ID: p.AwardID, UserID: p.UserID, ScholarshipID: p.ScholarshipID}
		e.holders[p.BankAccount] = append(e.holders[p.BankAccount], p.UserID)
	}
	userIDs := records.IDs(lines, func(p Payment) int64 { return p.UserID })
	holderIDs, err := accounts.Matching(tx, ports.In("bank_account", numbers))
	if err != nil {
		return e, err
	}
	if e.banks, err = accounts.BankAccounts(tx, slices.Concat(userIDs, holderIDs)); err != nil {
		return e, err
	}
	for _, id := range holderIDs {
		number := e.banks[id].BankAccount
		e.holders[number] = append(e.holders[number], id)
	}
	// Only the latest outcome counts: an account that failed once and was then paid is sound.
	err = payments.Each(tx, func(p Payment) error {
		e.failed[destination{p.UserID, p.bank()}] = p.State == Failed
		return nil
	}, ports.In("user_id", userIDs), ports.In("state", []string{string(Paid), string(Failed)}))
	if err != nil {
		return e, err
	}
	if e.history, err = notices.Histories(tx, awards); err != nil {
		return e, err
	}
	e.disputed, err = disputes(tx, awards)
	return e, err
}
