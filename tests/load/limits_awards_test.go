package load

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

// honorInput is an open honor for the first cohort, with more attributes, each after a comma.
func honorInput(form, more string) string {
	return fmt.Sprintf(`{"name":"h","year":"2026","form_id":%s,"start_time":1,"end_time":99999999999,
		"group_quota":[{"group":"2010","type":"undergraduate","quota":1}]%s}`, form, more)
}

func (t *trials) newHonor(form, more string) string {
	return t.create("/v1/honors", "%s", honorInput(form, more))
}

func tryHonors(t *trials) {
	tokens := t.signedIn(202)
	applicant, reviewers := tokens[0], tokens[1:]
	reviewerIDs := func(n int) string {
		return strings.Trim(strings.ReplaceAll(fmt.Sprint(t.users[1:1+n]), " ", ","), "[]")
	}
	form := t.create("/v1/forms", `{"type":"apply","fields":[]}`)
	honor := func(format string, args ...any) request {
		return post("/v1/honors", t.admin, "%s", honorInput(form, fmt.Sprintf(format, args...)))
	}
	const cohort, criterion = `{"group":"#","type":"graduate","quota":1}`, `{"key":"k#"}`
	t.bound("cohorts of an honor", 200, func(n int) request { return honor(`,"group_quota":[%s]`, series(n, cohort)) })
	t.bound("reviewers", 200, func(n int) request { return honor(`,"reviewer_ids":[%s]`, reviewerIDs(n)) })
	t.bound("criteria", 30, func(n int) request { return honor(`,"criteria":[%s]`, series(n, criterion)) })
	t.bound("seats", 1_000_000, func(n int) request { return honor(`,"quota":%d`, n) })

	judged := t.newHonor(form, fmt.Sprintf(`,"aggregate":"normalized","reviewer_ids":[%s],"criteria":[%s]`, reviewerIDs(200), series(30, criterion)))
	application := t.call(post("/v1/users/me/honors", applicant, `{"honor_id":%s,"fill_content":{}}`, judged)).ID.String()
	t.many("200 reviews of one application, of 30 scores and the longest comment", 4, 200, func(n int) request {
		return put("/v1/applications/"+application+"/review", reviewers[n], `{"scores":{%s},"comment":%q}`, series(30, `"k#":#`), han(10_000))
	})
	t.try("its ranking", 4, get("/v1/honors/"+judged+"/ranking", t.admin).expecting(200, `"reviews":200`))
	t.try("its page", 4, page("/honors/"+judged+"/applications/"+application, t.admin))
	t.try("its audit entries, as a page", 4, page("/audit", t.admin))
	t.try("a score of 1,000,000 set by hand", 1, put(fmt.Sprintf("/v1/users/%s/honors/%s", t.users[0], judged), t.admin, `{"score":1000000}`))
	t.try("a score of 1,000,001", 1, put(fmt.Sprintf("/v1/users/%s/honors/%s", t.users[0], judged), t.admin, `{"score":1000001}`).expecting(400, "1000000"))

	thanks := t.create("/v1/forms", `{"type":"thanks","fields":[]}`)
	fund := func(attribute, list string) request {
		return post("/v1/scholars", t.admin, `{"name":"s","year":"2026","form_id":%s,%q:[%s]}`, thanks, attribute, list)
	}
	var honors, rivals []string
	for range 201 {
		honors, rivals = append(honors, t.newHonor(form, "")), append(rivals, t.call(fund("exclusive_with", "")).ID.String())
	}
	t.bound("cohorts of a scholarship", 200, func(n int) request { return fund("group_quota", series(n, cohort)) })
	t.bound("required honors", 200, func(n int) request { return fund("requires_honor_ids", strings.Join(honors[:n], ",")) })
	t.bound("exclusions", 200, func(n int) request { return fund("exclusive_with", strings.Join(rivals[:n], ",")) })
}

// swollenWorkbook has one row, repeated until the sheet is of that size unpacked.
func swollenWorkbook(b *testing.B, row string, size int) []byte {
	empty, err := excelize.NewFile().WriteToBuffer()
	require.NoError(b, err)
	parts, err := zip.NewReader(bytes.NewReader(empty.Bytes()), int64(empty.Len()))
	require.NoError(b, err)
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range parts.File {
		if !strings.HasSuffix(part.Name, "sheet1.xml") {
			require.NoError(b, archive.Copy(part))
			continue
		}
		entry, err := archive.Create(part.Name)
		require.NoError(b, err)
		_, err = io.WriteString(entry, "<worksheet><sheetData>"+strings.Repeat(row, size/len(row))+"</sheetData></worksheet>")
		require.NoError(b, err)
	}
	require.NoError(b, archive.Close())
	return out.Bytes()
}

func trySpreadsheets(t *trials) {
	send := func(file []byte) request {
		return upload(t.B, "/v1/users/imports", t.admin, "roster", file).expecting(200, "")
	}
	const header = "student_id,name,type"
	t.try("a roster of 50,000 rows", 4, send(roster(t.B, "xlsx", 50_000)))
	t.try("a roster of 50,001 rows", 4, send(roster(t.B, "csv", 50_001)).expecting(413, "50000"))
	t.try("a roster over 32 MiB", 4, send(bytes.Repeat([]byte("\n"), 32<<20+1)).expecting(413, "32 MiB"))
	t.try("a CSV of 16 million cells", 4, send(bytes.Repeat([]byte(series(500, "1")+"\n"), 32_000)).expecting(413, ""))
	widest := []byte(header + strings.Repeat(",-", 497))
	for n := range 9999 {
		widest = fmt.Append(widest, "\nstaff", n, ",n,staff", strings.Repeat(",1", 497))
	}
	t.try("a roster of 500 columns and 5 million cells", 4, send(widest))
	t.try("a roster of 501 columns", 4, send([]byte(header+strings.Repeat(",-", 498))).expecting(413, ""))
	t.try("a header in row 20", 4, send([]byte(strings.Repeat("title\n", 19)+header)))
	t.try("a header in row 21", 4, send([]byte(strings.Repeat("title\n", 20)+header)).expecting(400, "header"))
	wide := "<row>" + strings.Repeat("<c><v>1</v></c>", 500) + "</row>"
	t.try("a workbook of 127 MiB unpacked", 4, send(swollenWorkbook(t.B, wide, 127<<20)).expecting(413, ""))
	t.try("a workbook of 129 MiB unpacked", 4, send(swollenWorkbook(t.B, wide, 129<<20)).expecting(413, ""))

	// With the first roster's, these make 200,000 students.
	t.many("three more rosters of 50,000 rows", 3, 3, func(n int) request {
		file := bytes.ReplaceAll(roster(t.B, "csv", 50_000), []byte("\n2016"), fmt.Append(nil, "\n", 2017+n))
		return send(bytes.ReplaceAll(file, []byte("@"), fmt.Append(nil, "@", n)))
	})
	t.try("an export of 200,000 rows as XLSX", 4, get("/v1/users?type=undergraduate&format=xlsx", t.admin))
	t.try("an export of 200,000 rows as CSV", 4, get("/v1/users?type=undergraduate&format=csv", t.admin))
	t.try("an export of more rows", 4, get("/v1/users?format=xlsx", t.admin).expecting(413, "200000"))
}
