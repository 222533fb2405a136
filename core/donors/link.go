package donors

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The lifetimes of a link, in days.
const (
	DefaultDays = 90
	maxDays     = 366
)

const maxLinks = 20

// Page is where a link leads. Its code is in the query, which no log holds.
const Page = "/donor"

// DonorLink opens a scholarship's report without an account.
type DonorLink struct {
	ID            int64       `json:"id"`
	ScholarshipID int64       `json:"scholar_id"`
	Name          string      `json:"name" example:"国家奖学金" doc:"The scholarship's name."`
	Year          string      `json:"year" example:"2026"`
	Donor         string      `json:"donor,omitempty" example:"月桂基金会"`
	URL           string      `json:"url" example:"https://laurel.example.edu/donor?code=N5XW4ZJAMFZCA3LBMRSSA5LQEE" doc:"Whoever has it can read the report."`
	CreatedAt     scalar.Time `json:"created_at"`
	ExpiresAt     scalar.Time `json:"expires_at"`
}

// On makes the link's URL, which the service gives as a path, one of a site.
func (l DonorLink) On(site string) DonorLink {
	l.URL = site + l.URL
	return l
}

// NewDonorLink asks for a link.
type NewDonorLink struct {
	ExpiresAt scalar.Time `json:"expires_at,omitempty" example:"-" doc:"In 90 days unless given, and in 366 at most."`
}

// NewDonorLinks asks for links for a whole year.
type NewDonorLinks struct {
	Year string `json:"year" example:"2026"`
	NewDonorLink
}

// link keeps its code readable, so that the office can send it again. A copy of
// the store holds the letters themselves, so a digest would protect nothing.
type link struct {
	ID            int64       `json:"id"`
	ScholarshipID int64       `json:"scholar_id"`
	Code          string      `json:"code"`
	CreatedAt     scalar.Time `json:"created_at"`
	ExpiresAt     scalar.Time `json:"expires_at"`
}

var links = &records.Collection[link]{
	Name:    "donor_links",
	Noun:    fault.Text{EN: "donor's link", ZH: "捐赠方链接"},
	ID:      func(l *link) *int64 { return &l.ID },
	Indexes: []ports.Index{records.Unique("code"), records.Index("scholar_id")},
	Refs:    []records.Ref[link]{records.RefTo(scholarships.Collection, "scholar_id", func(l *link) int64 { return l.ScholarshipID })},
	Secrets: []string{"code"},
	Expires: true,
}

func (l link) shown(fund scholarships.Scholarship) DonorLink {
	return DonorLink{
		ID: l.ID, ScholarshipID: fund.ID, Name: fund.Name, Year: fund.Year, Donor: fund.Donor,
		URL: Page + "?code=" + l.Code, CreatedAt: l.CreatedAt, ExpiresAt: l.ExpiresAt,
	}
}

func unexpired(tx *records.Tx) ports.Condition { return ports.AtLeast("expires_at", int64(tx.Now)) }

func (in NewDonorLink) expiry(now scalar.Time) (scalar.Time, error) {
	var problems fault.Problems
	expiry := cmp.Or(in.ExpiresAt, now.Add(DefaultDays*records.Day))
	if expiry <= now || expiry > now.Add(maxDays*records.Day) {
		problems.Invalid("expires_at", "must be in the future, by at most %d days", "必须晚于当前时间，且不超过 %d 天", maxDays)
	}
	return expiry, problems.Err()
}

// addLink refuses a scholarship that has so many links already.
func addLink(tx *records.Tx, fund scholarships.Scholarship, expiry scalar.Time, most int64) (DonorLink, error) {
	if err := scholarships.Lock(tx, []int64{fund.ID}); err != nil {
		return DonorLink{}, err
	}
	live, err := links.Count(tx, ports.Equal("scholar_id", fund.ID), unexpired(tx))
	if err != nil {
		return DonorLink{}, err
	}
	if live >= most {
		return DonorLink{}, errTooManyLinks.Because("It has %d that work. Send one of those, or withdraw some.", "已有 %d 个有效链接，请直接使用，或先撤回一部分。", live)
	}
	l := link{ScholarshipID: fund.ID, Code: rand.Text(), CreatedAt: tx.Now, ExpiresAt: expiry}
	err = cmp.Or(links.Insert(tx, &l), markReported(tx, fund.ID))
	return l.shown(fund), err
}

