{{/* Short enough for a Service's name once "-web" or "-ops" is added. */}}
{{- define "evenkeel.name" -}}
{{- $name := ternary .Release.Name (printf "%s-%s" .Release.Name .Chart.Name) (contains .Chart.Name .Release.Name) -}}
{{- .Values.fullnameOverride | default $name | replace "." "-" | trunc 59 | trimAll "-" -}}
{{- end }}

{{- define "evenkeel.selector" -}}
app.kubernetes.io/name: {{ .Chart.Name }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "evenkeel.labels" -}}
{{ include "evenkeel.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* The metadata of an object. Takes "root", and optionally "suffix" and "labels". */}}
{{- define "evenkeel.metadata" -}}
name: {{ printf "%s%s" (include "evenkeel.name" .root) (.suffix | default "") | quote }}
namespace: {{ .root.Release.Namespace | quote }}
labels:
  {{- merge (include "evenkeel.labels" .root | fromYaml) (.labels | default dict) | toYaml | nindent 2 }}
{{- end }}

{{- define "evenkeel.serviceAccount" -}}
{{- .Values.serviceAccount.name | default (ternary (include "evenkeel.name" .) "default" .Values.serviceAccount.create) -}}
{{- end }}

{{- define "evenkeel.image" -}}
{{- with .Values.image -}}
{{ .repository }}{{ if .digest }}@{{ .digest }}{{ else }}:{{ .tag | default $.Chart.AppVersion }}{{ end }}
{{- end -}}
{{- end }}

{{/* The labels that the ServiceMonitor gives this release's series. */}}
{{- define "evenkeel.series" -}}
namespace="{{ .Release.Namespace }}", job="{{ include "evenkeel.name" . }}-ops"
{{- end }}
