// Package honors takes applications for honors and awards them within quotas.
//
// Seats are never stored, only counted: every step that takes a seat or changes
// a quota first locks the honor, so the count it makes is still true when it commits.
package honors

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// The actions on honors and applications.
const (
	ReadHonors          access.Action = "honors.read"
	WriteHonors         access.Action = "honors.write"
	Apply               access.Action = "applications.create"
	Withdraw            access.Action = "applications.withdraw"
	ReadApplications    access.Action = "applications.read"
	readScores          access.Action = "applications.read_score"
	ExamineApplications access.Action = "applications.examine"
	Decide              access.Action = "applications.decide"
	DeleteApplications  access.Action = "applications.delete"
	ReviewApplications  access.Action = "applications.review"
	// ListApplications is reading them as a reviewer does, or as one who examines them.
	ListApplications access.Action = "applications.list"
	// SearchApplications is listing, across honors, those that one may read.
	SearchApplications access.Action = "applications.search"
	ScreenApplications access.Action = "applications.screen"
)

// reviewer is the relation to an honor of those who review in any of its rounds.
const reviewer access.Relation = "reviewer"

var (
	errClosed         = fault.Define(1401, fault.Conflict, "The honor is not open", "不在申请时间内")
	errIneligible     = fault.Define(1402, fault.Forbidden, "You cannot apply for this honor", "不符合申请条件")
	errApplied        = fault.Define(1403, fault.Conflict, "You have already applied", "您已申请过此荣誉")
	errNoSeat         = fault.Define(1404, fault.Conflict, "The quota is full", "名额已满")
	errQuotaTooLow    = fault.Define(1405, fault.Conflict, "The quota is below what is awarded", "名额少于已授予的数量")
	errOwnApplication = fault.Define(1406, fault.Forbidden, "Nobody judges their own application", "不能评审自己的申请")
	errDecided        = fault.Define(1407, fault.Conflict, "The application is already decided", "申请已有评审结果")
	errHasApplicants  = fault.Define(1408, fault.Conflict, "The honor already has applications", "此荣誉已有申请")
	errHasReviews     = fault.Define(1409, fault.Conflict, "The criteria are in use", "评分标准已在使用")
	errAnswersChanged = fault.Define(1410, fault.Conflict, "The answers have changed", "申请内容已被修改")
	errRival          = fault.Define(1411, fault.Forbidden, "Applicants do not judge their own cohort", "申请人须回避本年级的评审")
	errDecidersOnly   = fault.Define(1412, fault.Forbidden, "This change is for those who decide the honor", "此项修改须由有权决定结果的人进行")
	errOutcomeChanged = fault.Define(1413, fault.Conflict, "The outcome has changed", "评审结果已发生变化")
	errNotPassed      = fault.Define(1431, fault.Conflict, "The application has not passed screening", "申请未通过初审")
	errNotReturned    = fault.Define(1432, fault.Conflict, "The application is not returned", "申请未被退回")
)

// Service manages honors and applications.
type Service struct {
	env      *module.Env
	accounts *accounts.Service
	forms    *forms.Service
	onRevoke []func(tx *records.Tx, userID, honorID int64) error
}

// New returns the service.
func New(env *module.Env, people *accounts.Service, paperwork *forms.Service, uploads *files.Service) *Service {
	env.DB.Declare(honors, applications, extensions, withdrawals, answersScored)
	addMigrations(env.DB)
	env.AddInvariant(quotasHold)
	env.AddWatch(mendingsDue)
	s := &Service{env: env, accounts: people, forms: paperwork}
	env.AddReminder("screening", s.screeningsOwed)
	env.AddWatch(s.draftsDue)
	env.AddWatch(reviewsBegun)
	env.AddReminder("reviews", s.reviewsOwed)
	people.AddFieldUse(formulasReading)
	people.AddFieldUse(honorsRestingOn)
	paperwork.AddUse(fillUse{s})
	paperwork.OnChange(s.answersChanged)
	uploads.AddVeiledReferrer(s.isBlindAnswer)
	return s
}

// OnRevoke registers, while services are being built, a check within each step
// that takes a won honor back.
func (s *Service) OnRevoke(check func(tx *records.Tx, userID, honorID int64) error) {
	s.onRevoke = append(s.onRevoke, check)
}
