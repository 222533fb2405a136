package letters

import (
	"laurel/core/fault"
	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

const (
	batchLifetime  = records.Day
	maxBatchFiles  = 2000
	maxOpenBatches = 5
)

// BatchKind is what a batch packs.
type BatchKind string

// The kinds of batch.
const (
	ThankLetters BatchKind = "thankletters"
	Files        BatchKind = "files"
	Applications BatchKind = "applications"
	Certificates BatchKind = "certificates"
)

// Values lists the valid values.
func (BatchKind) Values() []BatchKind {
	return []BatchKind{ThankLetters, Files, Applications, Certificates}
}

// BatchState is how a batch stands.
type BatchState string

// The states of a batch.
const (
	Queued  BatchState = "queued"
	Running BatchState = "running"
	Done    BatchState = "done"
	Failed  BatchState = "failed"
)

// Values lists the valid values.
func (BatchState) Values() []BatchState { return []BatchState{Queued, Running, Done, Failed} }

// Order asks for a batch.
type Order struct {
	Kind     BatchKind      `json:"kind"`
	Year     string         `json:"year,omitempty" example:"2026" doc:"For any kind but files."`
	Format   Format         `json:"format,omitempty" doc:"For any kind but files; pdf unless given."`
	FileIDs  []int64        `json:"file_ids,omitempty" example:"-" doc:"For files."`
	HonorID  int64          `json:"honor_id,omitempty" example:"-" doc:"For applications and certificates: one honor's, in place of a year's."`
	Language fault.Language `json:"language,omitempty" example:"-" doc:"For applications and certificates; unless given, that of Accept-Language or else of the award's name."`
	TextOnly bool           `json:"text_only,omitempty" example:"-" doc:"For certificates: only the text, to print on bought certificate paper."`
}

// Batch is a download that is made in the background.
type Batch struct {
	ID     int64 `json:"id"`
	UserID int64 `json:"user_id"`
	Order
	State     BatchState  `json:"state"`
	Done      int         `json:"done"`
	Total     int         `json:"total"`
	Error     string      `json:"error,omitempty" example:"-" doc:"Why it failed."`
	ErrorCode int         `json:"error_code,omitempty" example:"-" doc:"The code of that error."`
	Omitted   []Omission  `json:"omitted,omitempty" doc:"The papers that could not be printed."`
	Warnings  []string    `json:"warnings,omitempty" example:"-"`
	CreatedAt scalar.Time `json:"created_at"`
	ExpiresAt scalar.Time `json:"expires_at"`

	remarks *remarks
}

// In returns the batch with its error, omissions and warnings in a language.
func (b Batch) In(language fault.Language) Batch {
	if b.remarks == nil {
		return b
	}
	if b.ErrorCode = b.remarks.Failure.Code; b.ErrorCode != 0 {
		b.Error = b.remarks.Failure.text().In(language)
	}
	b.Omitted, b.Warnings = b.remarks.omissions(language), b.remarks.warnings(language)
	return b
}

type batch struct {
	Batch
	// Attempt tells an instance whether the batch is still its own.
	Attempt    int          `json:"attempt,omitempty"`
	LeaseUntil scalar.Time  `json:"lease_until"`
	Result     records.Blob `json:"result,omitzero"`
	// Names are those of the files, as whoever ordered them may know them.
	Names []string `json:"names,omitempty"`
	// Remarks is nil until it ends. Format 1 stored sentences in Batch instead.
	Remarks *remarks `json:"remarks,omitempty"`
}

func (b batch) shown() Batch {
	b.remarks = b.Remarks
	return b.In(fault.English)
}

var batches = &records.Collection[batch]{
	Name:    "batches",
	Noun:    fault.Text{EN: "batch", ZH: "批量任务"},
	ID:      func(b *batch) *int64 { return &b.ID },
	Indexes: []ports.Index{records.Index("state"), records.Index("user_id")},
	Blobs: func(b *batch) []records.Blob {
		if b.Result.Key == "" {
			return nil
		}
		return []records.Blob{b.Result}
	},
	Owner:     &records.Owner[batch]{Kind: records.Batches, UserID: func(b *batch) int64 { return b.UserID }},
	Unaudited: true,
	Expires:   true,
}

var unfinished = ports.In("state", []string{string(Queued), string(Running)})
