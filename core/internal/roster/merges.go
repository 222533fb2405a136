package roster

import (
	"cmp"
	"slices"

	"laurel/ports"
)

// merges finds the merged cells below a header, for rows that are asked about in order.
type merges struct {
	// across has each row's widest merge.
	across map[int]ports.Merge
	// down has each column's merges over several rows, from the top.
	down map[int][]ports.Merge
	rows []Row
}

func newMerges(all []ports.Merge, rows []Row) *merges {
	m := &merges{across: map[int]ports.Merge{}, down: map[int][]ports.Merge{}, rows: rows}
	for _, merge := range all {
		if len(rows) == 0 || merge.Top < rows[0].Number {
			continue
		}
		if widest := m.across[merge.Top]; merge.Right-merge.Left > widest.Right-widest.Left {
			m.across[merge.Top] = merge
		}
		if merge.Bottom > merge.Top {
			m.down[merge.Left] = append(m.down[merge.Left], merge)
		}
	}
	for _, column := range m.down {
		slices.SortFunc(column, func(a, b ports.Merge) int { return cmp.Compare(a.Top, b.Top) })
	}
	return m
}

// cell returns what a row shows in a column: a merged cell's value holds for all its rows.
func (m *merges) cell(row ports.WorksheetRow, column int) (string, ports.CellKind) {
	ahead := m.down[column]
	for len(ahead) > 0 && ahead[0].Bottom < row.Number {
		ahead = ahead[1:]
		m.down[column] = ahead
	}
	if len(ahead) > 0 && ahead[0].Top < row.Number {
		if top, found := slices.BinarySearchFunc(m.rows, ahead[0].Top, func(r Row, number int) int { return r.Number - number }); found {
			return m.rows[top].Cell(column)
		}
	}
	return row.Cell(column)
}
