package honors

import (
	"laurel/core/fault"
	"laurel/core/internal/events"
	"laurel/core/internal/records"
)

// What reviewers and applicants are told of shares and rounds.
var (
	reviewsAssigned = events.Define(events.Kind{
		Code: "reviews_assigned", Link: "/reviews/{id}",
		Subject: fault.Text{EN: "Please review for {name}", ZH: "请评审{name}的申请"},
		Body:    fault.Text{EN: "The office asks you to review applications for {name}. New in your share: {count}.", ZH: "院系请您评审{name}的申请，本次新分配给您 {count} 份。"},
	})
	reviewsWanted = events.Define(events.Kind{
		Code: "reviews_wanted", Link: "/reviews/{id}",
		Subject: fault.Text{EN: "Your review is needed for {name}", ZH: "{name}还需要您的评审"},
		Body:    fault.Text{EN: "Before it decides {name}, the office asks for your review. Applications that wait for you: {count}.", ZH: "院系在评定{name}之前，还需要您评审 {count} 份申请。"},
	})
	roundOpened = events.Define(events.Kind{
		Code: "round_opened", Link: "/reviews/{id}",
		Subject: fault.Text{EN: "Please review in a further round of {name}", ZH: "请参加{name}的新一轮评审"},
		Body:    fault.Text{EN: "You are a reviewer in a further round of {name}. Applications that wait for you: {count}.", ZH: "您是{name}新一轮评审的评审人，有 {count} 份申请待您评审。"},
	})
	goesOn = events.Define(events.Kind{
		Code: "round_reached", Link: "/results",
		Subject: fault.Text{EN: "News of your application for {name}", ZH: "您的{name}申请有新进展"},
		Body:    fault.Text{EN: "Your application for {name} goes on to a further round.", ZH: "您的{name}申请已进入下一轮评审。"},
	})
)

// tellGoesOn keeps silent while results are held, since who goes on is one.
func tellGoesOn(tx *records.Tx, h Honor, p panel, a application) {
	if !h.Held() {
		tx.Tell(a.UserID, goesOn, events.Facts{ID: h.ID, Name: h.Name, Comment: p.round.Name})
	}
}

// tellReviewers tells each who has a count of applications.
func tellReviewers(tx *records.Tx, h Honor, kind *events.Kind, reviewerIDs []int64, counts map[int64]int64) {
	for _, id := range reviewerIDs {
		if counts[id] > 0 {
			tx.Tell(id, kind, events.Facts{ID: h.ID, Name: h.Name, Count: counts[id]})
		}
	}
}
