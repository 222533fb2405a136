package accounts_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/sheets"
	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/request"
	"laurel/ports"
)

// Made-up numbers that pass the Luhn check.
const (
	card      = "6222020200112233446"
	otherCard = "6217000010001234569"
)

func (o *office) setAccount(actor access.Actor, id int64, typed string) (accounts.User, error) {
	return o.Accounts.UpdateUser(o.Ctx, actor, id, func(in *accounts.UserInput) { in.BankAccount = typed })
}

func (o *office) bankNotifications(student access.Actor) int64 {
	return coretest.Must(o.Notifications.Notifications(o.Ctx, student, student.ID, fault.English, listing.Query{}))(o.t).Total
}

func TestEachReaderGetsAsMuchOfABankAccountAsTheyMay(t *testing.T) {
	t.Parallel()
	o := newOffice(t, nil)
	student := o.Student(func(u *accounts.UserInput) {
		u.Class, u.Bank = "无41", accounts.Bank{BankName: "示例银行", BankAccount: card}
	})
	counselor := o.Staff()
	counselor.Counsels = []string{"无41"}
	for _, reader := range []struct {
		actor access.Actor
		gets  accounts.Bank
	}{
		{student, accounts.Bank{BankName: "示例银行", BankAccount: card}},
		{o.Staff(access.User, access.Finance), accounts.Bank{BankName: "示例银行", BankAccount: card}},
		{o.Staff(access.User), accounts.Bank{BankName: "示例银行", BankAccount: "****3446"}},
		{counselor, accounts.Bank{}},
	} {
		assert.Equal(t, reader.gets, coretest.Must(o.Accounts.User(o.Ctx, reader.actor, student.ID))(t).Bank)
		assert.Zero(t, coretest.Must(o.Accounts.UsersByID(o.Ctx, reader.actor, []int64{student.ID}))(t)[student.ID].Bank)
		if reader.actor.ID != student.ID {
			assert.Equal(t, reader.gets, coretest.Must(o.Accounts.Users(o.Ctx, reader.actor, listing.Query{}.Where("class", "无41")))(t).Items[0].Bank)
		}
	}
	coretest.Refused(t, fault.Malformed, coretest.Err(o.Accounts.Users(o.Ctx, o.Admin, listing.Query{}.Where("bank_account", card))))
}

func TestOnlyTheUsersOwnDocumentStoresABankAccount(t *testing.T) {
	t.Parallel()
	o := newOffice(t, nil)
	input := accounts.NewUser{UserInput: accounts.UserInput{Record: accounts.Record{Name: "柳禾", StudentID: "1", Type: accounts.Staff}, Bank: accounts.Bank{BankAccount: card}}}
	var created accounts.User
	for range 2 {
		once := request.With(o.Ctx, request.Terms{Once: &request.Once{Key: "k", Fingerprint: func() string { return "f" }}})
		created = coretest.Must(o.Accounts.CreateUser(once, o.Admin, input))(t)
		assert.Equal(t, card, created.BankAccount)
	}
	coretest.Must(o.setAccount(o.Admin, created.ID, otherCard))(t)
	for _, collection := range []string{"audit", "receipts", "notifications"} {
		docs := coretest.Must(o.Ports.Store.Find(o.Ctx, collection, ports.Query{}))(t)
		require.NotEmpty(t, docs, collection)
		for _, doc := range docs {
			assert.NotRegexp(t, card+"|"+otherCard, string(doc.Body))
		}
	}
}

func TestABankAccountIsReadAsTyped(t *testing.T) {
	t.Parallel()
	o := newOffice(t, nil)
	student := o.Student()
	for typed, want := range map[string]struct {
		stored  string
		warning accounts.BankWarning
	}{
		" 6222 0202 0011 2233 446\t": {card, ""},
		"６２２２　０２０２－００１１－２２３３－４４６": {card, ""},
		"6222020200112233447":         {"6222020200112233447", accounts.FailedCheck},
		"6222O20200112233446":         {"6222O20200112233446", accounts.FailedCheck},
		"gb82 west 1234 5698 7654 32": {"GB82WEST12345698765432", ""},
		"GB82 WEST 1234 5698 7654 33": {"GB82WEST12345698765433", accounts.FailedCheck},
		"31926819":                    {"31926819", ""},
		"":                            {"", ""},
	} {
		u := coretest.Must(o.setAccount(student, student.ID, typed))(t)
		assert.Equal(t, want.stored, u.BankAccount, typed)
		assert.Equal(t, want.warning, u.BankWarning, typed)
	}
	for typed, cause := range map[string]string{"6.22E+18": "lost digits", "12345": "6 to 34", "中国银行": "6 to 34", strings.Repeat("1", 35): "6 to 34", "****9999": "whole number"} {
		coretest.Refused(t, fault.Invalid, coretest.Err(o.setAccount(student, student.ID, typed)), "bank_account", cause)
	}
	_, err := o.Accounts.UpdateUser(o.Ctx, student, student.ID, func(in *accounts.UserInput) { in.BankName = "示例银行 " + card })
	coretest.Refused(t, fault.Invalid, err, "bank_name: holds an account number")
}

