package payments

import (
	"cmp"
	"slices"

	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/notices"
	"laurel/core/scholarships"
)

const (
	maxScholarships = 1000
	// maxAwards bounds the unpaid awards that one run looks at.
	maxAwards = 5000
)

// Reason is why a run leaves an award out.
type Reason string

// The reasons.
const (
	NoAmount      Reason = "no_amount"
	OpenObjection Reason = "open_objection"
	OpenNotice    Reason = "open_notice"
	NoAccount     Reason = "no_account"
	NoAcceptance  Reason = "no_acceptance"
	NoLetter      Reason = "no_letter"
)

// Values lists the valid values.
func (Reason) Values() []Reason {
	return []Reason{NoAmount, OpenObjection, OpenNotice, NoAccount, NoAcceptance, NoLetter}
}

// Text words the reason.
func (r Reason) Text() fault.Text {
	return map[Reason]fault.Text{
		NoAmount:      {EN: "No amount", ZH: "没有金额"},
		OpenObjection: {EN: "An objection is open", ZH: "异议尚未处理"},
		OpenNotice:    {EN: "The notice is still up", ZH: "仍在公示期"},
		NoAccount:     {EN: "No bank account", ZH: "未填写银行账户"},
		NoAcceptance:  {EN: "Not accepted yet", ZH: "尚未确认接受"},
		NoLetter:      {EN: "The letter is owed", ZH: "尚未提交感谢信"},
	}[r]
}

// LeftOut is an unpaid award that a run does not take.
type LeftOut struct {
	Payee
	Reason  Reason   `json:"reason" doc:"The first of the reasons."`
	Reasons []Reason `json:"reasons"`
}

// choice is the unpaid awards of a scope, as a run would divide them.
type choice struct {
	ready   []Payment
	leftOut []LeftOut
}

func (in RunScope) validated(tx *records.Tx) (RunScope, error) {
	var problems fault.Problems
	check.Year(&problems, "year", &in.Year)
	in.Require = slices.Compact(slices.Sorted(slices.Values(in.Require)))
	for _, requirement := range in.Require {
		check.RequiredOneOf(&problems, "require", requirement)
	}
	if in.ScholarshipIDs != nil && len(in.ScholarshipIDs) == 0 {
		problems.Invalid("scholar_ids", "is empty; leave it out to take all of the year's", "不能为空列表；如要包含该年度的全部奖学金，请省略此项")
	}
	in.ScholarshipIDs = check.IDs(&problems, "scholar_ids", in.ScholarshipIDs, maxScholarships)
	return in, cmp.Or(scholarships.CheckOfYear(tx, &problems, in.ScholarshipIDs, in.Year), problems.Err())
}

// choose takes the same number of queries for any number of awards.
func (s *Service) choose(tx *records.Tx, in RunScope) (c choice, err error) {
	unpaid, err := scholarships.UnpaidAwards(tx, in.Year)
	if err != nil {
		return c, err
	}
	unpaid = slices.DeleteFunc(unpaid, func(a scholarships.Award) bool {
		return len(in.ScholarshipIDs) > 0 && !slices.Contains(in.ScholarshipIDs, a.ScholarshipID)
	})
	if len(unpaid) > maxAwards {
		return c, errTooLarge.Because("%d awards are unpaid, and a run looks at %d at most. Choose fewer scholarships.",
			"有 %d 项奖学金待发放，一个批次最多处理 %d 项，请减少所选的奖学金。", len(unpaid), maxAwards).On("scholar_ids", fault.Custom)
	}
	payees, err := s.payeesOf(tx, unpaid)
	if err != nil {
		return c, err
	}
	banks, err := accounts.BankAccounts(tx, winnerIDs(unpaid))
	if err != nil {
		return c, err
	}
	disputed, err := disputes(tx, unpaid)
	for i, a := range unpaid {
		bank := banks[a.UserID]
		if reasons := in.obstacles(a, bank, disputed[a.ID]); len(reasons) > 0 {
			c.leftOut = append(c.leftOut, LeftOut{Payee: payees[i], Reason: reasons[0], Reasons: reasons})
		} else {
			c.ready = append(c.ready, Payment{Payee: payees[i], BankName: bank.BankName, BankAccount: bank.BankAccount, State: Pending})
		}
	}
	return c, err
}

func (in RunScope) obstacles(a scholarships.Award, bank accounts.Bank, dispute Reason) (reasons []Reason) {
	if a.Amount == 0 {
		return []Reason{NoAmount}
	}
	if dispute != "" {
		reasons = append(reasons, dispute)
	}
	if bank.BankAccount == "" {
		reasons = append(reasons, NoAccount)
	}
	if slices.Contains(in.Require, NeedsAcceptance) && a.Acceptance != scholarships.AwardAccepted {
		reasons = append(reasons, NoAcceptance)
	}
	if slices.Contains(in.Require, NeedsLetter) && a.OwesLetter() {
		reasons = append(reasons, NoLetter)
	}
	return reasons
}

// payeesOf puts the awards in the order of a sheet, by scholarship and then student
// id, and names the winner of each.
func (s *Service) payeesOf(tx *records.Tx, given []scholarships.Award) ([]Payee, error) {
	people, err := s.accounts.LoadMany(tx, winnerIDs(given))
	slices.SortFunc(given, func(a, b scholarships.Award) int {
		return cmp.Or(cmp.Compare(a.ScholarshipID, b.ScholarshipID), cmp.Compare(people[a.UserID].StudentID, people[b.UserID].StudentID))
	})
	payees := make([]Payee, len(given))
	for i, a := range given {
		payees[i] = Payee{
			AwardID: a.ID, UserID: a.UserID, ScholarshipID: a.ScholarshipID, Name: a.Name, Amount: a.Amount,
			StudentName: people[a.UserID].Name, StudentID: people[a.UserID].StudentID,
		}
	}
	return payees, err
}

func winnerIDs(given []scholarships.Award) []int64 {
	return records.IDs(given, func(a scholarships.Award) int64 { return a.UserID })
}

// whyNothing explains a choice in which no award is ready.
func (c choice) whyNothing(year string) error {
	if len(c.leftOut) == 0 {
		return errNothing.Because("No award of these scholarships of %s is unpaid.", "%s 年度的这些奖学金中没有待发放的款项。", year)
	}
	counts := map[Reason]int{}
	for _, left := range c.leftOut {
		counts[left.Reason]++
	}
	var parts []fault.Text
	for _, reason := range Reason("").Values() {
		if counts[reason] > 0 {
			parts = append(parts, fault.Say("%s (%d)", "%s（%d 项）", reason.Text(), counts[reason]))
		}
	}
	return errNothing.Because("Every unpaid award would be left out: %s.", "所有待发放的奖学金都不符合发放条件：%s。", fault.Join(parts))
}

var disputeReasons = map[notices.Obstacle]Reason{notices.OpenNotice: OpenNotice, notices.OpenObjection: OpenObjection}

// disputes returns, by award id, which of the awards have an open notice or objection.
func disputes(tx *records.Tx, awards []scholarships.Award) (map[int64]Reason, error) {
	blocked, err := notices.Blocked(tx, awards)
	reasons := make(map[int64]Reason, len(blocked))
	for id, obstacle := range blocked {
		reasons[id] = disputeReasons[obstacle]
	}
	return reasons, err
}
