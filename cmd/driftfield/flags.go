package main

import (
	"flag"
	"math"
	"strconv"
	"strings"

	"github.com/driftfield/driftfield/internal/base/fault"
)

// parseFlags is FlagSet.Parse for flags that may stand before and after the operands,
// with errors that have codes and spell flags with two hyphens.
func parseFlags(flags *flag.FlagSet, args []string) (operands []string, err error) {
	for i := 0; i < len(args); i++ {
		if args[i] == "--" { // the next word is an operand, even if it starts with a hyphen
			operands = append(operands, args[i+1:min(i+2, len(args))]...)
			i++
			continue
		}
		if args[i] == "-" || !strings.HasPrefix(args[i], "-") {
			operands = append(operands, args[i])
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(args[i][1:], "-"), "=")
		switch f := flags.Lookup(name); {
		case f == nil && (name == "help" || name == "h"):
			return nil, flag.ErrHelp
		case f == nil:
			return nil, usageError{fault.UnknownOption.Errorf("unknown option --%s", name)}
		case hasValue:
		case isSwitch(f):
			value = "true"
		case i+1 == len(args):
			return nil, misuse("a value must follow --%s", name)
		default:
			i++
			value = args[i]
		}
		if err := flags.Set(name, value); err != nil {
			return nil, misuse("invalid value %q for --%s: %v", value, name, err)
		}
	}
	return operands, nil
}

func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

// repeated declares a flag that may be given many times.
func repeated(flags *flag.FlagSet, name, usage string) *[]string {
	var values []string
	flags.Func(name, usage, func(value string) error { values = append(values, value); return nil })
	return &values
}

// listFlag declares a flag that may be repeated, and whose entries may be parted by commas.
func listFlag[T any](flags *flag.FlagSet, name string, target *[]T, usage string) {
	flags.Func(name, usage, func(text string) error {
		*target = append([]T{}, *target...) // given, even if empty
		for _, entry := range parseList(text) {
			*target = append(*target, any(entry).(T))
		}
		return nil
	})
}

// switchFlag declares a flag that needs no value, but may be given =true or =false.
func switchFlag(flags *flag.FlagSet, name, usage string, set func(on bool)) {
	flags.BoolFunc(name, usage, func(text string) error {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return fault.BadOption.Errorf("it must be true or false")
		}
		set(on)
		return nil
	})
}

// defineSwitch declares a flag that sets an option of the request to true.
func defineSwitch(flags *flag.FlagSet, request object, name, usage string) {
	switchFlag(flags, name, usage, func(on bool) { request[name] = on })
}

// defineNumber declares a flag that sets a numeric option of the request.
func defineNumber(flags *flag.FlagSet, request object, name, option, usage string) {
	flags.Func(name, usage, func(text string) error {
		request[option] = numberOrText(text)
		return nil
	})
}

// defineNumbers declares a flag that sets an option of the request to a list of numbers.
func defineNumbers(flags *flag.FlagSet, request object, name, usage string) {
	flags.Func(name, usage, func(text string) (err error) {
		request[name], err = parseNumbers(text, ",")
		return err
	})
}

// parseList splits at commas. An entry that holds one goes in double quotation marks.
func parseList(text string) []string {
	quoted := false
	entries := strings.FieldsFunc(text, func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == ',' && !quoted
	})
	for i, entry := range entries {
		entries[i] = strings.Trim(entry, `" `)
	}
	return entries
}

func parseNumbers(text, separator string) (numbers []float64, err error) {
	for part := range strings.SplitSeq(text, separator) {
		n, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
			return nil, fault.BadOption.Errorf("%q is not a finite number", part)
		}
		numbers = append(numbers, n)
	}
	return numbers, nil
}

// numberOrText leaves it to the engine to say that text is out of place.
func numberOrText(text string) any {
	if numbers, err := parseNumbers(text, ","); err == nil && len(numbers) == 1 {
		return numbers[0]
	}
	return text
}
