package load

import (
	"fmt"
	"strings"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/simplifiedchinese"

	"laurel/internal/sheettest"
	"laurel/internal/testmail"
	"laurel/tests/internal/rig"
)

const firstStudentID = 2016000000

func (t *trials) sendRoster(query string, file []byte) request {
	return upload(t.B, "/v1/users/imports?"+query, t.admin, "roster", file).expecting(200, "")
}

// students is a roster of undergraduates from one number up to another, with further columns, each after a comma.
func students(from, to int, header string, cells func(n int) string) []byte {
	file := []byte("student_id,name,type" + header)
	for n := from; n < to; n++ {
		file = fmt.Appendf(file, "\n%d,学生%d,undergraduate%s", firstStudentID+n, n, cells(n))
	}
	return file
}

// mailWaits gives the servers from now on a mail server that is down.
func (t *trials) mailWaits() {
	t.flags = append(t.flags, "--smtp-url=smtp://"+testmail.Stopped(t).Address, "--mail-from="+testmail.From, "--public-url=http://localhost", "--log-level=error")
	t.restart()
}

// odsOf packs tables whose rows odsRows has made. ODS can repeat a cell or a row, so these stay small.
func odsOf(tables ...string) []byte {
	var content strings.Builder
	for n, rows := range tables {
		fmt.Fprintf(&content, `<table name="%d">%s</table>`, n, rows)
	}
	return rig.Zip(rig.File{Name: "content.xml", Content: []byte("<spreadsheet>" + content.String() + "</spreadsheet>")}).Content
}

func odsRows(rows, columns int, text string) string {
	return fmt.Sprintf(`<table-row number-rows-repeated="%d"><table-cell number-columns-repeated="%d"><p>%s</p></table-cell></table-row>`, rows, columns, text)
}

// tryRosterFormats makes dry runs, which hold more than an import does: they list every value.
func tryRosterFormats(t *trials) {
	rows := [][]any{{"学号", "姓名"}}
	for n := range 50_000 {
		rows = append(rows, []any{firstStudentID + n, fmt.Sprint("学生", n)})
	}
	for _, format := range sheettest.Formats {
		file := format.Write(sheettest.Sheet{Name: "a", Rows: rows})
		t.try("a roster of 50,000 people as "+format.Name, 2, t.sendRoster("dry_run=true&group=2010&type=undergraduate", file).expecting(200, `"created":50000`))
	}
}

func tryRosterSizes(t *trials) {
	const tooLarge, noRoster = "5 million cells", "No header row"
	dry := func(file []byte) request { return t.sendRoster("dry_run=true&group=2010", file) }
	t.try("an ODS of 5 million cells", 2, dry(odsOf(odsRows(10_000, 500, "a"))).expecting(400, noRoster))
	t.try("an ODS of 25 million cells", 4, dry(odsOf(odsRows(50_000, 500, "a"))).expecting(413, tooLarge))
	t.try("an ODS whose cells repeat 5 GB of text", 4, dry(odsOf(odsRows(10_000, 500, letters(1000)))).expecting(413, tooLarge))
	sheets := func(count int) request {
		return dry(odsOf(strings.Split(series(count, odsRows(200, 1, "a")), ",")...))
	}
	t.try("1,000 sheets with 200,000 rows", 4, sheets(1000).expecting(400, noRoster))
	t.try("1,001 sheets", 4, sheets(1001).expecting(413, "1000 sheets"))
	t.try("a tag over 4 MiB", 4, dry(odsOf("<a "+strings.Repeat(`a="" `, 1<<20)+"/>")).expecting(413, ""))
	table := func(rows int, cell string, cells int) request {
		return dry([]byte("<html><table>" + strings.Repeat("<tr>"+strings.Repeat(cell, cells), rows) + "</table>"))
	}
	t.try("HTML of 31 MiB, with too many cells", 2, table(13_000, "<td>a", 500).expecting(413, tooLarge))
	t.try("a million merged cells", 2, table(4000, "<td colspan=2>a", 250).expecting(400, noRoster))
	t.try("more merged cells", 2, table(4001, "<td colspan=2>a", 250).expecting(413, ""))
	wide := "<row>" + strings.Repeat("<c><v>1</v></c>", 500) + "</row>"
	t.try("an XLSX of 127 MiB unpacked, with too many cells", 2, dry(swollenWorkbook(t.B, wide, 127<<20)).expecting(413, tooLarge))

	chinese, err := simplifiedchinese.GB18030.NewEncoder().Bytes(students(0, 1000, ",-", func(int) string { return "," + strings.Repeat("张三的成绩", 3200) }))
	require.NoError(t, err)
	t.try("31 MiB of text whose encoding must be guessed", 2, dry(chinese))
	crowded := dry([]byte("%PDF"+letters(32<<20-4))).expecting(415, "")
	crowded.orRefused = 503
	require.Positive(t, t.many("32 files of 32 MiB at once", 32, 32, func(int) request { return crowded })[503])
}

// tryPeople fills the department's fields, and then changes many people at once.
func tryPeople(t *trials) {
	t.fill("fields of the department", 100, func(n int) request {
		return post("/v1/user_fields", t.admin, `{"key":"f%d","name":"f%[1]d","type":"text"}`, n)
	})
	withFields := func(from, to, fields int, value string) []byte {
		return students(from, to, ","+series(fields, "extra.f#"), func(int) string { return strings.Repeat(","+value, fields) })
	}
	t.try("a roster with 4.8 million values of those fields", 2, t.sendRoster("group=2010", withFields(0, 48_000, 100, "a")).expecting(413, "500000"))
	largest := withFields(0, 10_000, 50, letters(33))
	t.try("a roster with 500,000 of them in 16 MiB, as a dry run", 2, t.sendRoster("group=2010&dry_run=true", largest))
	t.try("that roster", 2, t.sendRoster("group=2010", largest))
	t.try("an export of its people", 2, get("/v1/users?format=csv", t.admin))

	graduation := post("/v1/cohorts/graduation", t.admin, `{"group":"2010","type":"undergraduate","exit_time":"2099-07-01"}`).expecting(200, "")
	remove := func(path string, status int) request {
		return request{method: "DELETE", path: path, token: t.admin, status: status}
	}
	t.try("the graduation of those 10,000", 4, graduation)
	t.try("undoing it", 4, remove("/v1/cohorts/graduation?group=2010&type=undergraduate", 200))
	t.try("clearing a field of theirs", 4, remove("/v1/user_fields/"+t.list(get("/v1/user_fields?key=f0", t.admin))[0].ID.String()+"/values", 204))
	t.try("the preview of a change to them all", 4, onPage("/users?group=2010", t.admin, "do=disable&ticked_id=all", 200))

	t.call(t.sendRoster("group=2010", students(10_000, 20_000, ",email", func(n int) string { return fmt.Sprintf(",s%d@example.edu", n) })))
	t.try("the graduation of 20,000", 4, graduation.expecting(413, "10000"))
	t.mailWaits()
	t.try("invitations for 20,000, half of them by mail", 2, post("/v1/invitations?format=xlsx", t.admin, `{"group":"2010","type":"undergraduate","mail":true}`))
}
