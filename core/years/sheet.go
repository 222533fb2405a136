package years

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"laurel/core/access"
	"laurel/core/accounts"
	"laurel/core/content"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/honors"
	"laurel/core/ledger"
	"laurel/core/listing"
	"laurel/core/reports"
	"laurel/core/scalar"
	"laurel/core/scholarships"
	"laurel/ports"
)

// This file writes scholarships as the rows of a sheet, for people to edit and import again.

var noLimit = fault.Text{EN: "no limit", ZH: "不限"}

// Sheet returns some or all of a year's scholarships. For a year that has none it is
// a sheet to fill in, with the columns of the present cohorts.
func (s *Service) Sheet(ctx context.Context, actor access.Actor, year string, ids []int64, format ports.SheetFormat, language fault.Language) (content.Download, error) {
	if err := s.env.Guard.Require(actor, reports.ExportLists); err != nil {
		return content.Download{}, err
	}
	tx, year := s.env.DB.View(ctx), scalar.Plain(year)
	c, err := s.loadCatalogue(tx, actor, language, []string{year}, nil)
	if err != nil {
		return content.Download{}, err
	}
	funds, err := s.scholarships.LoadYear(tx, year)
	var problems fault.Problems
	if len(ids) > 0 {
		funds = chosen(&problems, "scholar_ids", ids, funds, fundID)
	}
	if err = cmp.Or(err, problems.Err()); err != nil {
		return content.Download{}, err
	}
	cohorts := cohortsOf(funds...)
	if len(funds) == 0 && s.env.Guard.Allows(actor, accounts.ListCohorts) {
		present, err := s.accounts.Cohorts(ctx, actor, listing.Query{})
		if err != nil {
			return content.Download{}, err
		}
		for _, size := range present.Items {
			cohorts = append(cohorts, size.Cohort)
		}
	}
	table := ports.Table{Name: c.say("Scholarships", "奖学金"), Rows: make([][]any, len(funds))}
	for _, col := range columnsFor(cohorts) {
		table.Header = append(table.Header, col.label().In(language))
		for i, fund := range funds {
			table.Rows[i] = append(table.Rows[i], c.cell(col, fund))
		}
	}
	return content.Spreadsheet(s.sheets, table.Name+"-"+strings.ReplaceAll(year, "/", "-"), format, table)
}

func cohortsOf(funds ...scholarships.Scholarship) (cohorts []accounts.Cohort) {
	for _, fund := range funds {
		for _, limit := range fund.GroupQuota {
			cohorts = append(cohorts, limit.Cohort)
		}
	}
	slices.SortFunc(cohorts, accounts.Cohort.Compare)
	return slices.Compact(cohorts)
}

// cell returns what a column shows of a scholarship.
func (c *catalogue) cell(col column, fund scholarships.Scholarship) any {
	rules := fund.Eligibility
	switch col.attribute {
	case colName:
		return fund.Name
	case colDonor:
		return fund.Donor
	case colAmount:
		if fund.Amount != 0 {
			return ports.Cents(fund.Amount)
		}
	case colBudget:
		return centsCell(fund.Budget)
	case colCohortSeats, colCohortBudget:
		return c.cohortCell(col, fund.GroupQuota)
	case colForm:
		return c.forms.write("", fund.FormID)
	case colDeadline:
		if fund.LetterDeadline != 0 {
			return c.clock(fund.LetterDeadline)
		}
	case colHonors:
		return c.honors.write(fund.Year, fund.RequiresHonorIDs...)
	case colRivals:
		return c.funds.write(fund.Year, fund.ExclusiveWith...)
	case colGPA:
		return optionalCell(rules.MinGPA)
	case colClassRank:
		return optionalCell(rules.MaxClassRank)
	case colYearRank:
		return optionalCell(rules.MaxYearRank)
	case colConditions:
		return c.writeConditions(rules)
	}
	return nil
}

func (c *catalogue) cohortCell(col column, limits []scholarships.CohortLimit) any {
	at := slices.IndexFunc(limits, func(limit scholarships.CohortLimit) bool { return limit.Cohort == col.cohort })
	switch {
	case at < 0:
		return nil
	case col.attribute == colCohortBudget:
		return centsCell(limits[at].Budget)
	case limits[at].Quota == nil:
		return noLimit.In(c.language)
	}
	return *limits[at].Quota
}

func optionalCell[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}

func centsCell(cents *int64) any { return optionalCell((*ports.Cents)(cents)) }

// text is cell in words.
func (c *catalogue) text(col column, fund scholarships.Scholarship) string {
	switch value := c.cell(col, fund).(type) {
	case nil:
		return ""
	case ports.Cents:
		return ledger.Money(int64(value))
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	default:
		return fmt.Sprint(value)
	}
}

// writeConditions gives, for example, "gender = female; 德育分 >= 80".
func (c *catalogue) writeConditions(rules honors.Eligibility) string {
	var clauses []string
	for _, condition := range eligibility.Rules(rules).Listed() {
		attribute, _ := c.attributes.Named(condition.Attribute)
		label := attribute.Label.In(c.language)
		if c.attributeCalled(label) != attribute.Name || strings.ContainsAny(label, listSeparators+"<>=≤≥") {
			label = attribute.Name
		}
		var values []string
		for _, value := range condition.Values {
			values = append(values, value.String())
		}
		if len(values) > 0 {
			clauses = append(clauses, label+" = "+strings.Join(values, " | "))
		}
		if condition.Min != nil {
			clauses = append(clauses, label+" >= "+scalar.NumberValue(*condition.Min).String())
		}
		if condition.Max != nil {
			clauses = append(clauses, label+" <= "+scalar.NumberValue(*condition.Max).String())
		}
	}
	return strings.Join(clauses, "; ")
}

// attributeCalled returns the API's name of what a condition names in either language, or "".
func (c *catalogue) attributeCalled(label string) string {
	for _, a := range c.attributes {
		if slices.Contains([]string{sameName(a.Name), sameName(a.Label.EN), sameName(a.Label.ZH)}, sameName(label)) {
			return a.Name
		}
	}
	return ""
}
