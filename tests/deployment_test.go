package tests

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"laurel/tests/internal/rig"
)

func projectFile(t *testing.T, name string) string {
	content, err := os.ReadFile("../" + name)
	require.NoError(t, err)
	return string(content)
}

func TestTheComposeFile(t *testing.T) {
	var compose struct {
		Services map[string]struct {
			Image       string
			Build       struct{ Target string }
			Ports       []string
			Volumes     []string
			Environment map[string]string
		}
	}
	require.NoError(t, yaml.Unmarshal([]byte(projectFile(t, "docker-compose.yml")), &compose))
	require.Len(t, compose.Services, 3)
	dockerfile, example := projectFile(t, "Dockerfile"), projectFile(t, ".env.example")
	for name, service := range compose.Services {
		assert.Equal(t, name == "laurel", len(service.Ports) > 0, "ports of %s", name)
		assert.NotEmpty(t, service.Volumes, name)
		if service.Image != "" {
			assert.Regexp(t, `:\d+\.\d+\.\d+$`, service.Image)
		} else {
			assert.Contains(t, dockerfile, " AS "+service.Build.Target+"\n")
		}
		for _, variable := range []string{"NO_PROXY", "no_proxy"} {
			assert.Subset(t, strings.Split(service.Environment[variable], ","), []string{"minio", "mongo", "127.0.0.1"}, "%s of %s", variable, name)
		}
		for variable, value := range service.Environment {
			if strings.Contains(variable, "PASSWORD") || strings.Contains(variable, "SECRET") {
				assert.Regexp(t, `^\$\{\w+(:\?.*|:-)\}$`, value, "%s has a default", variable)
			}
		}
	}
	assert.NotRegexp(t, `PASSWORD=.`, example)
	assert.Contains(t, dockerfile, "minio@"+regexp.MustCompile(`MINIO_VERSION := (\S+)`).FindStringSubmatch(projectFile(t, "Makefile"))[1])

	// "version" reads every setting and connects to nothing.
	site := rig.NewSite(t)
	help := site.Run("", "help").Stdout
	for variable, value := range compose.Services["laurel"].Environment {
		if !strings.EqualFold(variable, "NO_PROXY") {
			assert.Contains(t, help, variable)
		}
		site.Env = append(site.Env, variable+"="+os.Expand(value, func(reference string) string {
			name, rule, _ := strings.Cut(reference, ":")
			assert.Contains(t, example, "\n"+name+"=")
			if fallback, optional := strings.CutPrefix(rule, "-"); optional {
				return fallback
			}
			return "0123456789abcdef"
		}))
	}
	mustSucceed(t, site.Run("", "version"))
}

func TestTheOperationsManualListsEverySettingAndCommand(t *testing.T) {
	help, manual := rig.NewSite(t, rig.Embedded()...).Run("", "help").Stdout, projectFile(t, "docs/operations.md")
	settings := regexp.MustCompile(`LAUREL_\w+`).FindAllString(help, -1)
	commands := regexp.MustCompile(`(?m)^  ([a-z]+) `).FindAllStringSubmatch(help, -1)
	require.NotEmpty(t, settings)
	require.NotEmpty(t, commands)
	for _, setting := range settings {
		assert.Contains(t, manual, "| `"+setting+"`")
	}
	for _, command := range commands {
		assert.Regexp(t, "(?m)^\\| [^|]*`laurel "+command[1], manual, "it must head a row")
	}
}
