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

cc_binary(
    name = "faulty_disk.so",
    srcs = ["faulty_disk.cc"],
    copts = [
        "-fPIC",
        "-fno-sanitize=all",
    ],
    linkopts = ["-fno-sanitize=all"],
    linkshared = True,
)

py_library(
    name = "slow_run",
    srcs = ["slow_run.py"],
    data = [
        ":awkward_bitrade",
        ":faulty_disk.so",
    ],
    visibility = ["//tests:__subpackages__"],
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
    # In the sandbox a test cannot become another user.
    tags = ["no-sandbox"] if name == "host_limits_test" else [],
    deps = [
        ":slow_run",
        "//tests/support",
        "//tests/support:protocol",
    ],
) for name in [
    "access_test",
    "faults_test",
    "host_limits_test",
    "lifecycle_test",
    "protocol_test",
    "reconnect_test",
    "stalls_test",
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

# It waits half a minute.
py_test(
    name = "slow_disk_test",
    srcs = ["slow_disk_test.py"],
    tags = ["manual"],
    deps = [":slow_run"],
)

# It needs the binary of an earlier release: --test_env=BITRADE_RELEASED_BINARY=FILE.
py_test(
    name = "mixed_releases_test",
    srcs = ["mixed_releases_test.py"],
    tags = ["manual"],
    deps = [
        "//tests/soak:hosts",
        "//tests/support",
    ],
)
