package scholarships

import (
	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/ports"
)

// What winners are told.
var (
	won = events.Define(events.Kind{
		Code: "scholarship_won", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "You have been awarded {name}", ZH: "您获得了{name}"},
		Body:    fault.Text{EN: "Congratulations: you have been awarded {name}. Please write your thank-you letter.", ZH: "祝贺您获得{name}！请撰写感谢信。"},
	})
	withdrawn = events.Define(events.Kind{
		Code: "scholarship_withdrawn", Link: "/results",
		Subject: fault.Text{EN: "The award of {name} is withdrawn", ZH: "{name}的分配已撤销"},
		Body:    fault.Text{EN: "The office has taken {name} back, and can tell you why. You will be told if you are given another scholarship.", ZH: "院系已收回此前授予您的{name}，如有疑问请联系院系办公室。如您另获奖学金，将另行通知。"},
	})
	letterAccepted = events.Define(events.Kind{
		Code: "letter_accepted", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Your letter for {name} is accepted", ZH: "您的{name}感谢信已通过审核"},
		Body:    fault.Text{EN: "The office has accepted your thank-you letter for {name}.", ZH: "您的{name}感谢信已通过审核。"},
	})
	letterReturned = events.Define(events.Kind{
		Code: "letter_returned", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Your letter for {name} is returned", ZH: "您的{name}感谢信被退回"},
		Body:    fault.Text{EN: "The office has returned your thank-you letter for {name}. Please change it and hand it in again.", ZH: "您的{name}感谢信被退回，请修改后重新提交。"},
	})
	letterDue = events.Define(events.Kind{
		Code: "letter_deadline", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Your letter for {name} is due soon", ZH: "{name}感谢信即将截止"},
		Body:    fault.Text{EN: "Your thank-you letter for {name} is due at {time}, and is not handed in yet.", ZH: "{name}感谢信将于 {time} 截止，您尚未提交。"},
	})
)

// The kinds of reminder.
const (
	LetterReminder     = "letters"
	AcceptanceReminder = "acceptance"
)

// What winners are reminded of, here and before a payment.
var (
	LetterOwed = events.Define(events.Kind{
		Code: "letter_reminder", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Reminder: your letter for {name}", ZH: "提醒：请提交{name}感谢信"},
		Body:    fault.Text{EN: "The office is still waiting for your thank-you letter for {name}.", ZH: "院系尚未收到您的{name}感谢信，请尽快提交。"},
	})
	AcceptanceOwed = events.Define(events.Kind{
		Code: "acceptance_reminder", Link: "/results/scholarships/{id}",
		Subject: fault.Text{EN: "Do you accept {name}?", ZH: "请确认是否接受{name}"},
		Body:    fault.Text{EN: "The office is waiting to hear whether you accept {name}. Please accept or decline it.", ZH: "院系正在等待您确认是否接受{name}，请尽快选择接受或放弃。"},
	})
)

// What the office is told.
var (
	gaveUp = events.Define(events.Kind{
		Code: "scholarship_declined", Link: "/scholarships/{id}",
		Subject: fault.Text{EN: "A winner has declined {name}", ZH: "有学生放弃了{name}"},
		Body:    fault.Text{EN: "{person} has declined {name}. The seat and the money are free to be given to another.", ZH: "{person} 已放弃{name}，其名额和金额可另行分配。"},
	})
	changedMind = events.Define(events.Kind{
		Code: "scholarship_restored", Link: "/scholarships/{id}",
		Subject: fault.Text{EN: "A winner accepts {name} after all", ZH: "有学生重新接受了{name}"},
		Body:    fault.Text{EN: "{person} had declined {name}, and has now accepted it. The seat was still free, and is theirs again.", ZH: "{person} 此前放弃了{name}，现已重新接受。该名额尚未另行分配，已恢复给该学生。"},
	})
)

var verdictKinds = map[LetterState]*events.Kind{Accepted: letterAccepted, Returned: letterReturned}

func (s Scholarship) facts() events.Facts {
	return events.Facts{ID: s.ID, Name: s.Name, Time: s.LetterDeadline}
}

// tellVerdict is for a review that is about to change an award.
func tellVerdict(tx *records.Tx, a award, fund Scholarship, review Review) {
	if state := LetterState(review.State); state != a.LetterState || review.Comment != a.LetterComment {
		tx.Tell(a.UserID, verdictKinds[state], events.Facts{ID: fund.ID, Name: fund.Name, Comment: review.Comment})
	}
}

// lettersOwed is the reminder of letters that are missing or returned.
func (s *Service) lettersOwed(tx *records.Tx, actor access.Actor, year string) ([]events.Event, error) {
	if err := s.env.Guard.Require(actor, ListRecipients); err != nil {
		return nil, err
	}
	return winnersWhose(tx, LetterState.isOwed, LetterOwed, ports.Equal("year", year))
}

// lettersDue warns of deadlines. A returned letter has none.
func lettersDue(tx *records.Tx) ([]events.Event, error) {
	return winnersWhose(tx, func(s LetterState) bool { return s == Missing }, letterDue,
		ports.AtLeast("letter_deadline", int64(tx.Now)), ports.AtMost("letter_deadline", int64(tx.Now.Add(module.Warning))))
}

// winnersWhose returns an event for each award of some scholarships whose letter
// is in a wanted state.
func winnersWhose(tx *records.Tx, letterIs func(LetterState) bool, kind *events.Kind, which ...ports.Condition) ([]events.Event, error) {
	funds, err := scholarships.All(tx, which...)
	if err != nil {
		return nil, err
	}
	var found []events.Event
	for _, fund := range funds {
		given, err := awardsOf(tx, fund.ID)
		if err != nil {
			return nil, err
		}
		for _, a := range given {
			if letterIs(a.LetterState) {
				found = append(found, events.Event{UserID: a.UserID, Kind: kind, Facts: fund.facts()})
			}
		}
	}
	return found, nil
}
