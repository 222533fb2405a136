package tests

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"laurel/internal/sheettest"
	"laurel/tests/internal/rig"
)

func workbook(rows ...[]any) []byte {
	return sheettest.XLSX(sheettest.Sheet{Name: "Sheet1", Rows: rows})
}

func TestRostersAsPeopleSaveThem(t *testing.T) {
	s := start(t)
	encoded := func(e encoding.Encoding, text string) []byte {
		out, err := e.NewEncoder().String(text)
		require.NoError(t, err)
		return []byte(out)
	}
	const counts = "?fields=created,updated,unchanged,warnings"
	const clean = "student_id,name,group,type,gpa\n2016011067,王芃,2016,undergraduate,93.5\n2016011068,Müller,2016,graduate,\n"
	const chinese = "学号,姓名,年级,类型,绩点\r\n2016011067,王芃,2016级,本科生,93.5\r\n2016011068,Müller,2016,研究生,\r\n"
	preview := s.Admin.Post("/users/imports?dry_run=true", clean).Is(200)
	require.Equal(t, []int64{2, 3}, preview.Ints("changes", "row"))
	require.Equal(t, 1, s.Admin.Get("/users").Len())
	require.Equal(t, []string{"2016011067", "王芃", "2016", "undergraduate", "93.5"}, preview.Strings("changes.0.changes", "to"))
	require.JSONEq(t, `{"created":2,"updated":0,"unchanged":0,"warnings":[]}`, string(s.Admin.Post("/users/imports"+counts, clean).Body))

	for name, file := range map[string][]byte{
		"byte-order mark":      []byte("\ufeff" + clean),
		"GBK":                  encoded(simplifiedchinese.GB18030, chinese),
		"UTF-16 with tabs":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(chinese, ",", "\t")),
		"UTF-16, unmarked":     encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":         encoded(charmap.Windows1252, "Student ID;GPA;Name\r2016011067;93,5;\r2016011068;;Müller\r"),
		"a title, empty rows":  []byte("2016 级名单, 教务处\n\n" + strings.ReplaceAll(chinese, "\r\n", "\r\n,,,,\r\n\r\n")),
		"another order, wide":  []byte("sep=;\nＧＰＡ (百分制); 学号 Student ID\n９３．５; ２０１６０１１０６７\n;=\"2016011068\"\n"),
		"numeric cells":        workbook([]any{"名单"}, nil, []any{"学号", "年级", "绩点"}, []any{2016011067, 2016, 93.5}, []any{2016011068.0}),
		"two sheets in a row":  []byte("学号,姓名\n2016011067,王芃\n学号,姓名\n2016011068,Müller\n"),
		"ids made into floats": []byte("student_id\n2016011067.0\n2016011068.0"),
	} {
		assert.JSONEq(t, `{"created":0,"updated":0,"unchanged":2,"warnings":[]}`, string(s.Admin.Post("/users/imports"+counts, rig.File{Name: "roster", Content: file}).Body), name)
	}

	graded := s.Admin.Post("/users/imports?columns=-,student_id,gpa", "1,2016011068,88\n2,2016011067,\n").Is(200)
	require.Subset(t, graded.Object(""), J{"updated": 1.0, "unchanged": 1.0})
	extra := s.Admin.Post("/users/imports?group=2017&type=undergraduate", "学号,姓名,permissions\n7,新生,user\n").Is(200)
	require.Contains(t, extra.String("warnings.0"), "permissions")
	require.Equal(t, []string{"login"}, s.Admin.Get("/users?group=2017").Strings("0.permissions", ""))
}

