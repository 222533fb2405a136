package projects

import (
	"context"
	"time"

	"laurel/core/access"
	"laurel/core/fault"
	"laurel/core/files"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

const earliestDate = "1970-01-01"

var errGrant = fault.Define(2105, fault.Conflict, "The opening grant is changed on the project", "立项经费须在项目中修改")

// Movement is a project's income or spending.
type Movement struct {
	Amount        int64       `json:"amount" example:"-12000" doc:"In cents: positive is income, negative is spending."`
	Purpose       string      `json:"purpose" example:"示波器探头"`
	Date          scalar.Date `json:"date,omitempty" doc:"Today unless given."`
	ReceiptFileID int64       `json:"receipt_file_id,omitempty" doc:"A file of your own; the project's readers can then open it."`
}

// Record posts income or spending to a project.
func (s *Service) Record(ctx context.Context, actor access.Actor, id int64, input Movement) (ledger.Entry, error) {
	action, kind := Spend, ledger.Expense
	if input.Amount > 0 {
		action, kind = Fund, ledger.Income
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (ledger.Entry, error) {
		p, err := s.loadOpen(tx, actor, action, id)
		if err != nil {
			return ledger.Entry{}, err
		}
		if err := s.validateMovement(tx, actor, &input); err != nil {
			return ledger.Entry{}, err
		}
		return s.ledger.Post(tx, p.account(), input.Amount, ledger.Outside, ledger.Details{
			Kind: kind, Purpose: input.Purpose, Date: input.Date, ReceiptFileID: input.ReceiptFileID, ActorID: actor.ID,
		})
	})
}

func (s *Service) validateMovement(tx *records.Tx, actor access.Actor, in *Movement) error {
	var problems fault.Problems
	if in.Amount == 0 {
		problems.Invalid("amount", "must be a number of cents other than zero", "必须是不为零的金额（以分为单位）")
	}
	ledger.CheckAmount(&problems, "amount", in.Amount, -ledger.MaxAmount)
	check.RequiredLine(&problems, "purpose", &in.Purpose, check.MaxProse)
	// An entry cannot be edited, so a mistyped year is worth catching.
	if check.Date(&problems, "date", &in.Date); in.Date != "" && !problems.Has("date") {
		if latest := tx.Now.In(s.env.Zone).AddDate(1, 0, 0).Format(time.DateOnly); in.Date < earliestDate || string(in.Date) > latest {
			problems.Invalid("date", "must be from %s to %s", "必须在 %s 到 %s 之间", earliestDate, latest)
		}
	}
	if in.ReceiptFileID != 0 {
		if _, _, err := s.files.Own(tx, &problems, "receipt_file_id", actor.ID, in.ReceiptFileID); err != nil {
			return err
		}
	}
	return problems.Err()
}

// Reverse undoes a grant, income or spending that was recorded by mistake.
func (s *Service) Reverse(ctx context.Context, actor access.Actor, id, entryID int64, correction ledger.Correction) (ledger.Entry, error) {
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (ledger.Entry, error) {
		p, err := s.loadOpen(tx, actor, Fund, id)
		if err != nil {
			return ledger.Entry{}, err
		}
		mistake, err := ledger.EntryOf(tx, p.account(), entryID)
		if err != nil {
			return ledger.Entry{}, err
		}
		if mistake.Kind == ledger.Grant {
			if err := takeBackGrant(tx, p, mistake); err != nil {
				return ledger.Entry{}, err
			}
		}
		return s.ledger.Reverse(tx, actor, p.account(), entryID, correction)
	})
}

// takeBackGrant keeps a project's funding the sum of its grants that stand.
func takeBackGrant(tx *records.Tx, p project, grant ledger.Entry) error {
	if grant.ReversedBy != 0 {
		return nil // the ledger refuses it
	}
	if p.Funding -= grant.Amount; p.Funding < 0 || p.Funding > ledger.MaxAmount {
		return errGrant.Because("The funding has changed since. Edit it, and the difference is posted.", "立项经费此后已有变动。请在项目设置中修改立项经费，差额会自动入账。")
	}
	return projects.Update(tx, &p)
}

// loadOpen holds a project, so that it is neither closed nor deleted during a posting.
func (s *Service) loadOpen(tx *records.Tx, actor access.Actor, action access.Action, id int64) (project, error) {
	p, err := s.loadProject(tx, actor, action, id)
	if err != nil {
		return project{}, err
	}
	if p.Closed {
		return project{}, p.closedError()
	}
	return projects.Hold(tx, id)
}

func (p project) closedError() error {
	return errClosed.Because("%s takes no more postings.", "“%s”已不能再记账。", p.Topic)
}

// Funding lists a project's entries, the oldest first.
func (s *Service) Funding(ctx context.Context, actor access.Actor, id int64, q listing.Query) (listing.Page[ledger.Entry], error) {
	tx := s.env.DB.View(ctx)
	p, err := s.loadProject(tx, actor, ReadProject, id)
	if err != nil {
		return listing.Page[ledger.Entry]{}, err
	}
	return ledger.Entries(tx, p.account(), q)
}

// FundingEntry returns one of a project's entries.
func (s *Service) FundingEntry(ctx context.Context, actor access.Actor, id, entryID int64) (ledger.Entry, error) {
	tx := s.env.DB.View(ctx)
	p, err := s.loadProject(tx, actor, ReadProject, id)
	if err != nil {
		return ledger.Entry{}, err
	}
	return ledger.EntryOf(tx, p.account(), entryID)
}

// isReadableReceipt is the files.Referrer for receipts.
func (s *Service) isReadableReceipt(tx *records.Tx, actor access.Actor, f files.File) (bool, error) {
	paying, err := ledger.WithReceipt(tx, f.ID)
	if err != nil || len(paying) == 0 {
		return false, err
	}
	readable, err := s.readableProjects(tx, actor, ports.In("id", records.IDs(paying, func(a ledger.Account) int64 { return a.ID })))
	return len(readable) > 0, err
}
