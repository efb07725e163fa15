# The scripts here each compile the whole program, so .ci/run calls them and Bazel does not.

py_test(
    name = "scripts_test",
    size = "small",
    timeout = "moderate",
    srcs = ["scripts_test.py"],
    data = ["//scripts:files"],
)
