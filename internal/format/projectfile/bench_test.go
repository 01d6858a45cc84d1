package projectfile_test

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/projectfile"
)

// writeXER gives each activity two links, two assignments and ten rows of tables that are ignored.
func writeXER(w io.Writer, activities int) {
	head, _, _ := strings.Cut(sheds, "%T\tPROJWBS")
	table := func(name, columns string, rows int, row func(i int) string) {
		fmt.Fprintf(w, "%%T\t%s\n%%F\t%s\n", name, strings.ReplaceAll(columns, " ", "\t"))
		for i := range rows {
			fmt.Fprintf(w, "%%R\t%s\n", strings.ReplaceAll(row(i), "|", "\t"))
		}
	}
	fmt.Fprint(w, head)
	table("PROJWBS", "wbs_id proj_id wbs_short_name", activities/10, func(i int) string { return fmt.Sprintf("%d|1|%[1]d", i) })
	table("RSRC", "rsrc_id def_qty_per_hr", 100, func(i int) string { return fmt.Sprintf("%d|5", i) })
	table("TASK", "task_id proj_id wbs_id clndr_id task_code task_name remain_drtn_hr_cnt early_start_date early_end_date"+strings.Repeat(" other", 50), activities, func(i int) string {
		return fmt.Sprintf("%d|1|%d|1|A%[1]d|Activity %[1]d|%[3]d|2027-03-08 08:00|2027-03-09 16:00", i, i/10, 4+i%40) + strings.Repeat("|2027-03", 50)
	})
	table("TASKPRED", "task_id pred_task_id lag_hr_cnt", 2*(activities-60), func(i int) string { return fmt.Sprintf("%d|%d|%d", 60+i/2, i/2+i%2*7, i%3) })
	table("TASKRSRC", "task_id rsrc_id remain_qty_per_hr", 2*activities, func(i int) string { return fmt.Sprintf("%d|%d|1", i/2, i*37%100) })
	table("UDFVALUE", "id text", 10*activities, func(i int) string { return fmt.Sprintf("%d|%s", i, strings.Repeat("text ", 30)) })
	fmt.Fprintf(w, "%%E\n")
}

// writeMSPDI pads each task and assignment to the 4 kB that MS Project writes for them.
func writeMSPDI(w io.Writer, tasks int) {
	head, _, _ := strings.Cut(studio, "<Tasks>")
	unused := strings.Repeat("\n\t\t\t<RemainingOvertimeCost>0</RemainingOvertimeCost>", 80)
	fmt.Fprint(w, head, "<Tasks>")
	for i := 1; i <= tasks; i++ {
		fmt.Fprintf(w, "<Task><UID>%d</UID><Name>Task %[1]d</Name><OutlineLevel>%d</OutlineLevel><Start>2027-03-08T08:00:00</Start><Duration>PT%dH0M0S</Duration>%s", i, min(2, 1+(i-1)%10), 4+i%40, unused)
		for before := i - 60; before > 0 && before > i-80 && i%10 != 1; before -= 10 {
			fmt.Fprintf(w, "<PredecessorLink><PredecessorUID>%d</PredecessorUID><Type>1</Type></PredecessorLink>", before)
		}
		fmt.Fprint(w, "</Task>\n")
	}
	fmt.Fprint(w, "</Tasks><Resources>")
	for i := 1; i <= 100; i++ {
		fmt.Fprintf(w, "<Resource><UID>%d</UID><MaxUnits>5</MaxUnits></Resource>", i)
	}
	fmt.Fprint(w, "</Resources><Assignments>")
	for i := 1; i <= tasks; i++ {
		fmt.Fprintf(w, "<Assignment><TaskUID>%d</TaskUID><ResourceUID>%d</ResourceUID>%s</Assignment>\n", i, 1+i*37%100, unused)
	}
	fmt.Fprint(w, "</Assignments></Project>")
}

// eachFile runs on files on disk, so that the process's memory is the reader's.
func eachFile(b *testing.B, write func(io.Writer, int), sizes []int, read func(io.Reader)) {
	for _, size := range sizes {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			file := must(os.Create(filepath.Join(b.TempDir(), "file")))
			defer file.Close()
			buffered := bufio.NewWriter(file)
			if write(buffered, size); buffered.Flush() != nil {
				b.Fatal("the file cannot be written")
			}
			length := must(file.Stat()).Size()
			for b.SetBytes(length); b.Loop(); {
				read(io.NewSectionReader(file, 0, length))
			}
		})
	}
}

func importFile(source io.Reader) { must(projectfile.Open("file", source, draft.Options{})) }

var sizes = []int{1000, 5000, 25_000}

func BenchmarkImportXER(b *testing.B) { eachFile(b, writeXER, sizes, importFile) }

func BenchmarkImportMSPDI(b *testing.B) { eachFile(b, writeMSPDI, sizes, importFile) }

// BenchmarkScan is the least that an import with encoding/xml would take.
func BenchmarkScan(b *testing.B) {
	eachFile(b, writeMSPDI, []int{5000}, func(source io.Reader) {
		decoder := xml.NewDecoder(source)
		for _, err := decoder.RawToken(); err == nil; {
			_, err = decoder.RawToken()
		}
	})
}
