load("//cli:filter_binary.bzl", "bitrade_binary")

py_library(
    name = "oracle",
    testonly = True,
    srcs = ["oracle.py"],
)

bitrade_binary(
    name = "long_line",
    srcs = ["long_line.cc"],
)

bitrade_binary(
    name = "mortal",
    testonly = True,
    srcs = [
        "long_line.cc",
        "mortal_filter.cc",
        "//examples/barnette:barnette.cc",
    ],
    deps = ["//examples/barnette:hamiltonian"],
)

py_test(
    name = "list_test",
    srcs = ["list_test.py"],
    deps = [
        ":oracle",
        "//tests/support",
    ],
)

py_test(
    name = "named_filter_test",
    srcs = ["named_filter_test.py"],
    data = [
        ":long_line",
        ":mortal",
        "//examples/barnette",
    ],
    deps = [
        ":oracle",
        "//tests/support",
    ],
)

py_test(
    name = "reference_test",
    srcs = ["reference_test.py"],
    tags = [
        "manual",
        "reference_data",
    ],
    deps = [
        ":oracle",
        "//tests/support",
    ],
)
