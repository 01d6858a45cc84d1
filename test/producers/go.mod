module evenkeel/test/producers

go 1.26.8