// CreateLink adds a link to a scholarship's report. The report follows the awards and
// letters for as long as the link works.
func (s *Service) CreateLink(ctx context.Context, actor access.Actor, scholarshipID int64, in NewDonorLink) (DonorLink, error) {
	if err := s.env.Guard.Require(actor, ManageLinks); err != nil {
		return DonorLink{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (DonorLink, error) {
		fund, err := s.scholarships.LoadScholarship(tx, scholarshipID)
		expiry, invalid := in.expiry(tx.Now)
		if err = cmp.Or(err, invalid); err != nil {
			return DonorLink{}, err
		}
		return addLink(tx, fund, expiry, maxLinks)
	})
}

// CreateLinks adds a link for each of a year's scholarships that has winners and no link that works.
func (s *Service) CreateLinks(ctx context.Context, actor access.Actor, in NewDonorLinks) ([]DonorLink, error) {
	if err := s.env.Guard.Require(actor, ManageLinks); err != nil {
		return nil, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) ([]DonorLink, error) {
		standings, err := s.overview(tx, in.Year)
		expiry, invalid := in.expiry(tx.Now)
		if err = cmp.Or(err, invalid); err != nil {
			return nil, err
		}
		made := []DonorLink{}
		for _, one := range standings {
			if one.Winners == 0 {
				continue
			}
			switch added, err := addLink(tx, one.Scholarship, expiry, 1); {
			case err == nil:
				made = append(made, added)
			case !errors.Is(err, errTooManyLinks):
				return nil, err
			}
		}
		return made, nil
	})
}

// LinkList says how links can be filtered and sorted.
var LinkList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "scholar_id"),
		listing.Attributes(listing.Text, "name", "year", "donor"),
		listing.Attributes(listing.Time, "created_at", "expires_at"),
	),
	Search: []string{"name", "donor"},
}

// AnyScholarship stands for all of them in Links.
const AnyScholarship = 0

// Links lists a scholarship's links that work.
func (s *Service) Links(ctx context.Context, actor access.Actor, scholarshipID int64, q listing.Query) (listing.Page[DonorLink], error) {
	var none listing.Page[DonorLink]
	if err := s.env.Guard.Require(actor, ManageLinks); err != nil {
		return none, err
	}
	tx := s.env.DB.View(ctx)
	where := []ports.Condition{unexpired(tx)}
	if scholarshipID != AnyScholarship {
		if _, err := s.scholarships.LoadScholarship(tx, scholarshipID); err != nil {
			return none, err
		}
		where = append(where, ports.Equal("scholar_id", scholarshipID))
	}
	stored, err := links.All(tx, where...)
	if err != nil {
		return none, err
	}
	funds, err := s.scholarships.ScholarshipsByID(ctx, actor, records.IDs(stored, func(l link) int64 { return l.ScholarshipID }))
	if err != nil {
		return none, err
	}
	shown := make([]DonorLink, len(stored))
	for i, l := range stored {
		shown[i] = l.shown(funds[l.ScholarshipID])
	}
	return listing.Of(LinkList, q, shown)
}

// Link returns one of a scholarship's links, if it works.
func (s *Service) Link(ctx context.Context, actor access.Actor, scholarshipID, id int64) (DonorLink, error) {
	all, err := s.Links(ctx, actor, scholarshipID, listing.Query{})
	if i := slices.IndexFunc(all.Items, func(l DonorLink) bool { return l.ID == id }); i >= 0 {
		return all.Items[i], nil
	}
	return DonorLink{}, cmp.Or(err, links.NotFound(id))
}

// WithdrawLink ends one of a scholarship's links.
func (s *Service) WithdrawLink(ctx context.Context, actor access.Actor, scholarshipID, id int64) error {
	if _, err := s.Link(ctx, actor, scholarshipID, id); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error { return links.Delete(tx, id) })
}

// WithdrawLinks ends all of a scholarship's links.
func (s *Service) WithdrawLinks(ctx context.Context, actor access.Actor, scholarshipID int64) error {
	if err := s.env.Guard.Require(actor, ManageLinks); err != nil {
		return err
	}
	return s.env.DB.Run(ctx, actor, func(tx *records.Tx) error {
		if _, err := s.scholarships.LoadScholarship(tx, scholarshipID); err != nil {
			return err
		}
		return links.DeleteWhere(tx, ports.Equal("scholar_id", scholarshipID))
	})
}
