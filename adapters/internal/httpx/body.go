package httpx

import (
	"errors"
	"io"
	"net/http"
	"os"
	"sync/atomic"
	"time"

	"laurel/core/fault"
)

// A body that is parsed takes about ten times its size until it is answered. So
// beyond freeBytes each, which everyday requests stay within, bodies draw on a Budget.
const (
	freeBytes   = 32 << 10
	budgetBytes = 32 << 20
)

var (
	errTooSlow    = fault.Define(1020, fault.TooSlow, "The request arrived too slowly", "请求传输过慢")
	errOverBudget = errors.New("httpx: the budget for bodies is spent")
)

// Budget counts the bytes of the large bodies that a server holds. Strangers have
// one of their own, so that they cannot use up that of those who are signed in.
type Budget struct{ users, strangers atomic.Int64 }

// Share is one request's part of a Budget.
type Share struct {
	budget *Budget
	// spent is the count that was drawn on, kept since a stranger's request may sign them in.
	spent *atomic.Int64
	taken int64
}

// Share returns an empty share, which must be released.
func (b *Budget) Share() Share { return Share{budget: b, spent: &b.strangers} }

// Release gives back what the request has taken.
func (s *Share) Release() {
	s.spent.Add(-s.taken)
	s.taken = 0
}

// chargedReader pays as bytes arrive, so that announcing a length costs others nothing.
type chargedReader struct {
	source io.Reader
	share  *Share
	read   int64
}

func (r *chargedReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	r.read += int64(n)
	if due := r.read - freeBytes - r.share.taken; due > 0 {
		if r.share.taken += due; r.share.spent.Add(due) > budgetBytes {
			return n, errOverBudget
		}
	}
	return n, err
}

// ReadBody returns a whole body of at most limit bytes. Call it once for a request.
func ReadBody(w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	if r.ContentLength > limit {
		return nil, bodyTooLarge(limit)
	}
	trace := TraceOf(r.Context())
	source, share := http.MaxBytesReader(w, r.Body, limit), &trace.Share
	if trace.UserID != 0 {
		share.spent = &share.budget.users
	}
	body, err := io.ReadAll(&chargedReader{source: source, share: share})
	if errors.Is(err, errOverBudget) {
		share.Release()
		_, _ = io.Copy(io.Discard, source) // a client that is still sending would miss the answer
		return nil, fault.ErrUnavailable.Because("Too many large requests are arriving at once. Nothing was changed; send it again.",
			"同时到达的大请求过多，本次未做任何更改，请重新提交。").After(time.Second).Wrap(err)
	}
	if err != nil {
		return nil, bodyError(err)
	}
	return body, nil
}

// bodyError blames a failure to read a request's body on the request.
func bodyError(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return bodyTooLarge(tooLarge.Limit)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return errTooSlow.Because("The body stopped arriving. Nothing was stored.", "请求内容传输中断，未保存任何数据。")
	}
	return fault.ErrMalformed.Because("The body is cut short or broken: %v.", "请求内容不完整或已损坏：%v。", err)
}

// bodyTooLarge is the refusal of a body that is over its limit.
func bodyTooLarge(limit int64) error {
	return fault.ErrTooLarge.Because("The body is larger than the limit of %d bytes.", "请求内容超过了 %d 字节的上限。", limit)
}
