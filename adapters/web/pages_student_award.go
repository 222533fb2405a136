package web

import (
	"laurel/core/listing"
	"laurel/core/payments"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

var acceptanceStates = terms{
	{"waiting", say("No answer yet", "未确认"), plain},
	{"accepted", say("Accepted", "已确认接受"), good},
	{"declined", say("Declined", "已放弃"), plain},
}

var whoDeclined = listing.Query{}.Where("acceptance", string(scholarships.AwardDeclined))

// ownAward is one of the actor's awards, with what is left to do.
type ownAward struct {
	payments.Progress
	// Deadline and Writable are those of its letter.
	Deadline scalar.Time
	Writable bool
}

// Owed reports whether the award waits for its winner.
func (a ownAward) Owed() bool {
	return a.Acceptance != scholarships.AwardDeclined && (a.OwesAnswer || a.OwesAccount || a.OwesLetter())
}

func ownAwards(c *call, awards []scholarships.Award) ([]ownAward, error) {
	if len(awards) == 0 {
		return nil, nil
	}
	funds, err := c.Scholarships.ScholarshipsByID(c.ctx, c.actor, collect(awards, func(a scholarships.Award) int64 { return a.ScholarshipID }))
	if err != nil {
		return nil, err
	}
	progress, err := c.Payments.Progress(c.ctx, c.actor, awards)
	return collect(progress, func(p payments.Progress) ownAward {
		fund := funds[p.ScholarshipID]
		return ownAward{Progress: p, Deadline: fund.LetterDeadline, Writable: fund.TakesLetter(p.LetterState, scalar.At(c.Now()))}
	}), err
}

func answerAward(c *call, accepted bool) error {
	return errorOf(c.Scholarships.Answer(c.ctx, c.actor, c.actor.ID, c.id("id"), scholarships.AcceptanceInput{Accepted: &accepted}))
}

type ownAwardView struct {
	Own    ownAward
	Letter letterView
}

func showOwnAward(c *call) error {
	if c.pressed("accept") && c.succeeded(answerAward(c, true)) {
		return c.done(c.here(), c.t("The office has your answer. Thank you.", "已确认接受。"))
	}
	if c.pressed("decline") && c.succeeded(answerAward(c, false)) {
		return c.done(c.here(), c.t("The office is told that you decline.", "已放弃，并已通知院系。"))
	}
	letter, err := ownLetterOf(c)
	if err != nil {
		return err
	}
	p := page{Title: letter.Scholarship.Name, Back: c.toResults()}
	if letter.Award.Acceptance == scholarships.AwardDeclined {
		return c.show(p, "declined-award", letter.Award)
	}
	own, err := ownAwards(c, []scholarships.Award{letter.Award})
	if err != nil {
		return err
	}
	if letter.Writable && !letter.Award.OwesLetter() {
		p.Actions = []link{{Label: c.t("Change the letter", "修改感谢信"), URL: c.r.URL.Path + "/write"}}
	}
	return c.show(p, "own-award", ownAwardView{Own: own[0], Letter: letter})
}