func TestSendingTheLastDigitsBackChangesNothingAndAChangeIsTold(t *testing.T) {
	t.Parallel()
	o := newOffice(t, nil)
	student, secretary := o.Student(func(u *accounts.UserInput) { u.BankAccount = card }), o.Staff(access.User)
	for _, same := range []string{"****3446", "3446", "6222 **** 3446", card} {
		assert.Equal(t, "****3446", coretest.Must(o.setAccount(secretary, student.ID, same))(t).BankAccount)
	}
	assert.Equal(t, card, coretest.Must(o.Accounts.User(o.Ctx, student, student.ID))(t).BankAccount)
	assert.Zero(t, o.bankNotifications(student))

	coretest.Must(o.setAccount(secretary, student.ID, otherCard))(t)
	assert.EqualValues(t, 1, o.bankNotifications(student))
}

func TestBankAccountsComeByRoster(t *testing.T) {
	t.Parallel()
	o := newOffice(t, sheets.Sheets{})
	student := o.Student(func(u *accounts.UserInput) { u.StudentID, u.Name = "1", "柳禾" })
	o.imports("学号,姓名,開戶銀行,卡號\n1,柳禾,示例银行,'" + card + "\n2,简舒,示例银行,4000000000000010\n3,温夏,,无\n4,何满,,6222 0202 0011 2233 000\n5,江川,,\n")
	assert.Equal(t, accounts.Bank{BankName: "示例银行", BankAccount: card}, o.user("1").Bank)
	assert.Equal(t, "4000000000000010", o.user("2").BankAccount, "one card in ten ends in a zero")
	assert.Equal(t, "6222020200112233000", o.user("4").BankAccount, "its 16th digit shows that it was never rounded")
	assert.EqualValues(t, 1, o.bankNotifications(student))

	assert.Contains(t, o.imports("学号,卡号\n1,2024001\n"), "“卡号” is not imported", "with no bank beside it, it is a campus card")
	assert.Contains(t, o.imports("学号,银行卡号\n3,"+card+"\n"), "same bank account; check whose it is: 3 温夏 = 1 柳禾")
	assert.Contains(t, o.imports("学号,银行卡号\n3,"+otherCard+"\n5,"+otherCard+"\n"), "3 温夏 = 5 江川")
	assert.Empty(t, o.imports("学号,银行卡号\n1,"+otherCard+"\n3,"+card+"\n5,31926819\n"), "swapping two is no sharing")
	assert.Contains(t, o.imports("学号,银行卡号\n5,6222020200112233447\n"), "may be mistyped, but are kept: 5 江川")
	assert.Equal(t, 1, coretest.Must(o.try("学号,银行卡号\n3,6222****3446\n"))(t).Unchanged)

	for _, lost := range []string{"6.22E+18", "6.22202020011223E+18", "6222020200112230000", "6222020200112230000.0", "4000000000000020", "6 222 020 200 112 230 000"} {
		coretest.Refused(t, fault.Invalid, coretest.Err(o.try("学号,银行卡号\n1,"+lost+"\n")), "row 2, bank_account: has lost digits")
	}
}

func TestAnImportShowsNoWholeBankAccount(t *testing.T) {
	t.Parallel()
	o := newOffice(t, sheets.Sheets{})
	o.Student(func(u *accounts.UserInput) { u.StudentID, u.BankAccount = "1", card })
	o.options.DryRun = true
	for _, file := range []string{
		"学号,姓名,银行卡号\n1,柳禾,%[1]s\n2,简舒,%[1]s\n",
		"学号,姓名,银行卡号\n1,柳禾,%[1]s?\n",
		"学号,姓名,打款信息\n1,柳禾,%[1]s\n",
		"学号,姓名,开户行\n1,柳禾,%[1]s\n",
	} {
		file = fmt.Sprintf(file, otherCard)
		result, err := o.try(file)
		preview := coretest.Must(o.Accounts.PreviewImport(o.Ctx, o.Admin, strings.NewReader(file), o.options, 1))(t)
		shown := string(coretest.Must(json.Marshal([]any{result, fmt.Sprint(err), preview}))(t))
		assert.Contains(t, shown, "****")
		assert.NotRegexp(t, card+"|"+otherCard, shown)
	}
}
