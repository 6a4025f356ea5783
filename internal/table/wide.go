package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"solatlas/internal/columns"
)

// monthColumn is a column that holds one month: "Jan", "1" or "sunshine_01".
type monthColumn struct {
	index  int
	month  string // its name or number
	number int
	label  string // the rest of the header
}

var monthNumber = regexp.MustCompile(`^(.*?\D)??[ _.-]*(0?[1-9]|1[0-2])$`)

func parseMonthColumn(header string) (c monthColumn, ok bool) {
	header = columns.Fold(header)
	for _, word := range columns.Words(header) {
		if month, ok := MonthNamed(word); ok {
			at := strings.LastIndex(header, word)
			return monthColumn{month: word, number: month.Number, label: header[:at] + header[at+len(word):]}, true
		}
	}
	if m := monthNumber.FindStringSubmatch(header); m != nil {
		return monthColumn{month: m[2], number: whole(m[2]), label: m[1]}, true
	}
	return c, false
}

// monthColumns returns the columns that come in full sets of twelve months.
func monthColumns(header []string) []monthColumn {
	if len(header) < 12 {
		return nil
	}
	var all []monthColumn
	sets, counts := map[string]int{}, map[string]int{}
	for i, cell := range header {
		if c, ok := parseMonthColumn(cell); ok {
			c.index, c.label = i, strings.Trim(c.label, " _.-")
			all = append(all, c)
			sets[c.label] |= 1 << (c.number - 1)
			counts[c.label]++
		} else if n := len(all); n > 0 && all[n-1].number == 12 && strings.HasSuffix(cell, "13") {
			counts[all[n-1].label]++ // they are days or hours
		}
	}
	return slices.DeleteFunc(all, func(c monthColumn) bool { return sets[c.label] != 1<<12-1 || counts[c.label] != 12 })
}

// maxLabels bounds the variables of a table with the months across.
const maxLabels = 60

// pivot rewrites a table with the months across as one with a row for each
// month, and a column for each variable.
func (t *Table) pivot(v visitor, above []string) error {
	months := monthColumns(t.Header)
	var keys []*columns.Column
	for role := columns.Station; role <= columns.Year; role++ {
		c := t.Layout.Columns[role]
		// After the months, a column headed "Year" holds the annual value.
		if c != nil && (role < columns.From || role == columns.Year && c.Index < months[0].index) {
			keys = append(keys, c)
		}
	}
	fallback := t.wideLabel(above)
	var out rewritten
	var labels []string
	err := t.Each(v.ctx, func(rows *Rows) error {
		if len(keys) > 0 && !slices.ContainsFunc(keys, func(c *columns.Column) bool { return hasNumber(rows.Cell(c)) }) && rows.IsAside() {
			return nil
		}
		for _, m := range months {
			label := t.labelOf(m, rows, fallback)
			if label == "" {
				return nil
			}
			if !slices.Contains(labels, label) {
				if labels = append(labels, label); len(labels) > maxLabels {
					return rows.Errorf("a table with the months across may have %d variables at most", maxLabels)
				}
			}
			cells := make([]string, len(keys)+2+slices.Index(labels, label))
			for i, c := range keys {
				cells[i] = rows.Cell(c)
			}
			cells[len(keys)], cells[len(cells)-1] = m.month, rows.Cells[m.index]
			out.add(rows.Line, cells)
		}
		return v.lines.spend(int64(len(months)))
	})
	if err == nil && len(labels) == 0 {
		t.problem = t.Errorf(t.headerLine, "the months run across, but nothing says what they hold; "+
			"put it in the file's name or a column headed variable, or set, say, columns.sunshine = %q", columns.AcrossMonths)
		return nil
	}
	var header, units []string
	for _, c := range keys {
		header, units = append(header, c.Header), append(units, c.Hint)
	}
	t.Header, t.units, t.Wide = slices.Concat(header, []string{monthHeader(t.Header[months[0].index])}, labels), nil, true
	t.Layout = columns.Understand(t.Header, units, t.settings)
	t.replaceRows(out)
	return err
}

// monthHeader heads the new column in Persian if the months were, since their
// numbers may then be Solar Hijri ones.
func monthHeader(first string) string {
	if columns.IsPersian(first) {
		return "ماه"
	}
	return columns.Month.String()
}

