package forms

import "laurel/ports/printout"

// Printed lists the fields that the paper answers, but for those that were marked
// unprinted then, or are now.
func (p Paper) Printed() []Field {
	var printed []Field
	for _, field := range p.Form.Fields {
		if latest, _ := p.Latest.Field(field.ID); !field.Unprinted && !latest.Unprinted && p.Answers.Display(field, p.Uploads) != "" {
			printed = append(printed, field)
		}
	}
	return printed
}

// Table returns the answer to a table with its headings, and nil for any other field.
func (a Answers) Table(field Field) *printout.Table {
	if field.Type != Table {
		return nil
	}
	table := &printout.Table{Rows: a.Rows(field)}
	for _, heading := range field.Content.Columns {
		table.Columns = append(table.Columns, printout.Column{Heading: heading})
	}
	return table
}
