package letters

import (
	"laurel/core/access"
	"laurel/core/internal/records"
)

// Gather returns what an order prints, in the order of printing. It runs in the
// background, for the user who gave the order.
type Gather func(tx *records.Tx, actor access.Actor, order Order) ([]Item, error)

// printedKind is a kind of batch that prints.
type printedKind struct {
	action access.Action
	gather Gather
}

// AddBatchKind lets those who may take the action order a kind of batch. Call it
// only while services are being built.
func (s *Service) AddBatchKind(kind BatchKind, action access.Action, gather Gather) {
	s.kinds[kind] = printedKind{action: action, gather: gather}
}
