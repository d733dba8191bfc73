module github.com/driftfield/driftfield

go 1.26

require (
	github.com/hack-pad/go-indexeddb v0.3.2
	golang.org/x/image v0.25.0
	golang.org/x/sys v0.43.0
	golang.org/x/text v0.23.0
	gonum.org/v1/gonum v0.17.0
)

require (
	github.com/hack-pad/safejs v0.1.0 // indirect
	golang.org/x/tools v0.30.0 // indirect
)

ignore node_modules
