package(default_testonly = True)

py_test(
    name = "commands_test",
    srcs = ["commands_test.py"],
    deps = ["//tests/support"],
)

py_test(
    name = "crashes_test",
    srcs = ["crashes_test.py"],
    deps = ["//tests/end_to_end:slow_run"],
)

py_test(
    name = "own_property_test",
    srcs = ["own_property_test.py"],
    data = [
        "//examples/longest_row",
        "//examples/python:diameter.py",
    ],
    deps = ["//tests/support"],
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
