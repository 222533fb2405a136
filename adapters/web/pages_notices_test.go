package web

import (
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/listing"
	"laurel/core/notices"
)

func TestALongNoticeIsCutAndItsRestIsFoundBySearch(t *testing.T) {
	entries := append(make([]notices.NoticeEntry, maxShownEntries), notices.NoticeEntry{Name: "Last", Mine: true})
	view := noticeView{Notice: notices.Notice{Entries: entries}}
	require.NoError(t, view.find(listing.Query{}))
	require.Len(t, view.Groups[0], maxShownEntries)
	require.Equal(t, view.Shown+1, view.Found)
	require.Len(t, view.Mine, 1)

	require.NoError(t, view.find(listing.Query{Search: "last"}))
	require.Equal(t, [][]notices.NoticeEntry{entries[maxShownEntries:]}, view.Groups)
}
