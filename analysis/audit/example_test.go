package audit_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
)

func Example() {
	trace, err := audit.ReadCSV(strings.NewReader("qualified,f_qip\nTrue,0.82\nFalse,0.738\nTrue,0.7642\n"))
	if err != nil {
		log.Fatal(err)
	}
	report, err := trace.Audit(context.Background(), search.Defaults())
	if err != nil {
		log.Fatal(err)
	}
	first := report.Fields[0]
	fmt.Println(first.Circuit, first.Field, first.Expected, first.Got)
	fmt.Println(first.Slip.Text)
	// Output:
	// 1 f_qip 0.81 0.82
	// another constant: rate_memory = 0.9, not 0.95
}
