package forms

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"laurel/core/fault"
	"laurel/core/internal/check"
	"laurel/core/scalar"
)

const (
	maxAnswerLength = 100_000
	maxTableRows    = 500
	// maxDigits is as many as every JSON reader keeps.
	maxDigits = 15
)

// reading checks one answer to one field.
type reading struct {
	field     Field
	attribute string
	// draft excuses an answer that is too short so far.
	draft    bool
	problems *fault.Problems
}

// answer returns the stored form of an answer, or nil if it is empty or wrong.
func (r reading) answer(raw json.RawMessage) json.RawMessage {
	if len(raw) == 0 || string(raw) == "null" {
		return nil
	}
	switch r.field.Type {
	case Note, Attachment:
		if string(raw) != `""` {
			r.invalid("this field takes no answer", "此字段无需填写")
		}
		return nil
	case Number:
		return r.number(raw)
	case Upload:
		if r.field.TakesSeveralFiles() {
			return r.fileIDs(raw)
		}
		return r.fileID(raw)
	case Choices:
		return r.choices(raw)
	case Table:
		return r.table(raw)
	default:
		return r.text(raw)
	}
}

func (r reading) invalid(en, zh string, args ...any) {
	r.problems.Invalid(r.attribute, en, zh, args...)
}

func (r reading) text(raw json.RawMessage) json.RawMessage {
	text, isString := stringOf(raw)
	if !isString {
		r.invalid("must be a string", "必须是字符串")
		return nil
	}
	before := len(*r.problems)
	switch r.field.Type {
	case Email:
		check.Email(r.problems, r.attribute, &text)
	case Phone:
		check.Phone(r.problems, r.attribute, &text)
	case Date:
		check.Date(r.problems, r.attribute, (*scalar.Date)(&text))
	case Lines:
		check.Prose(r.problems, r.attribute, &text, maxAnswerLength)
	case Choice:
		text = strings.TrimSpace(text)
		r.option(text)
	default:
		check.Line(r.problems, r.attribute, &text, maxAnswerLength)
	}
	if text == "" || len(*r.problems) > before {
		return nil
	}
	if r.field.Type != Date && r.field.Type != Choice {
		r.length(text)
	}
	return marshal(text)
}

func (r reading) length(text string) {
	switch length := int64(utf8.RuneCountInString(text)); {
	case r.field.MaxLen > 0 && length > r.field.MaxLen:
		r.invalid("has %d characters, and at most %d are allowed", "有 %d 个字符，最多允许 %d 个", length, r.field.MaxLen)
	case length < r.field.MinLen && !r.draft:
		r.invalid("has %d characters, and at least %d are needed", "只有 %d 个字符，至少需要 %d 个", length, r.field.MinLen)
	}
}

func (r reading) number(raw json.RawMessage) json.RawMessage {
	text, err := stringOrNumber(raw)
	if text = scalar.Plain(text); err == nil && text == "" {
		return nil
	}
	number, ok := scalar.ParseNumber(text)
	if !ok {
		r.invalid("must be a number, such as 93.5", "必须是数字，例如 93.5")
		return nil
	}
	if number <= -1e15 || number >= 1e15 {
		r.invalid("has more than %d digits, so it cannot be kept exactly as a number", "超过 %d 位，无法作为数字精确保存", maxDigits)
		return nil
	}
	if least := r.field.MinValue; least != nil && number < *least {
		r.invalid("must be at least %v", "不能小于 %v", *least)
	}
	if most := r.field.MaxValue; most != nil && number > *most {
		r.invalid("must be at most %v", "不能大于 %v", *most)
	}
	stored := marshal(number)
	r.length(string(stored))
	return stored
}

func (r reading) fileID(raw json.RawMessage) json.RawMessage {
	text, err := stringOrNumber(raw)
	if err == nil && text == "" {
		return nil
	}
	id := FileID(text).Int()
	if id <= 0 {
		r.invalid("must be the id of a file that you uploaded", "必须是您上传的文件的编号")
		return nil
	}
	return marshal(id)
}

// fileIDs also takes a lone id, which is how the field was answered while it took one file.
func (r reading) fileIDs(raw json.RawMessage) json.RawMessage {
	var given []json.RawMessage
	if json.Unmarshal(raw, &given) != nil {
		given = []json.RawMessage{raw}
	}
	if int64(len(given)) > r.field.MaxFiles {
		r.invalid("has %d files, and at most %d are allowed", "有 %d 个文件，最多允许 %d 个", len(given), r.field.MaxFiles)
		return nil
	}
	var ids []int64
	for _, one := range given {
		if id := decoded[int64](r.fileID(one)); id != 0 && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if len(ids) == 0 {
		return nil
	}
	return marshal(ids)
}

func (r reading) option(choice string) {
	if choice != "" && !slices.Contains(r.field.Options(), choice) {
		r.invalid("%q is not one of the options", "%q 不在可选项之中", fault.Excerpt(choice))
	}
}

func (r reading) choices(raw json.RawMessage) json.RawMessage {
	var given, chosen []string
	if json.Unmarshal(raw, &given) != nil {
		r.invalid("must be an array of strings", "必须是字符串数组")
		return nil
	}
	if !check.Count(r.problems, r.attribute, len(given), maxOptions) {
		return nil
	}
	for _, choice := range given {
		if choice = strings.TrimSpace(choice); choice != "" && !slices.Contains(chosen, choice) {
			r.option(choice)
			chosen = append(chosen, choice)
		}
	}
	if len(chosen) == 0 {
		return nil
	}
	return marshal(chosen)
}

// table drops the rows that were left blank.
func (r reading) table(raw json.RawMessage) json.RawMessage {
	var given, kept [][]string
	if json.Unmarshal(raw, &given) != nil {
		r.invalid("must be an array of rows, each an array of strings", "必须是由多行组成的数组，每行是字符串数组")
		return nil
	}
	if !check.Count(r.problems, r.attribute, len(given), maxTableRows) {
		return nil
	}
	for i, row := range given {
		if columns := len(r.field.Content.Columns); len(row) != columns {
			r.invalid("row %d has %d cells, and the table has %d columns", "第 %d 行有 %d 个单元格，而表格有 %d 列", i+1, len(row), columns)
			continue
		}
		for j := range row {
			check.Prose(r.problems, r.attribute, &row[j], check.MaxProse)
		}
		if strings.Join(row, "") != "" {
			kept = append(kept, row)
		}
	}
	if len(kept) == 0 {
		return nil
	}
	return marshal(kept)
}
