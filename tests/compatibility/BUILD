# Programs written against release 1.0.0. They reach the project only through @outside, which is the
# folder outside/ taken as another repository.

cc_test(
    name = "library_test",
    size = "small",
    srcs = [
        "library_test.cc",
        "names_test.cc",
    ],
    deps = [
        "@outside//:libraries",
        "@system//:gtest",
    ],
)

py_test(
    name = "filter_program_test",
    size = "medium",
    srcs = ["filter_program_test.py"],
    data = [
        "@outside//:filter_program",
        "@outside//:targets",
    ],
    deps = ["//tests/support"],
)
