package(default_testonly = True)

py_library(
    name = "hosts",
    srcs = ["hosts.py"],
    visibility = ["//tests:__subpackages__"],
)

py_test(
    name = "soak_test",
    srcs = ["soak_test.py"],
    deps = [
        ":hosts",
        "//tests/support",
    ],
)
