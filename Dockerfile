FROM --platform=$BUILDPLATFORM golang:1.26.8-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH
ARG VERSION=devel
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -ldflags "-s -w -X evenkeel/internal/wiring/cli.release=$VERSION" -o bin/ ./cmd/scheduler ./cmd/generator

FROM scratch
LABEL org.opencontainers.image.title="Evenkeel" org.opencontainers.image.licenses="Apache-2.0"
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /src/LICENSE /
COPY --from=build /src/bin/ /usr/local/bin/
ENV PATH=/usr/local/bin EVENKEEL_OPS_ADDR=:9090
USER 65532:65532
EXPOSE 9090
ENTRYPOINT ["scheduler"]
CMD ["serve"]
