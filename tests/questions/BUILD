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
