package report

import (
	"bytes"
	"fmt"
	"html"
	"math"
)

// Panel is one pair of axes. The panels of a plot have the same series.
type Panel struct {
	X, Y   string
	LogX   bool
	Lines  bool // joins each series' points
	Series []Series
}

// Series is a named set of points.
type Series struct {
	Name   string
	Points [][2]float64
}

const (
	plotWidth, plotHeight                            = 900.0, 380.0
	marginLeft, marginRight, marginTop, marginBottom = 68.0, 20.0, 66.0, 48.0
)

// Shapes differ as well as colours, for print and for colour-blind readers.
var styles = [...]struct{ colour, shape string }{
	{"#0072b2", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"},
	{"#d55e00", "m-3.5-3.5l7 7m0-7l-7 7"},
	{"#009e73", "m-3-3h6v6h-6z"},
	{"#cc79a7", "m0-4l4 7h-8z"},
	{"#333333", "m0-4l4 4l-4 4l-4-4z"},
}

type canvas struct{ bytes.Buffer }

// Plot draws the panels side by side, as SVG.
func Plot(title string, panels ...Panel) []byte {
	var c canvas
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" font-family="sans-serif" font-size="12" role="img">`+"\n", plotWidth, plotHeight)
	fmt.Fprintf(&c, `<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`+"\n", html.EscapeString(title))
	c.text(marginLeft, 22, `font-size="15" font-weight="bold"`, title)
	for i, series := range panels[0].Series {
		x := marginLeft + 160*float64(i)
		c.mark(x+4, 42, i)
		c.text(x+14, 46, "", series.Name)
	}
	width := plotWidth / float64(len(panels))
	for i, panel := range panels {
		c.panel(panel, float64(i)*width+marginLeft, float64(i+1)*width-marginRight)
	}
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *canvas) panel(p Panel, left, right float64) {
	const top, bottom = marginTop, plotHeight - marginBottom
	x, y := newAxis(p.Series, 0, p.LogX, left, right), newAxis(p.Series, 1, false, bottom, top)
	for _, tick := range x.ticks() {
		c.line(x.at(tick), top, x.at(tick), bottom, "#e4e4e4")
		c.text(x.at(tick), bottom+16, `text-anchor="middle"`, fmt.Sprintf("%.6g", tick))
	}
	for _, tick := range y.ticks() {
		c.line(left, y.at(tick), right, y.at(tick), "#e4e4e4")
		c.text(left-6, y.at(tick)+4, `text-anchor="end"`, fmt.Sprintf("%.6g", tick))
	}
	c.text((left+right)/2, bottom+36, `text-anchor="middle"`, p.X)
	c.text(-(top+bottom)/2, left-48, `text-anchor="middle" transform="rotate(-90)"`, p.Y)
	for i, series := range p.Series {
		for n, point := range series.Points {
			c.mark(x.at(point[0]), y.at(point[1]), i)
			if p.Lines && n > 0 {
				from := series.Points[n-1]
				c.line(x.at(from[0]), y.at(from[1]), x.at(point[0]), y.at(point[1]), styles[i%len(styles)].colour)
			}
		}
	}
}

func (c *canvas) text(x, y float64, attributes, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string) {
	fmt.Fprintf(c, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s"/>`+"\n", x1, y1, x2, y2, colour)
}

func (c *canvas) mark(x, y float64, series int) {
	style := styles[series%len(styles)]
	fmt.Fprintf(c, `<path d="M%.1f %.1f%s" fill="none" stroke="%s" stroke-width="1.5"/>`+"\n", x, y, style.shape, style.colour)
}

// axis maps values, or their logarithms, from low..high onto from..to.
type axis struct {
	log                       bool
	low, high, step, from, to float64
}

func newAxis(all []Series, k int, log bool, from, to float64) axis {
	a := axis{log: log, low: math.Inf(1), high: math.Inf(-1), step: 1, from: from, to: to}
	for _, series := range all {
		for _, point := range series.Points {
			a.low, a.high = min(a.low, a.scaled(point[k])), max(a.high, a.scaled(point[k]))
		}
	}
	if span := a.high - a.low; !log && span > 0 {
		a.step = roundStep(span / 5)
	}
	a.low = math.Floor(a.low/a.step) * a.step
	a.high = max(math.Ceil(a.high/a.step)*a.step, a.low+a.step)
	return a
}

// roundStep is the least of 1, 2 and 5 times a power of ten that is no less than x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

func (a axis) scaled(value float64) float64 {
	if a.log {
		return math.Log10(value)
	}
	return value
}

func (a axis) at(value float64) float64 {
	return a.from + (a.to-a.from)*(a.scaled(value)-a.low)/(a.high-a.low)
}

func (a axis) ticks() (values []float64) {
	for n := math.Round(a.low / a.step); n <= math.Round(a.high/a.step); n++ {
		if a.log {
			values = append(values, math.Pow(10, n))
		} else {
			values = append(values, n*a.step)
		}
	}
	return values
}
