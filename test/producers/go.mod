module evenkeel/test/producers

go 1.26.8

require (
	github.com/cloudevents/sdk-go/v2 v2.16.2
	github.com/segmentio/kafka-go v0.4.51
)

require (
	github.com/json-iterator/go v1.1.12 // indirect
	github.com/klauspost/compress v1.15.9 // indirect
	github.com/modern-go/concurrent v0.0.0-20180306012644-bacd9c7ef1dd // indirect
	github.com/modern-go/reflect2 v1.0.2 // indirect
	github.com/pierrec/lz4/v4 v4.1.15 // indirect
)
