// Package version names this release of Driftfield.
package version

// Number is the version that the command, the JavaScript API and saved fits report.
// A test holds package.json and CITATION.cff equal to it.
const Number = "0.2.0"
