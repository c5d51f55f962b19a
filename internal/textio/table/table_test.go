package table

import "testing"

func TestString(t *testing.T) {
	rows := [][]string{{"code", "n", "note"}, {"符号", "242", "ok"}, {"a\x1bb", "7"}}
	for want, table := range map[string]Table{
		"code      n  note\n符号    242    ok\na\\x1bb    7\n": {Left: 1, Rows: rows},
		"  code    n  note\n  符号  242  ok\na\\x1bb    7\n":   {LastLeft: true, Rows: rows},
		"code  n    note\n符号  242  ok\na\\…b  7\n":           {Left: 3, Widest: 4, Rows: rows},
	} {
		if got := table.String(); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}
