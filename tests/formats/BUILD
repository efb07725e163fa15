py_test(
    name = "commands_test",
    size = "medium",
    srcs = ["commands_test.py"],
    deps = ["//tests/support"],
)

py_test(
    name = "reference_test",
    size = "medium",
    srcs = ["reference_test.py"],
    tags = [
        "manual",
        "reference_data",
    ],
    deps = ["//tests/support"],
)
