package rest

import (
	"fmt"
	"net/http"
	"slices"

	"laurel/core"
	"laurel/core/addon"
	"laurel/core/ledger"
	"laurel/core/listing"
)

func moneyModule(s *core.Services) module {
	return module{
		name:  "Money",
		addon: addon.Tasks,
		routes: slices.Concat(
			statementRoutes(s, "/v1/users/{user_id}", "a user's", ledger.User, "user_id"),
			statementRoutes(s, organizationPath, "an organization's", ledger.Organization, "organization_id"),
			transferRoutes(s, ledger.Deposit, "came in"),
			transferRoutes(s, ledger.Payout, "went out"),
		),
		embeds: []embed{
			embedding("user", func(t ledger.Transfer) int64 { return t.UserID }, s.Accounts.UsersByID),
		},
	}
}

func statementRoutes(s *core.Services, path, whose string, holder ledger.Holder, variable string) []*route {
	account := func(c *call) ledger.Account { return ledger.Account{Holder: holder, ID: c.id(variable)} }
	return []*route{
		get(path+"/balance", ledger.ReadBalance, "Get "+whose+" balance",
			func(c *call) (ledger.Balance, error) { return s.Ledger.Balance(c.ctx, c.actor, account(c)) }),
		list(path+"/statement", ledger.ReadBalance, "List "+whose+" entries, with a running balance", ledger.EntryList,
			func(c *call, q listing.Query) (listing.Page[ledger.Entry], error) {
				return s.Ledger.Statement(c.ctx, c.actor, account(c), q)
			}),
	}
}

func transferRoutes(s *core.Services, kind ledger.Kind, way string) []*route {
	path := fmt.Sprintf("/v1/%ss", kind)
	return []*route{
		list(path, ledger.ReadTransfers, "List the money that "+way, ledger.TransferList,
			func(c *call, q listing.Query) (listing.Page[ledger.Transfer], error) {
				return s.Ledger.Transfers(c.ctx, c.actor, kind, q)
			}),
		create(path, ledger.RecordTransfers, "Record money that "+way,
			func(t ledger.Transfer) string { return fmt.Sprintf("%s/%d", path, t.ID) },
			func(c *call, in ledger.NewTransfer) (ledger.Transfer, error) {
				return s.Ledger.Record(c.ctx, c.actor, kind, in)
			}),
		get(path+"/{entry_id}", ledger.ReadTransfers, fmt.Sprint("Get a ", kind),
			func(c *call) (ledger.Transfer, error) {
				return s.Ledger.Transfer(c.ctx, c.actor, kind, c.id("entry_id"))
			}),
		send(http.MethodPost, path+"/{entry_id}/reversal", ledger.RecordTransfers, fmt.Sprintf("Reverse a %s that was a mistake", kind),
			func(c *call, in ledger.Correction) (ledger.Entry, error) {
				return s.Ledger.ReverseTransfer(c.ctx, c.actor, kind, c.id("entry_id"), in)
			},
		).answering(http.StatusCreated),
	}
}
