py_binary(
    name = "compare",
    testonly = True,
    srcs = ["compare.py"],
    data = [
        "//cli:bitrade",
        "//common/search/species:kernel_benchmark",
    ],
    tags = ["manual"],
)
