package organizations

import (
	"cmp"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/photo"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// Organization is an organization as everyone may see it.
type Organization struct {
	ID             int64 `json:"id"`
	OrganizationID int64 `json:"organization_id" doc:"The same as id."`
	OrganizationInput
	AvgComment float64 `json:"avg_comment,omitempty" example:"4.5" doc:"The mean of its workers' ratings, from 1 to 5."`
	HasPhoto   bool    `json:"has_photo,omitempty"`
	Members    []Seat  `json:"members"`
}

// OrganizationInput is what can be written of an organization.
type OrganizationInput struct {
	Name string `json:"name" example:"业余无线电协会" doc:"Unique, whatever its case."`
	Bio  string `json:"bio,omitempty" example:"We meet on Fridays."`
}

// Seat is a user's place in an organization.
type Seat struct {
	UserID int64  `json:"user_id"`
	Status Status `json:"status"`
}

// Status is what a member is to an organization.
type Status string

// The statuses.
const (
	Plain   Status = "member"
	Admin   Status = "admin"
	Creator Status = "creator"
)

// Values lists the valid values, the lowest first.
func (Status) Values() []Status { return []Status{Plain, Admin, Creator} }

// Outranks reports whether the status is above another.
func (s Status) Outranks(other Status) bool { return s.rank() > other.rank() }

// rank is 0 for someone who is no member.
func (s Status) rank() int { return slices.Index(s.Values(), s) + 1 }

// organization stays in the store when it is deleted, for the sake of its past
// tasks and entries, but gives up its name and members.
type organization struct {
	ID int64 `json:"id"`
	OrganizationInput
	NameKey   string           `json:"name_key,omitempty"`
	Members   []Seat           `json:"members,omitempty"`
	MemberIDs []int64          `json:"member_ids,omitempty"`
	Ratings   accounts.Ratings `json:"ratings,omitzero"`
	Photo     *photo.Photo     `json:"photo,omitempty"`
	// PhotoBy is who uploaded the photo. Format 1 did not say.
	PhotoBy int64 `json:"photo_by,omitempty"`
	Deleted bool  `json:"deleted,omitempty"`
}

var noun = fault.Text{EN: "organization", ZH: "组织"}

var organizations = &records.Collection[organization]{
	Name:    Collection,
	Noun:    noun,
	ID:      func(o *organization) *int64 { return &o.ID },
	Indexes: []ports.Index{records.Unique("name_key")},
	Refs:    []records.Ref[organization]{records.RefsTo(accounts.Collection, "member_ids", func(o *organization) []int64 { return o.MemberIDs })},
	Blobs:   func(o *organization) []records.Blob { return o.Photo.Blobs() },
	Owner: &records.Owner[organization]{
		Kind: records.Photos, UserID: func(o *organization) int64 { return cmp.Or(o.PhotoBy, o.creator()) }, BlobsOnly: true,
	},
	Duplicate: func([]string) error { return records.Taken(noun, "name") },
}

func nameKey(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(scalar.Plain(name))), " ")
}

func (o *organization) validate() error {
	var problems fault.Problems
	check.RequiredLine(&problems, "name", &o.Name, check.MaxName)
	check.Prose(&problems, "bio", &o.Bio, check.MaxProse)
	o.NameKey = nameKey(o.Name)
	return problems.Err()
}

func (o organization) shown() Organization {
	return Organization{
		ID: o.ID, OrganizationID: o.ID, OrganizationInput: o.OrganizationInput,
		AvgComment: o.Ratings.Mean(), HasPhoto: o.Photo != nil, Members: append([]Seat{}, o.Members...),
	}
}

// StatusOf returns a user's status, or "" if they are no member.
func (o Organization) StatusOf(userID int64) Status {
	if i := slices.IndexFunc(o.Members, func(s Seat) bool { return s.UserID == userID }); i >= 0 {
		return o.Members[i].Status
	}
	return ""
}

func (o organization) statusOf(userID int64) Status {
	return Organization{Members: o.Members}.StatusOf(userID)
}

// creator returns 0 for an organization with no members.
func (o organization) creator() int64 {
	if i := slices.IndexFunc(o.Members, func(s Seat) bool { return s.Status == Creator }); i >= 0 {
		return o.Members[i].UserID
	}
	return 0
}

// seat sets a user's status; "" takes them out.
func (o *organization) seat(userID int64, status Status) {
	switch at := slices.Index(o.MemberIDs, userID); {
	case at < 0:
		o.Members, o.MemberIDs = append(o.Members, Seat{UserID: userID, Status: status}), append(o.MemberIDs, userID)
	case status == "":
		o.Members, o.MemberIDs = slices.Delete(o.Members, at, at+1), slices.Delete(o.MemberIDs, at, at+1)
	default:
		o.Members[at].Status = status
	}
}

func (o organization) managedBy(actor access.Actor) access.Relation {
	return o.shown().relations(actor)[0]
}

func (o Organization) relations(actor access.Actor) []access.Relation {
	status := o.StatusOf(actor.ID)
	return []access.Relation{Manager.If(status.rank() >= Admin.rank()), founder.If(status == Creator)}
}

// May reports whether the actor may take an action on an organization.
func (s *Service) May(actor access.Actor, action access.Action, o Organization) bool {
	return s.env.Guard.Allows(actor, action, o.relations(actor)...)
}

func load(tx *records.Tx, id int64) (organization, error) {
	o, err := organizations.Get(tx, id)
	if err == nil && o.Deleted {
		return organization{}, organizations.NotFound(id)
	}
	return o, err
}

// loadFor returns an organization on which the actor may take the action.
func (s *Service) loadFor(tx *records.Tx, actor access.Actor, action access.Action, id int64) (organization, error) {
	o, err := load(tx, id)
	if err != nil {
		return organization{}, err
	}
	if err := s.env.Guard.Require(actor, action, o.shown().relations(actor)...); err != nil {
		return organization{}, err
	}
	return o, nil
}
