// Package ledger records money, in whole cents, by double entry.
//
// A posting moves an amount from one account to another and leaves an entry on
// each, so all entries sum to zero. Entries never change: a mistake is reversed
// by a new posting. Money enters and leaves through the account Outside, which
// alone may be negative and has no document, so postings to unrelated accounts
// never contend. Laurel records money; it does not talk to a bank.
package ledger

import (
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
)

// The actions on money.
const (
	ReadBalance     access.Action = "balances.read"
	ReadTransfers   access.Action = "transfers.read"
	RecordTransfers access.Action = "transfers.write"
)

var (
	errOverdraft    = fault.Define(2001, fault.Conflict, "There is not enough money", "余额不足")
	errOverflow     = fault.Define(2002, fault.Conflict, "The balance would be too large", "余额将超出上限")
	errIrreversible = fault.Define(2003, fault.Conflict, "The entry cannot be reversed", "此记录不能冲正")
)

// Holders tells the ledger of one kind of account holder.
type Holders struct {
	// Relation returns how the actor stands to a holder, or NotFound. With hold set
	// it is called in a step that posts to them, and must keep them from being
	// deleted meanwhile.
	Relation func(tx *records.Tx, actor access.Actor, id int64, hold bool) (access.Relation, error)
	// Names must tell holders apart.
	Names func(tx *records.Tx, ids []int64) (map[int64]string, error)
}

// Service keeps the books.
type Service struct {
	env     *module.Env
	holders map[Holder]Holders
}

// New returns the service.
func New(env *module.Env) *Service {
	env.DB.Declare(balances, entries)
	env.AddInvariant(booksBalance)
	return &Service{env: env, holders: map[Holder]Holders{User: {
		// A user's balance refers to them, which holds them.
		Relation: func(tx *records.Tx, actor access.Actor, id int64, _ bool) (access.Relation, error) {
			return actor.Self(id), accounts.Require(tx, id)
		},
		Names: accounts.Names,
	}}}
}

// AddHolders opens deposits, payouts and statements to another kind of holder,
// while services are being built.
func (s *Service) AddHolders(kind Holder, holders Holders) { s.holders[kind] = holders }
