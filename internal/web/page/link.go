package page

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

// The scripts are ES modules that keep to these two forms of import and export.
var (
	importLine = regexp.MustCompile(`(?m)^import (\{[^}]*\}) from "\./([\w-]+\.js)";$`)
	exportLine = regexp.MustCompile(`(?m)^export ((?:async )?(?:function\*?|class|const) ([\w$]+))`)
)

// link joins a module and all that it imports into one script, each module in
// its own scope. A page that is a single file has nowhere to import from.
func link(files fs.FS, entry string) (string, error) {
	l := linker{files: files, done: map[string]bool{}}
	l.script.WriteString("const modules = {};\n")
	err := l.add(entry)
	return l.script.String(), err
}

type linker struct {
	files  fs.FS
	done   map[string]bool // false while a module's imports are being added
	script strings.Builder
}

func (l *linker) add(name string) error {
	if done, seen := l.done[name]; done {
		return nil
	} else if seen {
		return fmt.Errorf("%s imports itself", name)
	}
	l.done[name] = false
	source, err := readText(l.files, name)
	if err != nil {
		return err
	}
	for _, match := range importLine.FindAllStringSubmatch(source, -1) {
		if err := l.add(match[2]); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	var exports []string
	for _, match := range exportLine.FindAllStringSubmatch(source, -1) {
		exports = append(exports, match[2])
	}
	source = importLine.ReplaceAllString(source, `const $1 = modules["$2"];`)
	source = exportLine.ReplaceAllString(source, "$1")
	fmt.Fprintf(&l.script, "modules[%q] = (() => {\n%s\nreturn { %s };\n})();\n", name, source, strings.Join(exports, ", "))
	l.done[name] = true
	return nil
}