func TestWhatASpreadsheetsSettingsDoToARoster(t *testing.T) {
	s := start(t)
	id := s.User(J{"student_id": "7"})
	for from1904, days := range map[bool]int{false: 35868, true: 34406} {
		book, err := excelize.OpenReader(bytes.NewReader(workbook([]any{"学号", "生日"}, []any{7, days})))
		require.NoError(t, err)
		require.NoError(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		saved, err := book.WriteToBuffer()
		require.NoError(t, err)
		s.Admin.Post("/users/imports", saved.Bytes()).Is(200)
		require.Equal(t, "1998-03-14", s.Admin.Get(path("users", id)).String("birthday"))
	}
	require.Equal(t, "101", s.Admin.Put(path("users", id), J{"birthday": "1899-01-02", "enroll_time": "1920-09-01", "department": 101}).String("department"))
	require.Zero(t, s.Admin.Post("/users/imports", s.Admin.Get("/users?format=xlsx").Body).Is(200).Int("updated"))
	s.Admin.Post("/users/imports", "student_id;year_rank\n7;1.000\n").Is(400).Blames("year_rank")
	grouped := s.Admin.Post("/users/imports?dry_run=true&type=staff", "student_id;name\n2.016.011.067;a\n2.016.011.068;b\n").Is(200)
	require.Len(t, grouped.Strings("warnings", ""), 1)
	require.Contains(t, grouped.String("warnings.0"), "2.016.011.067")
}

// zippedZeros is a ZIP whose one file holds that many MiB of zeros. It packs one MiB and repeats that.
func zippedZeros(t *testing.T, name string, mebibytes int) []byte {
	var block, packed bytes.Buffer
	packer, err := flate.NewWriter(&block, flate.BestSpeed)
	require.NoError(t, err)
	content := make([]byte, 1<<20)
	_, err = packer.Write(content)
	require.NoError(t, errors.Join(err, packer.Flush()))
	stream := append(bytes.Repeat(block.Bytes(), mebibytes), 1, 0, 0, 0xff, 0xff) // an empty last block

	header := &zip.FileHeader{Name: name, Method: zip.Deflate, CompressedSize64: uint64(len(stream)), UncompressedSize64: uint64(mebibytes) << 20}
	for range mebibytes {
		header.CRC32 = crc32.Update(header.CRC32, crc32.IEEETable, content)
	}
	archive := zip.NewWriter(&packed)
	part, err := archive.CreateRaw(header)
	require.NoError(t, err)
	_, err = part.Write(stream)
	require.NoError(t, errors.Join(err, archive.Close()))
	return packed.Bytes()
}

func TestOneBadRowRefusesTheRoster(t *testing.T) {
	s := start(t)
	s.User(J{"student_id": "1", "email": "taken@example.edu"})
	const header = "student_id,name,group,type,gpa,email\n"
	refusal := s.Admin.Post("/users/imports", header+"2,fine,2016,graduate\n2.01601E+09,a,2016,graduate\n\n2,twice,2016,graduate\n"+
		"3,,2016,graduate,A+\n4,b,2016,graduate,,Taken@example.edu\n5,c,2016,graduate,93,5,x@example.edu\n").Is(400).Says("lost digits")
	require.Equal(t, []int64{3, 5, 6, 6, 7, 8}, refusal.Ints("errors", "row"))
	require.Equal(t, []string{"student_id", "student_id", "gpa", "name", "email", "file"}, refusal.Strings("errors", "attribute"))

	clerk := s.Staff("user")
	for cause, file := range map[string][]byte{
		"lost digits":       workbook([]any{"学号"}, []any{110101199003070011.0}),
		"No header row":     []byte("2,fine\n"),
		"Two columns":       []byte("学号,姓名,name\n"),
		"empty":             []byte("\r\n"),
		"Line 2 is not":     []byte("学号,姓名\n1,张\xff三\n"),
		"damaged":           workbook([]any{"学号"})[:900],
		"cut short":         []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
		"not a spreadsheet": []byte("%PDF-1.7"),
		"50000 rows":        []byte("学号\n" + strings.Repeat("1\n", 50_001)),
		"once unpacked":     zippedZeros(t, "xl/workbook.xml", 129),
		"more than you do":  []byte("学号,姓名\nadmin,mine\n"),
	} {
		refused := clerk.Post("/users/imports", file).Says(cause)
		assert.Equal(t, 4, refused.Status/100, cause)
	}
	require.Equal(t, 1, s.Admin.Get("/users?type=undergraduate&type=graduate").Len())
}

func TestExportsKeepTextAsTextAndImportUnchanged(t *testing.T) {
	s := start(t)
	student := s.Student(J{
		"student_id": "0012345", "name": "=1+1", "nickname": "'@x", "phone": "+86 138 0000 0000", "gpa": 93.3, "birthday": "1998-11-01", "bio": "a,\"b\"\nc",
	})
	clerk := s.Staff("user", "export")
	for _, exported := range []*rig.Response{
		clerk.Get("/users?format=csv&per_page=1"), clerk.With("Accept", "application/vnd.cngc.v1.excel").Get("/users"), clerk.With("Accept", "text/csv").Get("/users"),
	} {
		require.Subset(t, clerk.Post("/users/imports", exported.Is(200).Body).Is(200).Object(""), J{"created": 0.0, "updated": 0.0, "unchanged": 3.0})
	}

	form := s.Form("apply", J{"type": 5, "description": "电话"}, J{"type": 11, "description": "日期"}, J{"type": 2, "description": "后来删去"})
	honor := s.Honor(form)
	student.Apply(honor, form, "=555 555 5555", "2018-02-22", 7).Is(201)
	fields := s.Admin.Get(path("forms", form.ID)).Get("fields").([]any)
	newer := rig.FormOf(s.Admin.Put(path("forms", form.ID), J{"fields": append(fields[:2:2], J{"type": 5, "description": "后来添上"})}))
	s.Student(J{"student_id": "9"}).Apply(honor, newer, nil, nil, "new").Is(201)
	list := path("honors", honor, "applications?fields=student_id,fill_content&format=")
	require.Equal(t, "\ufeffstudent_id,电话,日期,后来添上,后来删去\r\n0012345,'=555 555 5555,2018-02-22,,7\r\n9,,,new,\r\n", string(s.Admin.Get(list+"csv").Body))

	book, err := excelize.OpenReader(bytes.NewReader(s.Admin.Get(list + "xlsx").Is(200).Body))
	require.NoError(t, err)
	stored, err := book.GetRows("applications", excelize.Options{RawCellValue: true})
	require.NoError(t, err)
	require.Equal(t, []string{"0012345", "=555 555 5555", "43153", "", "7"}, stored[1], "the date is a serial number")
	formula, err := book.GetCellFormula("applications", "B2")
	require.NoError(t, err)
	require.Empty(t, formula)
	panes, err := book.GetPanes("applications")
	require.NoError(t, err)
	require.True(t, panes.Freeze)
}
