package fault

import (
	"fmt"
	"maps"
	"slices"
)

// Kind is the sort of failure, from which an adapter picks a status.
type Kind int

// The kinds.
const (
	Internal Kind = iota
	Malformed
	Invalid
	Unauthenticated
	Forbidden
	NotFound
	WrongMethod
	NotAcceptable
	TooSlow
	Conflict
	PreconditionFailed
	TooLarge
	UnsupportedType
	OutOfRange
	Throttled
	Unavailable
)

// Code identifies a cause of failure. Clients rely on the number, so it never
// changes. As an error, it is a target for errors.Is.
type Code struct {
	Number int
	Kind   Kind
	Title  Text
}

// The codes that every module shares. Each module defines its own in a block of
// a hundred; the API reference lists them all.
var (
	errInternal     = Define(1000, Internal, "Something went wrong on our side", "系统出错了")
	ErrMalformed    = Define(1001, Malformed, "The request is malformed", "提交的内容无法识别")
	ErrInvalid      = Define(1002, Invalid, "Some attributes are not valid", "填写的内容不符合要求")
	ErrBadQuery     = Define(1003, Malformed, "Some query parameters are not valid", "查询条件有误")
	ErrSignedOut    = Define(1004, Unauthenticated, "You are not signed in", "尚未登录")
	ErrForbidden    = Define(1005, Forbidden, "You are not allowed to do this", "您无权执行此操作")
	ErrNotFound     = Define(1006, NotFound, "Not found", "找不到相关内容")
	ErrDuplicate    = Define(1007, Conflict, "It already exists", "记录已存在")
	ErrInUse        = Define(1008, Conflict, "It is still in use", "记录仍在使用中")
	ErrTooLarge     = Define(1009, TooLarge, "The request is too large", "内容过大")
	ErrWrongType    = Define(1010, UnsupportedType, "The content is of the wrong type", "不支持此类型的内容")
	ErrUnavailable  = Define(1011, Unavailable, "The service is unavailable", "服务暂时不可用")
	ErrKeyReused    = Define(1012, Conflict, "The idempotency key was used for another request", "幂等键已用于其他请求")
	ErrRateExceeded = Define(1013, Throttled, "Too many requests", "操作过于频繁")
)

var codes = map[int]*Code{}

// Define declares a code. Call it only to initialise a package-level variable.
func Define(number int, kind Kind, en, zh string) *Code {
	if codes[number] != nil {
		panic(fmt.Sprintf("fault: code %d is defined twice", number))
	}
	codes[number] = &Code{Number: number, Kind: kind, Title: Text{EN: en, ZH: zh}}
	return codes[number]
}

// Codes returns every code, by number.
func Codes() []*Code {
	return slices.SortedFunc(maps.Values(codes), func(a, b *Code) int { return a.Number - b.Number })
}

func (c *Code) Error() string { return c.Title.EN }

// Because returns an error of this code, worded as by Say.
func (c *Code) Because(en, zh string, args ...any) *Error {
	return &Error{Code: c, Detail: Say(en, zh, args...)}
}
