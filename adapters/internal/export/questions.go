package export

import (
	"laurel/core/files"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/reports"
)

// answers is the attribute of a dossier that the questions' columns replace.
const answers = "fill_content"

func editionsOf(dossiers []honors.Dossier) []forms.Edition {
	editions := make([]forms.Edition, len(dossiers))
	for i, d := range dossiers {
		editions[i] = d.Edition()
	}
	return editions
}

// addQuestions adds a column for each question of any version that the dossiers answer.
func addQuestions(table *reports.Table, dossiers []honors.Dossier, versions map[forms.Edition]forms.Form) {
	for _, question := range forms.Questions(versions) {
		table.Header = append(table.Header, question.Label())
		for i, d := range dossiers {
			uploads := map[int64]files.File{}
			for _, file := range d.Files {
				uploads[file.ID] = file
			}
			var cell any
			if field, asked := versions[d.Edition()].Field(question.ID); asked {
				cell = d.Answers.Cell(field, uploads)
			}
			table.Rows[i] = append(table.Rows[i], cell)
		}
	}
}
