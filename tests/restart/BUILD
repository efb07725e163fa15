package(default_testonly = True)

py_test(
    name = "restart_test",
    srcs = ["restart_test.py"],
    data = ["//tests/end_to_end:awkward_bitrade"],
    deps = ["//tests/support"],
)
