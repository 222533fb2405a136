package web

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestChinesePagesUseAnOfficesWords(t *testing.T) {
	better := map[string]string{
		"群体": "年级", "线下": "未入围", "资源": "the thing's own name", "绩点（": "学分绩", "审计": "操作记录", "编译": "检查", "令牌": "登录", "后端": "系统",
	}
	code, err := filepath.Glob("*.go")
	require.NoError(t, err)
	pages, err := filepath.Glob("templates/*.html")
	require.NoError(t, err)
	for _, name := range append(code, pages...) {
		source, err := os.ReadFile(name)
		require.NoError(t, err)
		for word, instead := range better {
			assert.False(t, name != "wording_test.go" && strings.Contains(string(source), word), "%s says %s; an office says %s", name, word, instead)
		}
	}
}
