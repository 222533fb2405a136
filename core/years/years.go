// Package years treats a year's honors and scholarships together: it tells where
// they stand, copies them, acts on many at once, and keeps them in a spreadsheet.
//
// It has no rule about a single honor or scholarship. Every change goes through the
// step that makes it for one, and a dry run is that step without its commit.
package years

import (
	"encoding/json"
	"errors"
	"slices"
	"sync/atomic"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/check"
	"laurel/core/internal/keyed"
	"laurel/core/internal/module"
	"laurel/core/internal/records"
	"laurel/core/scholarships"
	"laurel/ports"
)

// The actions on years.
const (
	ReadYears   access.Action = "years.read"
	CopyYears   access.Action = "years.copy"
	ActOnHonors access.Action = "years.act"
)

// maxChosen bounds the ids that one request names, and the rows of a spreadsheet.
const maxChosen = 1000

var (
	errInUse      = fault.Define(3301, fault.Conflict, "The year has honors or scholarships already", "该年度已有荣誉或奖学金")
	errNotAsShown = fault.Define(3302, fault.Conflict, "Things have changed since the preview", "预览之后情况已发生变化")
)

// Service oversees years.
type Service struct {
	env          *module.Env
	sheets       ports.Sheets
	accounts     *accounts.Service
	forms        *forms.Service
	honors       *honors.Service
	scholarships *scholarships.Service
	known        atomic.Pointer[knownYears]
	// copying takes one copy at a time, since each holds two years.
	copying keyed.Turn
}

// New returns the service.
func New(env *module.Env, sheets ports.Sheets, people *accounts.Service, paperwork *forms.Service, distinctions *honors.Service, funds *scholarships.Service) *Service {
	env.DB.Declare(yearRecords)
	return &Service{env: env, sheets: sheets, accounts: people, forms: paperwork, honors: distinctions, scholarships: funds}
}

// tokenOf stands for what a preview showed.
func tokenOf(shown ...any) string {
	encoded, _ := json.Marshal(shown) // plain data
	_, digest := records.Digest(string(encoded))
	return digest[:24]
}

func notAsShown() error {
	return errNotAsShown.Because("Nothing was changed. Look at the preview again.", "本次未做任何更改，请重新查看预览。")
}

// refusalFor puts the name of one of many in front of its refusal.
func refusalFor(name string, err error) error {
	refusal, refused := errors.AsType[*fault.Error](err)
	if !refused {
		return err
	}
	return refusal.Code.Because("%s: %s", "%s：%s", fault.Excerpt(name), refusal.Detail)
}

// chosen keeps those of a year's things that a request names, in the year's order.
func chosen[T any](p *fault.Problems, attribute string, ids []int64, all []T, idOf func(T) int64) []T {
	if !check.Count(p, attribute, len(ids), maxChosen) {
		return nil
	}
	known := records.IDs(all, idOf)
	for _, id := range ids {
		if !slices.Contains(known, id) {
			p.Add(fault.MissingResource, attribute, "names %d, which this year does not have", "该年度没有编号为 %d 的奖项", id)
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !slices.Contains(ids, idOf(one)) })
}

// requireFew is for a request that names none, and so means all of the year's.
func requireFew(p *fault.Problems, attribute string, count int) {
	if count > maxChosen {
		p.Add(fault.MissingAttribute, attribute, "is required, since the year has %d and one request takes at most %d", "不能为空：该年度共有 %d 项，而一次最多处理 %d 项", count, maxChosen)
	}
}

func honorID(h honors.Honor) int64 { return h.ID }

func fundID(fund scholarships.Scholarship) int64 { return fund.ID }

// awards are the honors and scholarships of one year.
type awards struct {
	honors []honors.Honor
	funds  []scholarships.Scholarship
}

func (a awards) isEmpty() bool { return len(a.honors)+len(a.funds) == 0 }

func (s *Service) loadAwards(tx *records.Tx, year string) (a awards, err error) {
	if a.honors, err = honors.LoadYear(tx, year); err == nil {
		a.funds, err = s.scholarships.LoadYear(tx, year)
	}
	return a, err
}

// requireAwards is loadAwards for a year that the request names.
func (s *Service) requireAwards(tx *records.Tx, year string) (awards, error) {
	a, err := s.loadAwards(tx, year)
	if err == nil && a.isEmpty() {
		err = fault.ErrNotFound.Because("The year %s has no honor and no scholarship.", "%s 年度没有任何荣誉或奖学金。", fault.Excerpt(year))
	}
	return a, err
}
