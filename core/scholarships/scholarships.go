// Package scholarships allocates scholarships and collects the winners'
// thank-you letters. Printing them is the business of package letters.
package scholarships

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// The actions on scholarships and awards.
const (
	ReadScholarships  access.Action = "scholarships.read"
	WriteScholarships access.Action = "scholarships.write"
	ReadAwards        access.Action = "awards.read"
	Allocate          access.Action = "awards.create"
	Revoke            access.Action = "awards.delete"
	AnswerAward       access.Action = "awards.answer"
	ListRecipients    access.Action = "recipients.list"
	WriteLetter       access.Action = "thankletters.write"
	ReadLetter        access.Action = "thankletters.read"
	ReviewLetter      access.Action = "thankletters.review"
)

var (
	errAwarded    = fault.Define(1501, fault.Conflict, "The student already has this scholarship", "该学生已获得此奖学金")
	errHasLetters = fault.Define(1502, fault.Conflict, "The scholarship already has letters", "此奖学金已有感谢信")
	errAccepted   = fault.Define(1503, fault.Conflict, "The letter is already accepted", "感谢信已通过审核")
	errLate       = fault.Define(1504, fault.Conflict, "The deadline for letters has passed", "感谢信提交已截止")
	errUnwritten  = fault.Define(1505, fault.Conflict, "The letter is not written yet", "感谢信尚未提交")
	errOverLimit  = fault.Define(1506, fault.Conflict, "A limit of the scholarship would be broken", "将超出奖学金的名额或预算")
	errNeedsHonor = fault.Define(1507, fault.Conflict, "The scholarship requires an honor", "此奖学金以获得荣誉为前提")
	errExclusive  = fault.Define(1508, fault.Conflict, "The scholarships exclude each other", "奖学金不可兼得")
	errIneligible = fault.Define(1509, fault.Conflict, "The student misses a condition of the scholarship", "该学生不符合奖学金的条件")
	errPaid       = fault.Define(1510, fault.Conflict, "The award is paid or being paid", "奖学金已发放或正在发放")
)

// ErrOfferGone refuses a winner who declined an award and wants it after all.
var ErrOfferGone = fault.Define(1511, fault.Conflict, "The declined award is no longer free", "已放弃的奖学金无法恢复")

// Service manages scholarships, awards and thank-you letters.
type Service struct {
	env      *module.Env
	accounts *accounts.Service
	forms    *forms.Service

	// onRestore is behind a pointer, so that a Service stays comparable.
	onRestore *[]func(*records.Tx, Award) error
}

// New returns the service.
func New(env *module.Env, people *accounts.Service, paperwork *forms.Service, distinctions *honors.Service) *Service {
	env.DB.Declare(scholarships, awards, declinedAwards)
	addMigrations(env.DB)
	s := &Service{env: env, accounts: people, forms: paperwork, onRestore: new([]func(*records.Tx, Award) error)}
	distinctions.OnRevoke(requireNothingRestsOn)
	people.AddFieldUse(scholarshipsRestingOn)
	env.AddInvariant(limitsHold)
	env.AddReminder(LetterReminder, s.lettersOwed)
	env.AddReminder(AcceptanceReminder, s.acceptancesOwed)
	env.AddWatch(lettersDue)
	paperwork.AddUse(fillUse{s})
	return s
}
