package export

import (
	"fmt"
	"reflect"
	"slices"

	"laurel/adapters/internal/attribute"
	"laurel/core/formula"
	"laurel/core/honors"
	"laurel/core/reports"
)

// figure is one number of a score's breakdown, which an export gives a column of its own.
type figure struct {
	name  string
	value *float64
}

// figuresOf lays out the lists of a breakdown, by their types.
var figuresOf = map[reflect.Type]func(reflect.Value) []figure{
	reflect.TypeFor[*[]formula.PartScore](): eachOf(func(part formula.PartScore) []figure {
		return []figure{{part.Source + ".value", part.Value}, {part.Source + ".points", part.Points}}
	}),
	reflect.TypeFor[*[]formula.TieValue](): eachOf(func(tie formula.TieValue) []figure { return []figure{{tie.Source, tie.Value}} }),
	reflect.TypeFor[*[]honors.RoundScore](): eachOf(func(round honors.RoundScore) []figure {
		return []figure{{fmt.Sprint(round.Number, ".score_before"), round.Before}, {fmt.Sprint(round.Number, ".result"), round.Result}}
	}),
}

func eachOf[T any](layOut func(T) []figure) func(reflect.Value) []figure {
	return func(list reflect.Value) (figures []figure) {
		if !list.IsNil() {
			for _, item := range *list.Interface().(*[]T) {
				figures = append(figures, layOut(item)...)
			}
		}
		return figures
	}
}

// addFigureColumns adds a column for each figure that some row has in an attribute.
func addFigureColumns(table *reports.Table, rows reflect.Value, a attribute.Attribute) {
	first, byRow := len(table.Header), make([][]figure, rows.Len())
	for i := range byRow {
		byRow[i] = figuresOf[a.Type](rows.Index(i).FieldByIndex(a.Index))
		for _, f := range byRow[i] {
			if name := a.Name + "." + f.name; !slices.Contains(table.Header[first:], name) {
				table.Header = append(table.Header, name)
			}
		}
	}
	for i, figures := range byRow {
		cells := make([]any, len(table.Header)-first)
		for _, f := range figures {
			if f.value != nil {
				cells[slices.Index(table.Header[first:], a.Name+"."+f.name)] = *f.value
			}
		}
		table.Rows[i] = append(table.Rows[i], cells...)
	}
}
