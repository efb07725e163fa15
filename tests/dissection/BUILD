py_library(
    name = "oracle",
    testonly = True,
    srcs = ["oracle.py"],
)

py_test(
    name = "commands_test",
    srcs = ["commands_test.py"],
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
    deps = ["//tests/support"],
)

# The whole published table, which takes about a minute of CPU time.
py_test(
    name = "long_reference_test",
    size = "large",
    srcs = ["reference_test.py"],
    args = ["--max-size=24"],
    main = "reference_test.py",
    tags = ["manual"],
    deps = ["//tests/support"],
)
