package accounts_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/internal/coretest"
	"laurel/core/listing"
	"laurel/ports"
)

func studentIDs(t *testing.T, d *coretest.Department, q listing.Query) (ids []string) {
	for _, u := range coretest.Must(d.Accounts.Users(d.Ctx, d.Admin, q))(t).Items {
		ids = append(ids, u.StudentID)
	}
	return ids
}

func TestNamesAreFoundWhateverTheirSpacing(t *testing.T) {
	d := coretest.New(t)
	for id, name := range []string{"柳\u3000禾", "柳禾\u200b", "阿依•库尔班", "Ada  Quill"} {
		d.Student(func(u *accounts.UserInput) {
			u.StudentID, u.Name, u.Class = fmt.Sprint("\u202d", id, "\u202c"), name, "电\u200e31"
		})
	}
	for typed, want := range map[string][]string{"柳禾": {"0", "1"}, "柳 禾": {"0", "1"}, "阿依·库尔班": {"2"}, "Ada Quill": {"3"}} {
		assert.Equal(t, want, studentIDs(t, d, listing.Query{Search: typed}), typed)
		assert.ElementsMatch(t, want, studentIDs(t, d, listing.Query{Filters: map[string][]string{"name": {typed}}}), typed)
	}
	assert.Empty(t, studentIDs(t, d, listing.Query{Search: "·"}))
	assert.Equal(t, []string{"2"}, studentIDs(t, d, listing.Query{Filters: map[string][]string{"class": {"电31\u200b"}, "student_id": {"\u200e2"}}}))
}

func TestStoredNamesAndIDsAreTidied(t *testing.T) {
	d := coretest.New(t)
	var writes []ports.Write
	for i, id := range []string{"\u202d7\u202c", "8", "\u200e8"} {
		body := fmt.Appendf(nil, `{"id":%d,"name":"柳%s禾","student_id":"%s","class":"电%s31","type":"staff"}`, 100+i, "\u3000", id, "\u200b")
		writes = append(writes, ports.Write{Kind: ports.Insert, Collection: accounts.Collection, ID: int64(100 + i), Body: body})
	}
	format := coretest.Must(d.Ports.Store.Find(d.Ctx, "format", ports.Query{}))(t)[0]
	writes = append(writes, ports.Write{Kind: ports.Update, Collection: "format", ID: format.ID, Expect: format.Stamp, Body: []byte(`{"id":1,"version":1,"site":"a"}`)})
	require.NoError(t, d.Ports.Store.Commit(d.Ctx, writes))

	d.Services = d.Instance()
	assert.ElementsMatch(t, []string{"7", "8", "\u200e8"}, studentIDs(t, d, listing.Query{Search: "柳禾", Filters: map[string][]string{"class": {"电31"}}}))
}
