package accounts_test

import (
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/adapters/sheets"
	"laurel/core"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/ports"
)

type office struct {
	*coretest.Department
	t       *testing.T
	options accounts.ImportOptions
}

func newOffice(t *testing.T, reader ports.Sheets) *office {
	d := coretest.New(t, func(p *core.Ports, _ *core.Options) { p.Sheets = reader })
	return &office{d, t, accounts.ImportOptions{Cohort: coretest.Undergraduates("2024")}}
}

func (o *office) try(file string) (accounts.Import, error) {
	return o.Accounts.Import(o.Ctx, o.Admin, strings.NewReader(file), o.options)
}

// imports returns the warnings.
func (o *office) imports(file string) string {
	o.t.Helper()
	return fault.Join(coretest.Must(o.try(file))(o.t).Warnings).EN
}

func (o *office) user(id string) accounts.User {
	o.t.Helper()
	found := coretest.Must(o.Accounts.Users(o.Ctx, o.Admin, listing.Query{Filters: map[string][]string{"student_id": {id}}}))(o.t).Items
	require.Len(o.t, found, 1)
	return found[0]
}

func TestAGradeSheetsStrangersAndOtherNamesArePointedOut(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	assert.Empty(t, o.imports("学号,姓名,绩点\n1,柳禾,90\n2,简舒,80\n"), "a first roster may have grades")
	assert.Empty(t, o.imports("学号,姓名,年级,绩点\n3,温夏,2025,70\n"), "and so may a new cohort's")
	assert.Empty(t, o.imports("学号,姓名,绩点\n1,柳\u3000禾,91\n"))
	assert.Contains(t, o.imports("学号,姓名,绩点\n1,柳禾,92\n22,简舒,81\n"), "adds them as new users; check their ids: 22 简舒")
	assert.Contains(t, o.imports("学号,姓名,绩点\n2,何满,82\n"), "2 简舒 → 何满")
	assert.Contains(t, o.imports("Student ID,First name,Last name\n1,He,Liu\n"), "1 柳禾 ≠ He Liu")
	assert.Equal(t, "柳禾", o.user("1").Name)
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try("学号,绩点\n1,93\n99,60\n")), "row 3, student_id: no user has the id 99")
	o.options.Cohort = accounts.Cohort{}
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try("学号,姓名,绩点\n99,何满,60\n")), "type: is required, since no user has the id 99")
}

func TestFieldsAreImportedByKeyOrName(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	for _, field := range []accounts.UserFieldInput{{Key: "conduct", Name: "德育分", Type: accounts.NumberField}, {Key: "home", Name: "生源地", Type: accounts.TextField}} {
		coretest.Must(o.Accounts.CreateUserField(o.Ctx, o.Admin, field))(t)
	}
	assert.Empty(t, o.imports("学号,姓名,德育分（满分 100）,extra.home\n1,柳禾,92.5,007\n"))
	assert.Equal(t, accounts.Extra{"conduct": scalar.NumberValue(92.5), "home": scalar.TextValue("007")}, o.user("1").Extra)
	o.imports("学号,Conduct,生源地\n1,93,\n")
	assert.Equal(t, accounts.Extra{"conduct": scalar.NumberValue(93), "home": scalar.TextValue("007")}, o.user("1").Extra)
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try("学号,德育分\n1,优\n")), "row 2, extra.conduct")

	o.options.DryRun = true
	assert.Equal(t, []accounts.Difference{{Attribute: "extra.conduct", From: "93", To: "94"}}, coretest.Must(o.try("学号,德育分\n1,94\n"))(t).Changes[0].Changes)
	o.RequireSound()
}

func TestANewFieldIsMadeWithTheImportAndRemembered(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	const header = "编号,姓名,志愿时长,电话\n"
	fields := func() []accounts.UserField {
		return coretest.Must(o.Accounts.UserFields(o.Ctx, o.Admin, listing.Query{}))(t).Items
	}
	o.options.Remember = true
	o.options.Map = []accounts.ColumnChoice{{Column: "编号", Attribute: "student_id"}, {Column: "志愿时长", Attribute: accounts.NewNumberField}, {Column: "电话", Attribute: accounts.IgnoreColumn}}
	preview := coretest.Must(o.Accounts.PreviewImport(o.Ctx, o.Admin, strings.NewReader(header+"1,柳禾,12,x\n2,简舒,很多\n"), o.options, 1))(t)
	require.Len(t, preview.Rows, 1, "only the row at fault")
	assert.NotEmpty(t, preview.Rows[0].Cells[2].Problems)
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try(header+"2,简舒,很多\n")), "extra.field_1")
	assert.Empty(t, fields(), "neither a preview nor a refusal leaves one")

	o.imports(header + "1,柳禾,12,x\n")
	require.Len(t, fields(), 1)
	o.options.Map = nil
	assert.NotContains(t, o.imports(header+"2,简舒,30,x\n"), "column")
	assert.Equal(t, accounts.Extra{fields()[0].Key: scalar.NumberValue(30)}, o.user("2").Extra)
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try("编号,姓名\n3,温夏\n")), "No header row")
	o.options.Remember = false
	coretest.Refused(t, fault.Invalid, coretest.Err(o.try(header+"3,温夏\n")), "No header row")
	o.RequireSound()
}

func TestASlowUploadHoldsUpNoOtherImport(t *testing.T) {
	o := newOffice(t, sheets.Sheets{})
	slow, sender := io.Pipe()
	done := make(chan error)
	go func() { done <- coretest.Err(o.Accounts.Import(o.Ctx, o.Admin, slow, o.options)) }()
	coretest.Must(io.WriteString(sender, "学号,姓名\n"))(t) // it returns once the import is reading

	ctx, cancel := context.WithTimeout(o.Ctx, time.Minute)
	defer cancel()
	coretest.Must(o.Accounts.Import(ctx, o.Admin, strings.NewReader("学号,姓名\n1,柳禾\n"), o.options))(t)
	coretest.Must(io.WriteString(sender, "2,简舒\n"))(t)
	require.NoError(t, sender.Close())
	require.NoError(t, <-done)
	assert.Equal(t, "简舒", o.user("2").Name)
}

func TestAnAdapterThatReadsOneSheetStillImports(t *testing.T) {
	o := newOffice(t, struct{ ports.Sheets }{sheets.Sheets{}})
	assert.Contains(t, o.imports("学号,姓名\n1,柳禾\n合计,1人\n"), "row 3")
	assert.Equal(t, "柳禾", o.user("1").Name)
	o.options.Encoding = "Big5"
	coretest.Refused(t, fault.ErrBadQuery.Kind, coretest.Err(o.try("学号\n1\n")), "encoding")
}
