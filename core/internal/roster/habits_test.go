package roster

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"

	"laurel/adapters/sheets"
	"laurel/internal/sheettest"
	"laurel/ports"
)

// person is a made-up student's values by attribute.
type person map[string]string

// registrar dresses a clean roster in a random mix of the habits that offices have.
type registrar struct {
	*rand.Rand
	format sheettest.Format
	// columns are attributes, and "serial" and "dorm", which are none.
	columns []string
	// spoiled is set once a value has been destroyed, so that only a refusal is right.
	spoiled bool
	sheet   sheettest.Sheet
}

var headersOf = map[string][]string{
	"student_id": {"学号", "*学号", "學號", "Student ID", "学号 Student ID", "SIS User ID", "学\u3000号"},
	"name":       {"姓名", "姓名(必填)", "姓\u3000名", "Name", "学生姓名"},
	"class":      {"班级", "行政班", "班級", "Class"},
	"gpa":        {"绩点", "平均学分绩点", "GPA"},
	"class_rank": {"班级排名", "班級排名", "Class rank"},
	"email":      {"邮箱", "E-mail"},
	"birthday":   {"出生日期", "Date of birth"},
	"type":       {"类型", "培养层次", "Type"},
	"serial":     {"序号", "No."},
	"dorm":       {"宿舍", "Room"},
}

func pick[T any](r *registrar, from ...T) T { return from[r.IntN(len(from))] }

func (r *registrar) sometimes() bool { return r.IntN(3) == 0 }

func (r *registrar) people() []person {
	r.columns = slices.DeleteFunc([]string{"class", "gpa", "class_rank", "email", "birthday", "type", "dorm"}, func(string) bool { return r.sometimes() })
	r.columns = append([]string{"student_id", "name"}, r.columns...)
	if r.sometimes() {
		r.Shuffle(len(r.columns), func(i, j int) { r.columns[i], r.columns[j] = r.columns[j], r.columns[i] })
	}
	if r.sometimes() {
		r.columns = slices.Insert(r.columns, 0, "serial")
	}
	ids, people := pick(r, "20310001%02d", "00%d", "T-%d", "%d", "交换生%d"), make([]person, 2+r.IntN(6))
	for n := range people {
		people[n] = person{
			"student_id": fmt.Sprintf(ids, n+1), "name": pick(r, "柳青禾", "林望舒", "王知夏", "何小川", "Ada Quill", "Max"), "class": fmt.Sprint("E3", n/3), "type": "graduate",
			"gpa": pick(r, "3.8", "91", ""), "class_rank": pick(r, "3", "12", ""), "email": pick(r, fmt.Sprint("s", n, "@example.edu"), ""), "birthday": pick(r, "2005-03-07", ""),
		}
	}
	return people
}

func (r *registrar) cell(attribute, value string, n int) any {
	var number float64
	_, notNumber := fmt.Sscan(value, &number)
	switch {
	case attribute == "serial":
		return n + 1
	case attribute == "dorm":
		return "紫荆 3 号楼"
	case value == "":
		return pick[any](r, nil, "-", "/", "无")
	case r.IntN(150) == 0:
		r.spoiled = true
		return destroyed(attribute)
	case attribute == "student_id" && r.sometimes():
		return pick(r, "\u202d"+value+"\u202c", "\u200b"+value, value+"\u00a0", "\t"+value)
	case attribute == "class_rank":
		return pick[any](r, number, value+"/120", "第"+value+"名")
	case attribute == "birthday":
		return pick[any](r, value, 20050307, "20050307", time.Date(2005, 3, 7, 0, 0, 0, 0, time.UTC))
	case attribute == "type":
		return pick(r, value, "研究生", "碩士")
	case attribute == "gpa":
		return pick[any](r, value, number)
	case notNumber == nil && fmt.Sprint(int(number)) == value:
		return pick[any](r, value, int(number))
	}
	return value
}

// destroyed returns what a spreadsheet leaves of a value.
func destroyed(attribute string) any {
	switch attribute {
	case "gpa":
		return sheettest.Formula{}
	case "class_rank":
		return time.Date(2026, 3, 28, 0, 0, 0, 0, time.UTC)
	}
	return sheettest.Failure{}
}

// add appends a row, filled up to the sheet's width, and returns its number.
func (r *registrar) add(cells ...any) int {
	r.sheet.Rows = append(r.sheet.Rows, append(cells, make([]any, max(0, len(r.columns)-len(cells)))...))
	return len(r.sheet.Rows)
}

func (r *registrar) merge(top, bottom, left, right int) {
	r.sheet.Merges = append(r.sheet.Merges, ports.Merge{Top: top, Bottom: bottom, Left: left, Right: right})
}

// line adds one cell that stands for a whole row.
func (r *registrar) line(text string) {
	if row := r.add(text); r.sometimes() {
		r.merge(row, row, 0, len(r.columns)-1)
	}
}

// under adds a row with cells under some attributes.
func (r *registrar) under(cells map[string]any) {
	row := make([]any, len(r.columns))
	for i, attribute := range r.columns {
		row[i] = cells[attribute]
	}
	r.add(row...)
}

