package wire

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"
)

type inner struct {
	Count int     `json:"count"`
	Share float64 `json:"share,omitempty"`
}

type outer struct {
	inner
	Name   string           `json:"name"`
	Values Floats           `json:"values"`
	Rows   [][]float64      `json:"rows"`
	Pair   [2]int           `json:"pair"`
	Method *inner           `json:"method,omitempty"`
	ByName map[string]inner `json:"byName"`
	When   time.Time        `json:"when,omitzero"`
	Seed   uint64           `json:"seed"`
	Secret string           `json:"-"`
}

var sample = outer{
	inner: inner{Count: 3}, Name: "a \"quoted\" <name>", Values: Floats{1e-300, -2}, Rows: [][]float64{{1}, {2, 3}},
	Pair: [2]int{4, 5}, Method: &inner{1, 0.5}, ByName: map[string]inner{"b": {}, "a": {}}, When: time.Unix(1e9, 0).UTC(),
}

func TestTextMatchesEncodingJSON(t *testing.T) {
	got, err := Text(sample)
	if want, _ := json.Marshal(sample); err != nil || string(got) != string(want) {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestArraysTravelBesideTheText(t *testing.T) {
	message, err := Encode(sample)
	if err != nil || len(message.Arrays) != 1 || strings.Contains(string(message.JSON), "e-300") {
		t.Fatalf("got %s with %v, %v", message.JSON, message.Arrays, err)
	}
	var back outer
	if err := Decode(message, &back); err != nil || !reflect.DeepEqual(back, sample) {
		t.Errorf("got %+v, %v", back, err)
	}
}

func TestErrorsSpeakOfOptions(t *testing.T) {
	for text, want := range map[string]string{
		`{"Name": "a"}`:                 `unknown option "Name": the options are count, share, name,`,
		`{"method": {"shares": 1}}`:     `unknown option "method.shares": the options are count, share`,
		`{"method": {"count": 1.5}}`:    "method.count must be a whole number, not 1.5",
		`{"count": "3"}`:                `count must be a whole number, not the text "3"`,
		`{"seed": -1}`:                  "seed must be a whole number, 0 or more, not -1",
		`{"values": [1, null]}`:         "values[1] must be a number, not null",
		`{"rows": [1]}`:                 "rows[0] must be an array of numbers, not 1",
		`{"pair": [1]}`:                 "pair must have 2 entries, not 1",
		`{"byName": {"a": []}}`:         "byName.a must be an object, not an array",
		`{"values": {"$array": 7}}`:     "values must be an array of numbers, not an object",
		`[]`:                            "the argument must be an object, not an array",
		`{"name": {"$array": 0}}`:       "name must be text, not an array",
		`{"values": [1], "name": true}`: "name must be text, not true",
	} {
		err := Decode(Message{JSON: []byte(text), Arrays: []any{Floats{1}}}, new(outer))
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%s gave %v, want %s", text, err, want)
		}
	}
}

func TestAResultThatIsNotFiniteIsAnError(t *testing.T) {
	if _, err := Encode(outer{Method: &inner{Share: math.NaN()}}); fmt.Sprint(err) != "method.share came out as NaN" {
		t.Errorf("got %v", err)
	}
}
