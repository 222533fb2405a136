package payments

import "laurel/core/internal/records"

// disputes finds none until there are notices.
func disputes(*records.Tx, []Payee) (map[int64]Reason, error) { return map[int64]Reason{}, nil }