// header returns a function that adds the same header again, of one row or two.
func (r *registrar) header() func() {
	titles := make([]any, len(r.columns))
	for i, attribute := range r.columns {
		titles[i] = pick(r, headersOf[attribute]...)
	}
	if !r.sometimes() || len(titles) < 3 {
		return func() { r.add(slices.Clone(titles)...) }
	}
	first := r.IntN(len(titles) - 1)
	last, group := first+1+r.IntN(len(titles)-first-1), pick(r, "基本信息", "学业情况", "Details")
	return func() {
		upper, lower := slices.Clone(titles), make([]any, len(titles))
		for i := first; i <= last; i++ {
			upper[i], lower[i] = nil, titles[i]
		}
		upper[first] = group
		top := r.add(upper...)
		r.add(lower...)
		r.merge(top, top, first, last)
		for i := range titles {
			if lower[i] == nil {
				r.merge(top, top+1, i, i)
			}
		}
	}
}

func (r *registrar) dress(name string, people []person) sheettest.Sheet {
	r.sheet = sheettest.Sheet{Name: name}
	for r.sometimes() && len(r.sheet.Rows) < 4 {
		r.line(pick(r, "电子系 2024 级学生名单", "Roster, autumn 2026", "填报单位：电子系", "成绩排名", ""))
	}
	header := r.header()
	if header(); r.sometimes() {
		r.under(pick(r, map[string]any{"student_id": "必填，十位数字", "name": "必填", "class": "选填"}, map[string]any{"student_id": "10 digits", "name": "Required"},
			map[string]any{"student_id": "例：2031000000", "name": "张三", "gpa": 3.5}))
	}
	for class := range slices.Chunk(people, 3) {
		r.addClass(class)
		if r.sometimes() {
			r.under(map[string]any{"student_id": pick(r, "小计", "Subtotal"), "name": fmt.Sprint(len(class), pick(r, "人", " students"))})
		}
		if r.IntN(6) == 0 {
			header()
		}
	}
	if r.sometimes() {
		r.add(pick(r, "合计", "总 计", "Total"), pick[any](r, nil, len(people), fmt.Sprint("共", len(people), "人")))
	}
	if r.sometimes() {
		r.add(pick(r, "制表人：", "审核人", "Prepared by:"), pick(r, "王芳", "J. Doe"))
	}
	if r.sometimes() {
		r.line(pick(r, "院系盖章：    年  月  日", "注：成绩截至九月。", "Signature: ________", "2026年9月1日"))
	}
	return r.sheet
}

func (r *registrar) addClass(class []person) {
	// CSV cannot say that cells were merged.
	mergedAt := slices.Index(r.columns, "class")
	if r.format.Name == "csv" || len(class) == 1 || class[0]["class"] != class[len(class)-1]["class"] || !r.sometimes() {
		mergedAt = -1
	}
	for n, p := range class {
		row := make([]any, len(r.columns))
		for i, attribute := range r.columns {
			if i != mergedAt || n == 0 {
				row[i] = r.cell(attribute, p[attribute], n)
			}
		}
		number := r.add(row...)
		if mergedAt >= 0 && n == 0 {
			r.merge(number, number+len(class)-1, mergedAt, mergedAt)
		}
		if r.IntN(10) == 0 {
			r.sheet.HiddenRows = append(r.sheet.HiddenRows, number)
		}
	}
}

func (r *registrar) file(people []person) (file []byte, book []sheettest.Sheet, options Options) {
	book = []sheettest.Sheet{r.dress("名单", people)}
	if r.format.Typed && r.sometimes() {
		r.spoiled, options.Sheet = false, AllSheets
		book = []sheettest.Sheet{r.dress("一班", people[:1]), r.dress("二班", people[1:])}
	}
	if r.format.Typed && r.sometimes() {
		book = slices.Insert(book, 0, sheettest.Sheet{Name: "Sheet1", Rows: [][]any{{"填表须知"}, {"学号", "十位数字"}, {"姓名", "与身份证一致"}}})
	}
	file = r.format.Write(book...)
	if !r.format.Typed {
		e := pick[encoding.Encoding](r, unicode.UTF8, unicode.UTF8BOM, simplifiedchinese.GB18030, traditionalchinese.Big5, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
		if encoded, err := e.NewEncoder().Bytes(file); err == nil {
			file = encoded
		}
	}
	return file, book, options
}

func TestADressedRosterGivesTheCleanResultOrARefusal(t *testing.T) {
	const seeds = 400
	sound, refused := 0, 0
	for seed := range uint64(seeds) {
		r := &registrar{Rand: rand.New(rand.NewPCG(seed, 16))}
		// XLSX is slow to write, and gets fewer turns.
		if r.format = pick(r, sheettest.Formats...); r.format.Name == "xlsx" && seed%4 != 0 {
			r.format = sheettest.Formats[0]
		}
		people := r.people()
		var clean []string
		for _, p := range people {
			var values []string
			for _, attribute := range r.columns {
				if p[attribute] != "" {
					values = append(values, attribute+"="+p[attribute])
				}
			}
			clean = append(clean, strings.Join(values, " "))
		}
		file, dressed, options := r.file(people)
		book, err := sheets.Sheets{}.ReadWorkbook(file, ports.ReadOptions{MaxRows: 100})
		var read *Roster
		if err == nil {
			read, err = Read(book, options)
		}
		got, refusal := outcome(read, err)
		if refusal == "" {
			require.Equal(t, clean, got, "seed %d, %s: %v", seed, r.format.Name, dressed)
		}
		if !r.spoiled {
			if sound++; refusal != "" {
				refused++
				t.Logf("seed %d, %s: %s: %v", seed, r.format.Name, refusal, dressed)
			}
		}
	}
	require.Greater(t, sound, seeds/2)
	require.Less(t, refused, sound/50, "refusing everything would pass too")
}
