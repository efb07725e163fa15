py_library(
    name = "support",
    testonly = True,
    srcs = glob(["*.py"]),
    data = ["//cli:bitrade"],
    visibility = ["//visibility:public"],
)
