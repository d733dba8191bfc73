// Command bindings makes all that follows from the table of operations, engine.Operations:
//
//	web/engine/operations.js         each operation's lane, the public ones, the version, and the options of data
//	web/engine/types/generated.d.ts  the type of each request and result
//	.cache/tables/FILE.json          for go build -overlay: the table with only one WebAssembly file's rows
//
// Run it from the root of the project. It reads the Go source, and compiles none of it.
package main

import (
	"bytes"
	"log"
	"os"
	"path/filepath"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("bindings: ")
	source := newSource()
	table := readTable(source)
	write("web/engine/operations.js", table.script()+table.dataOptions())
	write("web/engine/types/generated.d.ts", declarations(source, table))
	for _, file := range table.files() {
		path := filepath.Join(".cache/tables", file)
		replaced, text := table.only(file)
		write(path+".go", text)
		write(path+".json", asJSON(map[string]any{"Replace": map[string]string{replaced: path + ".go"}}))
	}
}

// write leaves a file alone if it would not change, so that the rest of the build can skip its work.
func write(path, text string) {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, []byte(text)) {
		return
	}
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	check(os.WriteFile(path, []byte(text), 0o666))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
