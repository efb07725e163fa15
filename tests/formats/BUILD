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
    deps = [
        ":pdflatex",
        "//tests/support",
    ],
)

py_library(
    name = "pdflatex",
    testonly = True,
    srcs = ["pdflatex.py"],
    deps = ["//tests/support"],
)

py_test(
    name = "readers_test",
    size = "medium",
    srcs = ["readers_test.py"],
    tags = [
        "manual",
        "real_readers",
    ],
    deps = [
        ":pdflatex",
        "//tests/support",
    ],
)

# Needs the package sagemath, which is too large for CI.
py_test(
    name = "sage_test",
    size = "large",
    srcs = ["sage_test.py"],
    tags = [
        "manual",
        "sage",
    ],
    deps = ["//tests/support"],
)

# Needs --config=fuzz.
cc_binary(
    name = "reader_fuzzer",
    testonly = True,
    srcs = ["reader_fuzzer.cc"],
    tags = ["manual"],
    visibility = ["//common/formats:__pkg__"],
    deps = [
        "//common/drawing",
        "//common/files",
        "//common/util",
        "//tests/support/bitrades:in_memory_files",
    ],
)
