package(default_testonly = True)

cc_binary(
    name = "awkward_bitrade",
    srcs = ["awkward_filter.cc"],
    visibility = ["//tests:__subpackages__"],
    deps = [
        "//cli:main",
        "//common/search/filter:named_filter",
    ],
)

py_library(
    name = "slow_run",
    srcs = ["slow_run.py"],
    data = [":awkward_bitrade"],
    deps = ["//tests/support"],
)

py_test(
    name = "commands_test",
    srcs = ["commands_test.py"],
    data = ["//docs:running.md"],
    deps = ["//tests/support"],
)

py_test(
    name = "independence_test",
    srcs = ["independence_test.py"],
    deps = ["//tests/support"],
)

py_test(
    name = "census_reference_test",
    srcs = ["census_reference_test.py"],
    tags = [
        "manual",
        "reference_data",
    ],
    deps = ["//tests/support"],
)

[py_test(
    name = name,
    srcs = [name + ".py"],
    deps = [
        ":slow_run",
        "//tests/support",
        "//tests/support:protocol",
    ],
) for name in [
    "access_test",
    "faults_test",
    "lifecycle_test",
    "protocol_test",
    "watch_test",
]]

py_test(
    name = "addresses_test",
    srcs = ["addresses_test.py"],
    deps = [
        "//tests/soak:hosts",
        "//tests/support",
        "//tests/support:protocol",
    ],
)
