package payments

import (
	"laurel/core/internal/records"
	"laurel/core/notices"
	"laurel/core/scholarships"
)

var disputeReasons = map[notices.Obstacle]Reason{notices.OpenNotice: OpenNotice, notices.OpenObjection: OpenObjection}

// disputes returns, by award id, which of the awards have an open notice or objection.
func disputes(tx *records.Tx, awards []scholarships.Award) (map[int64]Reason, error) {
	blocked, err := notices.Blocked(tx, awards)
	reasons := make(map[int64]Reason, len(blocked))
	for id, obstacle := range blocked {
		reasons[id] = disputeReasons[obstacle]
	}
	return reasons, err
}
