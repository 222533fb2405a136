package ledger

import (
	"context"
	"errors"
	"slices"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

// NewTransfer is money that came in to, or went out from, a user or an organization.
type NewTransfer struct {
	UserID         int64  `json:"user_id,omitempty"`
	StudentID      string `json:"student_id,omitempty" example:"-" doc:"Instead of user_id."`
	OrganizationID int64  `json:"organization_id,omitempty" example:"-" doc:"Instead of user_id."`
	Amount         int64  `json:"amount" example:"50000" doc:"In cents, above zero."`
	Note           string `json:"note,omitempty" example:"Bank transfer 0042"`
}

// Transfer is a deposit or a payout.
type Transfer struct {
	ID             int64       `json:"id"`
	UserID         int64       `json:"user_id,omitempty"`
	OrganizationID int64       `json:"organization_id,omitempty" example:"-"`
	HolderName     string      `json:"holder_name" example:"张三 (2016011067)" doc:"For people to read."`
	Amount         int64       `json:"amount" example:"50000" doc:"In cents, above zero."`
	Note           string      `json:"note,omitempty" example:"Bank transfer 0042"`
	Balance        int64       `json:"balance" example:"50000" doc:"The holder's balance after it."`
	Time           scalar.Time `json:"time"`
	ActorID        int64       `json:"actor_id,omitempty"`
	ReversedBy     int64       `json:"reversed_by,omitempty" example:"-"`
}

// transfers shows entries of users and organizations with their holders' names.
func (s *Service) transfers(tx *records.Tx, stored ...entry) ([]Transfer, error) {
	ids, names := map[Holder][]int64{}, map[Holder]map[int64]string{}
	for _, e := range stored {
		account := accountNumbered(e.Account)
		ids[account.Holder] = append(ids[account.Holder], account.ID)
	}
	for holder := range ids {
		var err error
		if names[holder], err = s.holders[holder].Names(tx, ids[holder]); err != nil {
			return nil, err
		}
	}
	shown := make([]Transfer, len(stored))
	for i, e := range stored {
		account := accountNumbered(e.Account)
		shown[i] = Transfer{
			ID: e.ID, HolderName: names[account.Holder][account.ID], Amount: max(e.Amount, -e.Amount), Note: e.Note,
			Balance: e.Balance, Time: e.Time, ActorID: e.ActorID, ReversedBy: e.ReversedBy,
		}
		if account.Holder == User {
			shown[i].UserID = account.ID
		} else {
			shown[i].OrganizationID = account.ID
		}
	}
	return shown, nil
}

func (s *Service) transfer(tx *records.Tx, e entry) (Transfer, error) {
	shown, err := s.transfers(tx, e)
	if err != nil {
		return Transfer{}, err
	}
	return shown[0], nil
}

// Record posts a Deposit or a Payout.
func (s *Service) Record(ctx context.Context, actor access.Actor, kind Kind, input NewTransfer) (Transfer, error) {
	if err := s.env.Guard.Require(actor, RecordTransfers); err != nil {
		return Transfer{}, err
	}
	person := accounts.NewLookup(s.env.DB, actor, accounts.Handle{ID: input.UserID, StudentID: input.StudentID})
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Transfer, error) {
		var problems fault.Problems
		CheckAmount(&problems, "amount", input.Amount, 1)
		check.Line(&problems, "note", &input.Note, check.MaxProse)
		account, err := s.holderOf(tx, &problems, actor, input, person)
		if err != nil {
			return Transfer{}, err
		}
		if err := problems.Err(); err != nil {
			return Transfer{}, err
		}
		amount := input.Amount
		if kind == Payout {
			amount = -amount
		}
		e, err := s.Post(tx, account, amount, Outside, Details{Kind: kind, Note: input.Note, ActorID: actor.ID})
		if err != nil {
			return Transfer{}, err
		}
		return s.transfer(tx, entry{Entry: e, Account: account.number()})
	})
}

