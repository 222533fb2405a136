package release

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The Go API is recorded as text, as Go records its own. The export data that
// apidiff keeps would stop being readable a few toolchains later.

func isPublic(path string) bool {
	steps := strings.Split(path, "/")
	return !slices.Contains(steps, "internal") && !strings.HasPrefix(path+"/", "laurel/tests/")
}

// publicPackages reads the types of the packages that another module can import.
func publicPackages(t *testing.T) []*types.Package {
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-json=ImportPath,Name,Dir,GoFiles,Export",
		"./adapters/...", "./cmd/...", "./core/...", "./policies/...", "./ports/...", "./templates/...")
	var complaints bytes.Buffer
	list.Dir, list.Stderr = root, &complaints
	output, err := list.Output()
	require.NoError(t, err, complaints.String())

	exports := map[string]string{}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var packages []*types.Package
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var listed struct {
			ImportPath, Name, Dir, Export string
			GoFiles                       []string
		}
		require.NoError(t, decoder.Decode(&listed))
		for _, name := range append(listed.GoFiles, ".") {
			// "go test" reuses a result until a file that this process touched has changed.
			_, err := os.Stat(filepath.Join(listed.Dir, name))
			require.NoError(t, err)
		}
		if exports[listed.ImportPath] = listed.Export; listed.Name != "main" && isPublic(listed.ImportPath) && listed.Export != "" {
			imported, err := reader.Import(listed.ImportPath)
			require.NoError(t, err)
			packages = append(packages, imported)
		}
	}
	return packages
}

// goDescriber states what a program can do with exported names.
type goDescriber struct {
	facts facts
	// aliases names the types that are declared out of reach and exported under an alias.
	aliases map[*types.TypeName]string
}

func describeGo(packages []*types.Package) facts {
	d := goDescriber{facts: facts{}, aliases: map[*types.TypeName]string{}}
	var exported []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				exported = append(exported, p.Scope().Lookup(name))
			}
		}
	}
	for _, object := range exported {
		alias, isAlias := object.(*types.TypeName)
		if named, ok := types.Unalias(object.Type()).(*types.Named); ok && isAlias && isHidden(named.Obj()) {
			d.aliases[named.Obj()] = cmp.Or(d.aliases[named.Obj()], qualified(alias))
		}
	}
	for _, object := range exported {
		d.object(object)
	}
	return d.facts
}

func isHidden(name *types.TypeName) bool {
	return name.Pkg() != nil && (!name.Exported() || !isPublic(name.Pkg().Path()))
}

func qualified(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return strings.TrimPrefix(object.Pkg().Path(), "laurel/") + "." + object.Name()
}

func (d goDescriber) object(object types.Object) {
	name := qualified(object)
	switch object := object.(type) {
	case *types.Const:
		d.facts.add(name, "is const %s = %s", d.spell(object.Type()), object.Val().ExactString())
	case *types.Var:
		d.facts.add(name, "is var %s", d.spell(object.Type()))
	case *types.Func:
		d.facts.add(name, "is %s", d.spell(object.Type()))
	case *types.TypeName:
		named, ok := types.Unalias(object.Type()).(*types.Named)
		if ok && d.nameOf(named.Obj()) == name {
			d.namedType(name, named)
		} else {
			d.facts.add(name, "is another name for %s", d.spell(object.Type()))
		}
	}
}

func (d goDescriber) namedType(name string, named *types.Named) {
	kind := d.typeParameters(named.TypeParams())
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		d.facts.add(name, "is type%s struct", kind)
		d.fields(name, underlying)
		if types.Comparable(named) {
			d.facts.add(name, "is comparable")
		}
	case *types.Interface:
		d.facts.add(name, "is type%s interface", kind)
		for method := range underlying.Methods() {
			d.facts.add(name, demand+"method %s", method.Name())
		}
	default:
		d.facts.add(name, "is type%s %s", kind, d.spell(underlying))
	}
	for subject, receiver := range map[string]types.Type{name: named, name + " pointer": types.NewPointer(named)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				d.facts.add(subject, "has method %s%s", method.Obj().Name(), d.signature(method.Obj().Type().(*types.Signature)))
			}
		}
	}
}

func (d goDescriber) fields(name string, of *types.Struct) {
	for field := range of.Fields() {
		if field.Exported() {
			d.facts.add(name, "has field %s %s", field.Name(), d.spell(field.Type()))
		}
		if !field.Embedded() {
			continue
		}
		inner := types.Unalias(field.Type())
		if pointer, ok := inner.(*types.Pointer); ok {
			inner = types.Unalias(pointer.Elem())
		}
		if field.Exported() {
			d.facts.add(name, "embeds %s", field.Name())
		}
		// The fields of a public type are stated with that type.
		if promoted, ok := inner.Underlying().(*types.Struct); ok && (!field.Exported() || d.spell(inner) == hiddenType) {
			d.fields(name, promoted)
		}
	}
}

// hiddenType stands for a type that no other module can name, and so may be renamed.
const hiddenType = "(internal)"

func (d goDescriber) nameOf(name *types.TypeName) string {
	if isHidden(name) {
		return cmp.Or(d.aliases[name], hiddenType)
	}
	return qualified(name)
}

// spell writes a type without what a caller cannot notice: aliases, and the names of parameters.
func (d goDescriber) spell(t types.Type) string {
	// A later Go may turn one of its types into an alias.
	if alias, ok := t.(*types.Alias); ok && alias.Obj().Pkg() != nil && !strings.HasPrefix(alias.Obj().Pkg().Path(), "laurel/") {
		return qualified(alias.Obj())
	}
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if t.TypeArgs().Len() == 0 {
			return d.nameOf(t.Obj())
		}
		return d.nameOf(t.Obj()) + "[" + strings.Join(d.spellAll(slices.Collect(t.TypeArgs().Types())), ", ") + "]"
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index())
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return "map[" + d.spell(t.Key()) + "]" + d.spell(t.Elem())
	case *types.Signature:
		return "func" + d.typeParameters(t.TypeParams()) + d.signature(t)
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
	}
	return types.TypeString(types.Unalias(t), nil)
}

func (d goDescriber) spellAll(all []types.Type) []string {
	spelled := make([]string, len(all))
	for i, t := range all {
		spelled[i] = d.spell(t)
	}
	return spelled
}

func (d goDescriber) signature(s *types.Signature) string {
	spellTuple := func(tuple *types.Tuple) (spelled []string) {
		for v := range tuple.Variables() {
			spelled = append(spelled, d.spell(v.Type()))
		}
		return spelled
	}
	parameters := spellTuple(s.Params())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	return strings.TrimSuffix(fmt.Sprintf("(%s) (%s)", strings.Join(parameters, ", "), strings.Join(spellTuple(s.Results()), ", ")), " ()")
}

func (d goDescriber) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	var constraints []types.Type
	for parameter := range list.TypeParams() {
		constraints = append(constraints, parameter.Constraint())
	}
	return "[" + strings.Join(d.spellAll(constraints), ", ") + "]"
}
