// Package fault is the one error type that users see.
//
// An Error has a stable Code and says what went wrong in English and Chinese.
// Driving adapters turn its Kind into a status. Any other error is a bug or an
// outage, and its text is for the log alone.
package fault

import (
	"context"
	"errors"
	"time"

	"laurel/ports"
)

// Error is a refusal or failure that can be shown to the user.
type Error struct {
	Code       *Code
	Detail     Text
	Problems   Problems
	RetryAfter time.Duration
	cause      error
}

func (e *Error) Error() string {
	if e.cause != nil {
		return e.Detail.EN + ": " + e.cause.Error()
	}
	return e.Detail.EN
}

// Unwrap returns the cause, which is never shown to the user.
func (e *Error) Unwrap() error { return e.cause }

// Is lets errors.Is match an Error with its Code.
func (e *Error) Is(target error) bool { return target == error(e.Code) }

// Wrap records the cause for the log.
func (e *Error) Wrap(cause error) *Error {
	e.cause = cause
	return e
}

// On blames the error on an attribute, so that a page can show it in place.
func (e *Error) On(attribute string, code ProblemCode) *Error {
	e.Problems = append(e.Problems, Problem{Code: code, Attribute: attribute, Message: e.Detail})
	return e
}

// After says when trying again may succeed.
func (e *Error) After(wait time.Duration) *Error {
	e.RetryAfter = wait
	return e
}

// From returns what may be shown of any non-nil error.
func From(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	switch {
	case errors.Is(err, ports.ErrUnconfirmed):
		return ErrUnavailable.Because(
			"The database did not confirm this change, so it may or may not have been saved. Wait a little, and look before you send it again.",
			"数据库未确认本次更改，因此可能已保存，也可能未保存。请稍后先查看结果，再决定是否重新提交。").Wrap(err)
	case errors.Is(err, ports.ErrCommitTooLarge):
		return ErrUnavailable.Because(
			"This change is more than the database can save at once, so it was not saved. Do it in smaller parts, or ask whoever runs the server: its log names the limit to raise.",
			"本次更改超出了数据库一次所能保存的量，因此未保存。请分批操作，或联系服务器管理员：日志中写明了需要调高的限制。").Wrap(err)
	case errors.Is(err, ports.ErrUnavailable), errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		return ErrUnavailable.Because(
			"A back end is down, full or overloaded. Try again shortly.", "系统暂时故障、空间已满或过于繁忙，请稍后重试。").Wrap(err)
	default:
		return errInternal.Because(
			"The cause is in the server's log.", "具体原因已记入服务器日志。").Wrap(err)
	}
}