func (s *Service) holderOf(tx *records.Tx, p *fault.Problems, actor access.Actor, input NewTransfer, person *accounts.Lookup) (Account, error) {
	if input.OrganizationID == 0 {
		id, err := person.Identify(tx, p, "user_id")
		return Account{User, id}, err
	}
	if input.UserID != 0 || input.StudentID != "" {
		p.Add(fault.Custom, "organization_id", "give a user or an organization, not both", "用户和组织只能指定一个")
	}
	_, err := s.holders[Organization].Relation(tx, actor, input.OrganizationID, true)
	if errors.Is(err, fault.ErrNotFound) {
		p.Add(fault.MissingResource, "organization_id", "there is no organization %d", "组织 %d 不存在", input.OrganizationID)
		err = nil
	}
	return Account{Organization, input.OrganizationID}, err
}

// TransferList says how deposits and payouts can be filtered and sorted.
var TransferList = listing.Schema{
	Attributes: slices.Concat(
		listing.Attributes(listing.Integer, "id", "actor_id"),
		listing.Attributes(listing.Time, "time"),
		[]listing.Attribute{
			{Name: "user_id", Kind: listing.Integer, Use: listing.Switch},
			{Name: "organization_id", Kind: listing.Integer, Use: listing.Switch},
		},
	),
	Search: []string{"note"},
}

// Transfers lists the deposits or the payouts.
func (s *Service) Transfers(ctx context.Context, actor access.Actor, kind Kind, q listing.Query) (listing.Page[Transfer], error) {
	if err := s.env.Guard.Require(actor, ReadTransfers); err != nil {
		return listing.Page[Transfer]{}, err
	}
	scope := []ports.Condition{ports.Equal("kind", string(kind)), ports.Equal("other", Outside.number())}
	for name, holder := range map[string]Holder{"user_id": User, "organization_id": Organization} {
		if id, given := listing.Value[int64](TransferList, q, name); given {
			scope = append(scope, ports.Equal("account", Account{holder, id}.number()))
		}
	}
	tx := s.env.DB.View(ctx)
	page, err := entries.List(tx, TransferList, q, scope...)
	if err != nil {
		return listing.Page[Transfer]{}, err
	}
	if err := markReversed(tx, page.Items); err != nil {
		return listing.Page[Transfer]{}, err
	}
	shown, err := s.transfers(tx, page.Items...)
	return listing.Page[Transfer]{Items: shown, Total: page.Total}, err
}

// Transfer returns a deposit or a payout.
func (s *Service) Transfer(ctx context.Context, actor access.Actor, kind Kind, id int64) (Transfer, error) {
	if err := s.env.Guard.Require(actor, ReadTransfers); err != nil {
		return Transfer{}, err
	}
	tx := s.env.DB.View(ctx)
	e, err := loadTransfer(tx, kind, id)
	if err != nil {
		return Transfer{}, err
	}
	return s.transfer(tx, e)
}

// ReverseTransfer undoes a deposit or a payout that was recorded by mistake.
func (s *Service) ReverseTransfer(ctx context.Context, actor access.Actor, kind Kind, id int64, correction Correction) (Entry, error) {
	if err := s.env.Guard.Require(actor, RecordTransfers); err != nil {
		return Entry{}, err
	}
	return records.Do(ctx, s.env.DB, actor, func(tx *records.Tx) (Entry, error) {
		e, err := loadTransfer(tx, kind, id)
		if err != nil {
			return Entry{}, err
		}
		account := accountNumbered(e.Account)
		if _, err := s.holders[account.Holder].Relation(tx, actor, account.ID, true); err != nil {
			return Entry{}, err
		}
		return s.Reverse(tx, actor, account, id, correction)
	})
}

func loadTransfer(tx *records.Tx, kind Kind, id int64) (entry, error) {
	return loadEntry(tx, id, func(e entry) bool { return e.Kind == kind && e.Other == Outside.number() })
}
