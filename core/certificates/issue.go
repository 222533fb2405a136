package certificates

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"slices"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	// codeLength gives 100 random bits, and can still be typed.
	codeLength    = 20
	codeLetters   = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567" // those of rand.Text
	issuedPerStep = 500
)

// certificate is what must stay the same on a reprint. It has no Refs, so that it
// keeps nothing from being taken back or deleted, and no name to outlive its user.
type certificate struct {
	ID     int64 `json:"id"`
	UserID int64 `json:"user_id"`
	Award
	Year   string      `json:"year"`
	Number string      `json:"number"`
	Code   string      `json:"code"`
	Dated  scalar.Time `json:"dated"`
}

// holding is who has won what. It has one certificate at most.
type holding struct {
	userID int64
	Award
}

func (c certificate) holding() holding { return holding{c.UserID, c.Award} }

var certificates = &records.Collection[certificate]{
	Name:      "certificates",
	Noun:      fault.Text{EN: "certificate", ZH: "证书"},
	ID:        func(c *certificate) *int64 { return &c.ID },
	Indexes:   []ports.Index{records.Unique("code"), records.Index("user_id"), records.Index("year")},
	Unaudited: true,
}

// serial counts the numbers that each year has given out. There is one, and every
// step that issues writes it, so no two give the same number or certify the same win.
type serial struct {
	ID    int64       `json:"id"`
	Years []yearCount `json:"years"`
}

type yearCount struct {
	Year string `json:"year"`
	Last int    `json:"last"`
}

const serialID = 1

var serials = &records.Collection[serial]{
	Name:      "certificate_numbers",
	ID:        func(s *serial) *int64 { return &s.ID },
	Unaudited: true,
}

func (s *serial) next(year string) string {
	i := slices.IndexFunc(s.Years, func(count yearCount) bool { return count.Year == year })
	if i < 0 {
		i, s.Years = len(s.Years), append(s.Years, yearCount{Year: year})
	}
	s.Years[i].Last++
	return number(year, s.Years[i].Last)
}

func number(year string, n int) string { return fmt.Sprintf("%s-%04d", year, n) }

// issued returns the certificate of each win; one that has none yet has the id 0.
func issued(tx *records.Tx, wins []win) ([]certificate, error) {
	stored, err := certificates.All(tx, ports.In("user_id", records.IDs(wins, func(w win) int64 { return w.userID })))
	byWin := make(map[holding]certificate, len(stored))
	for _, c := range stored {
		byWin[c.holding()] = c
	}
	found := make([]certificate, len(wins))
	for i, w := range wins {
		found[i] = byWin[holding{w.userID, w.Award}]
	}
	return found, err
}

// issue returns the certificate of each win, and numbers those that are printed for the first time.
func (s *Service) issue(ctx context.Context, actor access.Actor, wins []win) ([]certificate, error) {
	var all []certificate
	for part := range slices.Chunk(wins, issuedPerStep) {
		found, err := issued(s.env.DB.View(ctx), part)
		if err == nil && slices.ContainsFunc(found, func(c certificate) bool { return c.ID == 0 }) {
			err = s.env.DB.Run(ctx, actor, func(tx *records.Tx) (err error) {
				found, err = issueMissing(tx, part)
				return err
			})
		}
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

func issueMissing(tx *records.Tx, wins []win) ([]certificate, error) {
	// The serial is read first: if it is current at the commit, nothing was issued since.
	count, _, err := serials.Lookup(tx, serialID)
	if err != nil {
		return nil, err
	}
	found, err := issued(tx, wins)
	if err != nil {
		return nil, err
	}
	for i, w := range wins {
		if found[i].ID != 0 {
			continue
		}
		found[i] = certificate{
			UserID: w.userID, Award: w.Award, Year: w.year,
			Number: count.next(w.year), Code: rand.Text()[:codeLength], Dated: cmp.Or(w.wonAt, tx.Now),
		}
		if err := certificates.Insert(tx, &found[i]); err != nil {
			return nil, err
		}
	}
	count.ID = serialID
	return found, serials.Save(tx, &count)
}
