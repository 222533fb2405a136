package web

import (
	"cmp"
	"fmt"
	"strings"

	"laurel/core/forms"
)

// maxRadios is as many options as are easier to see at once than in a list.
const maxRadios = 8

// questions adds a control for each field of a form. It shows the stored
// answers, and returns those that the controls hold now.
func questions(f *fields, asked []forms.Field, stored forms.Answers) forms.Answers {
	answers := forms.Answers{}
	for i, field := range asked {
		k := question(f, field, cmp.Or(field.Description, f.c.t("Question %d", "第 %d 题", i+1)), stored, answers)
		k.Required, k.Wide = field.Required && field.Type.TakesAnswer(), true
	}
	return answers
}

func question(f *fields, field forms.Field, label string, stored, answers forms.Answers) *control {
	name := fmt.Sprint("fill_content.", field.ID)
	switch field.Type {
	case forms.Note:
		return f.add(&control{Kind: "note", Label: field.Description})
	case forms.Attachment:
		// Without its file, as in a preview, only the label shows.
		return f.add(&control{Kind: "download", Label: field.Description, File: f.file(field.Content.FileID.Int())})
	case forms.Upload:
		k := uploadQuestion(f, field, name, label, stored.FileIDs(field), answers)
		if field.MaxLen > 0 {
			k.MaxBytes = min(k.MaxBytes, field.MaxLen)
		}
		return k
	case forms.Choices:
		chosen := stored.Choices(field)
		k := choices(f, name, label, &chosen, plainOptions(field.Options()))
		forms.Set(answers, field, chosen)
		return k
	case forms.Table:
		cells := stored.Rows(field)
		k := tableQuestion(f, name, label, field.Content.Columns, &cells)
		forms.Set(answers, field, cells)
		return k
	default:
		value := stored.Text(field)
		k := text(f, name, label, &value)
		forms.Set(answers, field, value)
		fitQuestion(f.c, k, field)
		return k
	}
}

func uploadQuestion(f *fields, field forms.Field, name, label string, ids []int64, answers forms.Answers) *control {
	if field.TakesSeveralFiles() {
		k := uploads(f, name, label, &ids, field.MaxFiles)
		if len(ids) > 0 {
			forms.SetFiles(answers, field, ids)
		}
		return k
	}
	id := cmp.Or(ids...)
	k := upload(f, name, label, &id).hint(f.c.t("One file. To hand in several, join them into one PDF or ZIP.", "限一个文件。如有多份材料，请合并为一个 PDF 或 ZIP。"))
	if id != 0 {
		forms.Set(answers, field, id)
	}
	return k
}

// fitQuestion fits a text control to a field whose answer is one value.
func fitQuestion(c *call, k *control, field forms.Field) {
	switch field.Type {
	case forms.Number:
		k.InputMode = "decimal"
		var bounds []string
		if field.MinValue != nil {
			bounds = append(bounds, c.t("At least %v.", "不小于 %v。", *field.MinValue))
		}
		if field.MaxValue != nil {
			bounds = append(bounds, c.t("At most %v.", "不大于 %v。", *field.MaxValue))
		}
		k.Hint = strings.Join(bounds, " ")
	case forms.Email:
		k.as("email").completes("email")
	case forms.Phone:
		k.as("tel").completes("tel")
	case forms.Date:
		k.as("date")
	case forms.Choice:
		// A radio button cannot be unchosen, so an optional question gets a list.
		k.as("radios").Options = plainOptions(field.Options())
		if len(k.Options) > maxRadios || !field.Required {
			k.as("select").Options = orNone(c.t("Choose…", "请选择…"), k.Options)
		}
	case forms.Lines:
		k.as("textarea")
		fallthrough
	default:
		k.MinLength, k.MaxLength = field.MinLen, field.MaxLen
	}
}

func tableQuestion(f *fields, name, label string, columns []string, cells *[][]string) *control {
	if len(*cells) == 0 {
		*cells = [][]string{nil}
	}
	return rows(f, name, label, f.c.t("Add a row", "添加一行"), cells, func(f *fields, row *[]string) {
		*row = append(*row, make([]string, len(columns))...)[:len(columns)]
		for i, column := range columns {
			text(f, fmt.Sprint(i), column, &(*row)[i]).as("cell")
		}
	})
}

// answerView is one answer as it is read, for the template "answers".
type answerView struct {
	Question string
	Text     string
	Choices  []string
	Columns  []string
	Rows     [][]string
	Files    []shownFile
}

// answersOf lays out a fill against the version of the form that it answers.
func answersOf(c *call, fill forms.Fill) ([]answerView, error) {
	form, err := c.Forms.Form(c.ctx, c.actor, fill.FormID, fill.FormVersion)
	if err != nil {
		return nil, err
	}
	return layOutAnswers(c, form.Fields, fill.Answers)
}

func layOutAnswers(c *call, asked []forms.Field, answers forms.Answers) (views []answerView, err error) {
	for i, field := range asked {
		view := answerView{Question: cmp.Or(field.Description, c.t("Question %d", "第 %d 题", i+1))}
		switch field.Type {
		case forms.Note, forms.Attachment:
			continue
		case forms.Choices:
			view.Choices = answers.Choices(field)
		case forms.Table:
			view.Columns, view.Rows = field.Content.Columns, answers.Rows(field)
		case forms.Upload:
			if view.Files, err = shownFiles(c, answers.FileIDs(field)); err != nil {
				return nil, err
			}
		default:
			view.Text = answers.Text(field)
		}
		views = append(views, view)
	}
	return views, nil
}
