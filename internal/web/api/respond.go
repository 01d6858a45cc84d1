package api

import (
	"encoding/json"
	"net/http"
)

const jsonType = "application/json"

// Errors in writing an answer are dropped throughout: they mean that the viewer has gone.

func sendJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", jsonType)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value)
}

func refuse(w http.ResponseWriter, status int, code, message string) {
	if status == http.StatusServiceUnavailable || status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "2")
	}
	sendJSON(w, status, map[string]string{"code": code, "message": message})
}
