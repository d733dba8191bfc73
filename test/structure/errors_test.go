package structure

import (
	"go/ast"
	"go/types"
	"regexp"
	"strings"
	"testing"
)

// eachCall visits every call in the product, with the function and its arguments as source text.
func eachCall(t *testing.T, visit func(s source, where, function string, args []string)) {
	for _, s := range product(t) {
		for node := range ast.Preorder(s.syntax) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			var args []string
			for _, arg := range call.Args {
				args = append(args, types.ExprString(arg))
			}
			visit(s, positions.Position(call.Pos()).String(), types.ExprString(call.Fun), args)
		}
	}
}

// An error that comes from a library and is passed on bare escapes this test, and gets the code "internal".
func TestEveryErrorIsMadeWithACode(t *testing.T) {
	eachCall(t, func(s source, where, function string, args []string) {
		uncoded := function == "errors.New" || function == "fmt.Errorf" && !strings.Contains(args[0], "%w")
		if uncoded && s.folder() != "internal/base/fault" {
			t.Errorf("%s: %s makes an error without a code: use a fault.Code", where, function)
		}
	})
}

var (
	searches = regexp.MustCompile(`^strings\.(Contains|HasPrefix|HasSuffix|Index|Cut)|\.(Match|Find)String`)
	sentence = regexp.MustCompile(`\.(Error\(\)|MethodText|StopReason|Conclusion|Note|Warnings\[.*\]|(Drift|Notices\[.*\]|notice)\.Text)$`)
)

// This catches the direct forms, and not a sentence that is first put in a variable.
func TestNoCodeSearchesTheTextOfAMessage(t *testing.T) {
	eachCall(t, func(_ source, where, function string, args []string) {
		if searches.MatchString(function) && len(args) > 0 && sentence.MatchString(args[0]) {
			t.Errorf("%s: %s searches %s: branch on a code or a field", where, function, args[0])
		}
	})
}
