package scholarships

import (
	"context"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/ports"
)

// Recipient is an award with as much of its winner as their letter shows.
type Recipient struct {
	Award
	StudentName string            `json:"student_name" example:"张三"`
	StudentID   string            `json:"student_id" example:"2016011067"`
	Class       string            `json:"class,omitempty" example:"无66"`
	Group       string            `json:"group,omitempty" example:"2016"`
	Type        accounts.UserType `json:"type"`
}

// RecipientList says how recipients can be filtered and sorted.
var RecipientList = listing.Schema{
	Attributes: slices.Concat(AwardList.Attributes, listing.Attributes(listing.Text, "student_name", "student_id", "class", "type"),
		[]listing.Attribute{accounts.GroupFilter}),
	Search: []string{"student_name", "student_id"},
}

// storedAwardList has the attributes that are stored as they are shown. The store
// can pick the page of a query that names no other.
var storedAwardList = listing.Schema{Attributes: slices.DeleteFunc(slices.Clone(RecipientList.Attributes), func(a listing.Attribute) bool {
	return !slices.Contains([]string{"id", "user_id", "fill_id", "amount", "created_at", "letter_state", "group", "type"}, a.Name)
})}

// Recipients lists the winners of a scholarship.
func (s *Service) Recipients(ctx context.Context, actor access.Actor, scholarshipID int64, q listing.Query) (listing.Page[Recipient], error) {
	if err := s.env.Guard.Require(actor, ListRecipients); err != nil {
		return listing.Page[Recipient]{}, err
	}
	tx := s.env.DB.View(ctx)
	if _, err := storedAwardList.Compile(q); err != nil {
		recipients, err := s.loadRecipients(tx, scholarshipID, q)
		if err != nil {
			return listing.Page[Recipient]{}, err
		}
		return listing.Of(RecipientList, q, recipients)
	}
	fund, err := scholarships.Get(tx, scholarshipID)
	if err != nil {
		return listing.Page[Recipient]{}, err
	}
	page, err := awards.List(tx, storedAwardList, q, ports.Equal("scholar_id", scholarshipID))
	if err != nil {
		return listing.Page[Recipient]{}, err
	}
	recipients, err := s.withWinners(tx, fund, page.Items)
	return listing.Page[Recipient]{Items: recipients, Total: page.Total}, err
}

// LoadRecipients returns a scholarship's winners to another module, which
// answers for who sees them. Those who have declined are not among them.
func (s *Service) LoadRecipients(tx *records.Tx, scholarshipID int64) ([]Recipient, error) {
	return s.loadRecipients(tx, scholarshipID, listing.Query{})
}

func (s *Service) loadRecipients(tx *records.Tx, scholarshipID int64, q listing.Query) ([]Recipient, error) {
	fund, err := scholarships.Get(tx, scholarshipID)
	if err != nil {
		return nil, err
	}
	stored, err := listedAwards(tx, q, ports.Equal("scholar_id", scholarshipID))
	if err != nil {
		return nil, err
	}
	return s.withWinners(tx, fund, stored)
}

func (s *Service) withWinners(tx *records.Tx, fund Scholarship, stored []award) ([]Recipient, error) {
	winners, err := s.accounts.LoadMany(tx, records.IDs(stored, func(a award) int64 { return a.UserID }))
	recipients := make([]Recipient, len(stored))
	for i, a := range stored {
		winner := winners[a.UserID]
		recipients[i] = Recipient{
			Award: a.shown(fund), StudentName: winner.Name, StudentID: winner.StudentID, Class: winner.Class, Group: a.Group, Type: a.Type,
		}
	}
	return recipients, err
}
