package app

import (
	"errors"
	"fmt"
	"strings"

	"laurel/core/addon"
)

var moduleNames = map[string]addon.Set{"projects": addon.Projects, "tasks": addon.Tasks, "labelling": addon.Labelling}

// readModules takes "none" for the awards alone, since an empty setting is one that is not set.
func (s *settings) readModules(value string) error {
	var on addon.Set
	none := false
	err := each(func(name string) error {
		module, known := moduleNames[strings.ToLower(name)]
		if on |= module; strings.EqualFold(name, "none") {
			none = true
		} else if !known {
			return fmt.Errorf("%q is not one of projects, tasks, labelling; the awards are always on, and none leaves only them", name)
		}
		return nil
	})(value)
	switch {
	case err != nil:
		return err
	case none && on != 0:
		return errors.New("none cannot be listed with a module")
	case !none && on == 0:
		return errors.New("names no module; write none for the awards alone")
	case on.Has(addon.Labelling) && !on.Has(addon.Tasks):
		return errors.New("labelling is a kind of task, so list tasks too")
	}
	s.modulesOff = addon.All &^ on
	return nil
}
