package(default_testonly = True)

py_library(
    name = "support",
    srcs = [
        "histograms.py",
        "processes.py",
        "published.py",
    ],
    data = ["//cli:bitrade"],
    visibility = ["//visibility:public"],
)

py_library(
    name = "protocol",
    srcs = ["protocol.py"],
    visibility = ["//visibility:public"],
    deps = [
        ":support",
        "//proto:bitrade_py",
    ],
)
