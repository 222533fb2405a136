// Package events says what a user is told of.
//
// A module defines each kind of event with its wording, and a step records one
// with records.Tx.Tell. What is stored is the kind's code and the facts, so an
// event is worded when it is read, in its reader's language.
package events

import (
	"strconv"
	"strings"
	"time"

	"laurel/core/fault"
	"laurel/core/scalar"
)

// Kind is one sort of event. Its texts and its link may hold {id}, {name},
// {person}, {count}, {amount}, {time} and {code}, which stand for the facts.
type Kind struct {
	// Code is stored and shown to clients, so it never changes.
	Code string
	// The office sees each Subject in the outbox, so a result belongs in the Body.
	Subject, Body fault.Text
	// Link is the path of the page that the event is about.
	Link string
	// Security events concern the user's account, and reach them even if they
	// have asked for no mail.
	Security bool
	// Secret events bring a one-time {code}, which is made as they are sent. They
	// go to the user's address and never to the inbox.
	Secret bool
	// Urgent events go ahead of all that wait, because the user is waiting too.
	Urgent bool
	// Confidential events are mailed, but the outbox does not show that they were.
	Confidential bool
}

// Facts are the values of one event. None of them may be a score.
type Facts struct {
	// ID and Name are those of the thing that the event is about.
	ID    int64  `json:"id,omitempty"`
	Name  string `json:"name,omitempty"`
	Count int64  `json:"count,omitempty"`
	// Person names whoever did what the office is told of.
	Person string `json:"person,omitempty"`
	// Amount is in cents.
	Amount int64       `json:"amount,omitempty"`
	Time   scalar.Time `json:"time,omitempty"`
	// Comment is what someone wrote to the user. It follows the body.
	Comment string `json:"comment,omitempty"`
	// Address is where the event goes, if not to the user's present address.
	Address string `json:"address,omitempty"`
}

// Event is something that one user is to hear of.
type Event struct {
	UserID int64
	Kind   *Kind
	Facts
}

var kinds = map[string]*Kind{}

// Define declares a kind. Call it only to initialise a package-level variable.
func Define(kind Kind) *Kind {
	if kinds[kind.Code] != nil {
		panic("events: the kind " + kind.Code + " is defined twice")
	}
	kinds[kind.Code] = &kind
	return &kind
}

// KindOf returns the kind with a stored code. One that a newer Laurel wrote gets
// a wording that fits anything.
func KindOf(code string) *Kind {
	if kind := kinds[code]; kind != nil {
		return kind
	}
	news := fault.Text{EN: "There is news for you in Laurel", ZH: "您在 Laurel 中有新消息"}
	return &Kind{Code: code, Subject: news, Body: news, Link: "/"}
}

// Locale is how facts are written for one reader.
type Locale struct {
	Language fault.Language
	Zone     *time.Location
	Currency string
}

// Fill puts the facts into one of a kind's texts. It does so in one pass, so a
// name that looks like a placeholder stays a name.
func (f Facts) Fill(text string, l Locale, code string) string {
	return strings.NewReplacer(
		"{id}", strconv.FormatInt(f.ID, 10),
		"{name}", f.Name,
		"{person}", f.Person,
		"{count}", strconv.FormatInt(f.Count, 10),
		"{amount}", scalar.Sum(f.Amount, l.Currency).In(l.Language),
		"{time}", f.Time.Clock(l.Zone),
		"{code}", code,
	).Replace(text)
}
