package report

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"

	"pdcover/internal/testenv"
)

var (
	screenshots = flag.String("screenshots", "", "a folder for pictures of the pages")
	realReport  = flag.String("report", "../../../results/report.html", "a report that bench wrote")
)

const (
	hostile = `</script><script>document.title='ran'</script><img src=x onerror="document.title='ran'">`
	records = 10_000
)

func sample(t *testing.T) []byte {
	large := Table{Name: "results/large.csv", Caption: "Records", Header: []string{"family", "params", "n", "ratio", "note"}}
	for i := range records {
		family, ratio := []string{"knapsack", "steiner"}[i%2], fmt.Sprintf("1.%04d", i*7919%records)
		if i%1000 == 1 {
			ratio = ""
		}
		large.Rows = append(large.Rows, []string{family, fmt.Sprintf("size=%d", records-i), strconv.Itoa(i), ratio, ""})
	}
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="700" height="200"><rect width="700" height="200" fill="#08b"/></svg>`
	page, err := HTML([]Section{
		{ID: "large", Title: "A large study", Command: "bench -exp large", Findings: []string{"A finding."}, Tables: []Table{
			large, {Caption: "No rows", Header: []string{"a"}},
		}},
		{
			ID: "names", Title: hostile, Command: hostile, Origin: hostile, Warning: hostile, Findings: []string{hostile},
			Figures: []Figure{{hostile, hostile, "image/svg+xml", []byte(svg)}},
			Tables:  []Table{{hostile, hostile, []string{"instance", hostile}, [][]string{{hostile, "=1+1"}, {"two\nlines δ", "&amp;"}}}},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestPageIsSmallReproducibleAndEscaped(t *testing.T) {
	page := sample(t)
	if !bytes.Equal(page, sample(t)) {
		t.Error("two pages differ")
	}
	if len(page) > 15*records {
		t.Errorf("the page has %d bytes", len(page))
	}
	if n := bytes.Count(page, []byte("<script")); n != 1 {
		t.Errorf("the page has %d scripts", n)
	}
}

// A tab is a page in a browser. Any message on its console fails the test.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, path string) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), // offline
		chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium has none for root
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)

	b := tab{t, ctx}
	b.do()
	messages := chromedp.Console(ctx)
	path, _ = filepath.Abs(path)
	b.do(chromedp.EmulateViewport(1200, 900), chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
	t.Cleanup(func() {
		eval[bool](b, `console.log("end"), true`)
		for m, err := range messages {
			if err == nil && m.Text == "end" {
				break
			}
			t.Errorf("console: %v %v", m, err)
		}
	})
	b.do(chromedp.WaitReady(chromedp.CSS("body.ready")))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func eval[T any](b tab, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

// want compares the text of the first elements that the selector finds.
func (b tab) want(selector string, want ...string) {
	b.Helper()
	got := eval[[]string](b, fmt.Sprintf(`[...document.querySelectorAll(%q)].slice(0, %d).map(e => e.textContent)`, selector, len(want)))
	if diff := cmp.Diff(want, got); diff != "" {
		b.Errorf("%s:\n%s", selector, diff)
	}
}

func (b tab) click(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b tab) filter(section, text string) {
	input := chromedp.CSS(section + " input")
	b.do(chromedp.Clear(input), chromedp.SendKeys(input, text))
}

// checkLayout looks at the page on a desktop and on a phone.
func (b tab) checkLayout(name string) {
	if !eval[bool](b, `document.images.length > 0 && [...document.images].every(i => i.complete && i.naturalWidth > 0)`) {
		b.Error("an image did not load")
	}
	for _, width := range []int64{1200, 360} {
		b.do(chromedp.EmulateViewport(width, 1500))
		if got := eval[int64](b, `document.documentElement.scrollWidth`); got > width {
			b.Errorf("the page is %d wide in a window of %d", got, width)
		}
		if *screenshots == "" {
			continue
		}
		for _, id := range eval[[]string](b, `[...document.querySelectorAll("section")].map(s => s.id)`) {
			picture, err := chromedp.Run(b.ctx, chromedp.Screenshot(chromedp.CSS("#"+id)))
			if err == nil {
				err = os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%s-%d.png", name, id, width)), picture, 0o666)
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}

func TestInBrowser(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, sample(t), 0o666); err != nil {
		t.Fatal(err)
	}
	b := open(t, path)

	const params, n, ratio = "#large td:nth-child(2)", "#large td:nth-child(3)", "#large td:nth-child(4)"
	b.want("#large output", "1–50 of 10,000 rows", "0 rows")
	if rows := eval[int](b, `document.querySelectorAll("#large tbody tr").length`); rows != pageRows {
		t.Errorf("%d rows are laid out", rows)
	}
	b.click("#large .next")
	b.want(n, "50", "51")

	b.click("#large th:nth-child(3)")
	b.want(n, "0", "1", "2")
	b.click("#large th:nth-child(3)")
	b.want(n, "9999", "9998")
	b.click("#large th:nth-child(2)")
	b.want(params, "size=1", "size=2", "size=3")
	b.click("#large th:nth-child(4)")
	b.want(ratio, "1.0000", "1.0001") // not the missing values
	b.click("#large th:nth-child(4)")
	b.want(ratio, "1.9999", "1.9998")

	for text, want := range map[string]string{
		"STEIN":               "1–50 of 5,000 rows (10,000 in all)",
		"family:knap n < 10":  "5 rows (10,000 in all)",
		"ratio<1.0003":        "3 rows (10,000 in all)", // nor here
		"n=12":                "1 row (10,000 in all)",
		"size=999":            "11 rows (10,000 in all)",
		"family=steiner n<=3": "2 rows (10,000 in all)",
		"(":                   "0 rows (10,000 in all)",
	} {
		b.filter("#large", text)
		b.want("#large output", want)
	}

	b.want("#names h2", hostile)
	b.want("#names td", hostile, "=1+1", "two\nlines δ", "&amp;")
	b.filter("#names", "<script>")
	b.want("#names output", "1 row (2 in all)")
	b.want("#names td", hostile)
	if eval[bool](b, `document.title === "ran" || document.scripts.length !== 1 || document.images.length !== 1`) {
		t.Error("a name became markup")
	}
	b.checkLayout("sample")
}

func TestCommittedReportInBrowser(t *testing.T) {
	if _, err := os.Stat(*realReport); err != nil {
		testenv.Missing(t, "the report of bench -exp all")
	}
	open(t, *realReport).checkLayout("report")
}
