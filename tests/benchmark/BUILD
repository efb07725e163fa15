py_binary(
    name = "compare",
    testonly = True,
    srcs = ["compare.py"],
    data = [
        "//cli:bitrade",
        "//tests/benchmark/kernel:kernel_benchmark",
    ],
    tags = ["manual"],
)
