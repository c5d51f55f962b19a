package protograph

import (
	"reflect"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	want := [][]int{{1, 2, 1}, {2, 1, 0}}
	for _, text := range []string{"1 2 1; 2 1 0", "[[1,2,1],[2,1,0]]", "1 2 1\r\n2 1 0\r\n"} {
		if got, err := Read(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v, want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{" ; ": "empty", "1 2; 1-2": `row 1 has "1-2"`, "absent.txt": "want a file, or a table"} {
		if _, err := Read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", text, err, want)
		}
	}
}