// labelOf says what a cell of the months holds, with its unit if the table gives one.
func (t *Table) labelOf(m monthColumn, rows *Rows, fallback string) string {
	label := rows.Cell(t.Layout.Columns[columns.Variable])
	unit := ""
	if key := columns.Squash(m.label); strings.HasPrefix(m.label, "(") || strings.HasPrefix(m.label, "[") {
		unit = strings.Trim(m.label, "()[]")
	} else if label == "" && key != "m" && key != "month" && key != "ماه" {
		label = m.label
	}
	if label == "" && t.Layout.Columns[columns.Variable] == nil && t.Header[0] == "" {
		if _, known := columns.Known(rows.Cells[0]); known || fallback == "" {
			label = rows.Cells[0]
		}
	}
	if m.index < len(t.units) {
		unit = cmp.Or(unit, t.units[m.index])
	}
	if at := slices.IndexFunc(t.Header, isUnitHeader); at >= 0 {
		unit = cmp.Or(rows.Cells[at], unit)
	}
	if label = cmp.Or(label, fallback); label != "" && !IsMissing(unit) && !strings.ContainsAny(label, "([") {
		label += " (" + strings.Trim(unit, "()[]") + ")"
	}
	return label
}

func isUnitHeader(header string) bool {
	return strings.EqualFold(header, "unit") || strings.EqualFold(header, "units") || header == "واحد"
}

var inBrackets = regexp.MustCompile(`[(\[][^()\[\]]*[)\]]`)

// wideLabel finds the weather of the whole table in the settings, the titles above it, or its file's name.
func (t *Table) wideLabel(above []string) string {
	if role, ok := t.settings.Across(); ok {
		return role.String()
	}
	slices.Reverse(above)
	titles := t.Titles()
	for _, title := range slices.Concat(above, titles[:min(2, len(titles))]) {
		name, role := weatherIn(inBrackets.ReplaceAllString(title, " "))
		if name == "" {
			continue
		}
		for _, unit := range inBrackets.FindAllString(title, -1) {
			if _, ok := role.ParseUnit(unit); ok {
				return name + " " + unit
			}
		}
		return name
	}
	return ""
}

// weatherIn returns the longest run of words in a title that names weather,
// unless the title names two kinds.
func weatherIn(title string) (name string, role columns.Role) {
	words := columns.Words(title)
	words = words[:min(len(words), 30)]
	for from := 0; from < len(words); from++ {
		for to := min(len(words), from+5); to > from; to-- {
			run := strings.Join(words[from:to], " ")
			if r, ok := columns.Known(run); ok && r < columns.NumWeather && len(run) > 1 {
				if name != "" && r != role {
					return "", 0
				}
				name, role, from = cmp.Or(name, run), r, to-1
				break
			}
		}
	}
	return name, role
}

// startHeadless readies a provider's normals that have no header, by numbering their rows.
func (t *Table) startHeadless(h *columns.Headless, text string) {
	t.Header, t.Fixed, t.Layout, t.headerLine = h.Header, h.Fixed, h.Layout(t.settings), 1
	var out rewritten
	for i, line := range strings.Split(text, "\n") {
		if cells := strings.Fields(line); len(cells) > 0 {
			out.add(i+2, append(cells, strconv.Itoa(len(out.rows)+1)))
		}
	}
	if len(out.rows) != 12 || slices.ContainsFunc(out.rows, func(row []string) bool { return len(row) != len(t.Header) }) {
		t.problem = fmt.Errorf("%s: a %s file of climate has 12 rows of %d numbers, and this has not",
			t.Name, t.Layout.Provider, len(t.Header)-1)
		return
	}
	t.Kind = Records
	t.replaceRows(out)
}

// rewritten holds new rows, each with the line that it comes from.
type rewritten struct {
	rows  [][]string
	lines []int32
}

func (w *rewritten) add(line int, cells []string) {
	w.rows, w.lines = append(w.rows, cells), append(w.lines, int32(line))
}

func (t *Table) replaceRows(w rewritten) {
	if t.aligned != nil || t.separator == 0 {
		t.aligned, t.separator = nil, '\t'
	}
	var text []byte
	for _, row := range w.rows {
		text = appendRecord(text, append(row, make([]string, len(t.Header)-len(row))...), t.separator)
	}
	t.pending, t.lines, t.line, t.text.done, t.text.unending = string(text), w.lines, 0, true, false
}

var oneLine = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ")

// appendRecord writes cells on one line, as split reads them.
func appendRecord(text []byte, cells []string, separator byte) []byte {
	for i, cell := range cells {
		if i > 0 {
			text = append(text, separator)
		}
		if strings.ContainsAny(cell, "\"\n\r") || strings.IndexByte(cell, separator) >= 0 {
			cell = `"` + oneLine.Replace(cell) + `"`
		}
		text = append(text, cell...)
	}
	return append(text, '\n')
}
