package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
)

const chartFolder = "charts/evenkeel"

var chartVersions = regexp.MustCompile(`(?m)^(version|appVersion): .*$`)

// chart is what `helm package` would make; Helm's own library takes longer to compile than the product.
// The appVersion is the tag of the image that it runs.
func (r release) chart() (name string, data []byte, err error) {
	sources, err := readFiles(filepath.Join(r.root, chartFolder), "Chart.yaml", "values.yaml", "values.schema.json", "templates/*.yaml", "templates/*.tpl", "templates/NOTES.txt")
	sources["Chart.yaml"] = file{data: chartVersions.ReplaceAll(sources["Chart.yaml"].data, []byte("$1: "+r.version))}
	content := files{}
	for name, source := range sources {
		content[product+"/"+name] = source
	}
	data, packErr := r.tarGz(content)
	return fmt.Sprintf("%s-%s.tgz", product, r.version), data, errors.Join(err, packErr)
}
