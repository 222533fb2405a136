// Package casbin implements ports.Authorizer with a Casbin model and policy.
package casbin

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"
	"github.com/casbin/casbin/v2/persist"
)

// Authorizer is a ports.Authorizer.
type Authorizer struct {
	enforcer *casbin.Enforcer
	rules    map[string][][]string
	// answers remembers Casbin's verdicts. The policy never changes and a question
	// names no user, so they stay true, and there are only so many questions.
	answers sync.Map

	// stock decides the inherited actions. Both lists are sorted.
	stock              *Authorizer
	inherited, refused []string
}

type question struct{ action, held string }

// Load reads model.conf and every *.csv file in the folder. An action that was
// added after the first release follows the stock rule unless the folder has one
// for it, so that a folder keeps working across upgrades.
func Load(folder fs.FS) (*Authorizer, error) {
	a, err := load(folder)
	if err != nil {
		return nil, err
	}
	stock, err := loadStock()
	if err != nil {
		return nil, err
	}
	a.fillFrom(stock)
	return a, nil
}

func load(folder fs.FS) (*Authorizer, error) {
	policy, err := readPolicy(folder)
	if err != nil {
		return nil, fmt.Errorf("casbin: %w", err)
	}
	enforcer, err := casbin.NewEnforcer(policy)
	if err != nil {
		return nil, fmt.Errorf("casbin: %w", err)
	}
	enforcer.AddFunction("holdsAll", holdsAll)
	if err := enforcer.BuildRoleLinks(); err != nil {
		return nil, fmt.Errorf("casbin: %w", err)
	}
	lines, err := enforcer.GetPolicy()
	if err != nil {
		return nil, fmt.Errorf("casbin: %w", err)
	}
	if len(lines) == 0 || len(lines[0]) < 2 {
		return nil, errors.New(`casbin: no *.csv file has a rule of the form "p, ACTION, NEEDS"`)
	}
	a := &Authorizer{enforcer: enforcer, rules: map[string][][]string{}}
	for _, line := range lines {
		a.rules[line[0]] = append(a.rules[line[0]], words(line[1]))
	}
	// Casbin finds a mistake in the matcher only when it first evaluates it.
	if _, err := a.Allows(lines[0][0], nil); err != nil {
		return nil, err
	}
	return a, nil
}

func readPolicy(folder fs.FS) (model.Model, error) {
	text, err := fs.ReadFile(folder, "model.conf")
	if err != nil {
		return nil, err
	}
	policy, err := model.NewModelFromString(withoutByteOrderMark(text))
	if err != nil {
		return nil, fmt.Errorf("model.conf: %w", err)
	}
	names, err := fs.Glob(folder, "*.csv")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		for i, line := range strings.Split(withoutByteOrderMark(text), "\n") {
			if err := addRule(policy, strings.TrimSpace(line)); err != nil {
				return nil, fmt.Errorf("%s, line %d: %w", name, i+1, err)
			}
		}
	}
	return policy, nil
}

func addRule(policy model.Model, line string) error {
	if line != "" && !strings.ContainsAny(line[:1], "#pg") { // Casbin panics on some of these
		return errors.New(`a rule has the form "p, ACTION, NEEDS", in UTF-8`)
	}
	return persist.LoadPolicyLine(line, policy)
}

func withoutByteOrderMark(text []byte) string {
	return strings.TrimPrefix(string(text), "\ufeff")
}

// Allows implements ports.Authorizer.
func (a *Authorizer) Allows(action string, held []string) (bool, error) {
	asked := question{action: action, held: strings.Join(held, "&")}
	if answer, known := a.answers.Load(asked); known {
		return answer == true, nil
	}
	allowed, err := a.deciding(action).enforcer.Enforce(asked.held, action)
	if err != nil {
		return false, fmt.Errorf("casbin: %w", err)
	}
	a.answers.Store(asked, allowed)
	return allowed, nil
}

// Rules implements ports.Authorizer.
func (a *Authorizer) Rules(action string) [][]string {
	return a.deciding(action).rules[action]
}

// holdsAll(held, needs) is the function that the model's matcher calls.
func holdsAll(args ...any) (any, error) {
	if len(args) != 2 {
		return false, errors.New("holdsAll takes two arguments")
	}
	held := words(fmt.Sprint(args[0]))
	for _, need := range words(fmt.Sprint(args[1])) {
		if need == "" || !slices.Contains(held, need) {
			return false, nil
		}
	}
	return true, nil
}

func words(joined string) []string {
	parts := strings.Split(joined, "&")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return parts
}
