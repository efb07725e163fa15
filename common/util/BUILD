load("//third_party:joined_library.bzl", "joined_library")

package(default_visibility = ["//visibility:public"])

joined_library(
    name = "util",
    srcs = [
        "address.cc",
        "cpus.cc",
        "duration.cc",
        "json_object.cc",
        "stop_signal.cc",
        "text.cc",
    ],
    hdrs = [
        "address.h",
        "cpus.h",
        "duration.h",
        "json_object.h",
        "status_macros.h",
        "stop_signal.h",
        "text.h",
    ],
    deps = [
        "@system//:absl",
        "@system//:json",
    ],
)

cc_library(
    name = "host_limits",
    srcs = ["host_limits.cc"],
    hdrs = ["host_limits.h"],
    visibility = [
        "//cli:__subpackages__",
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
        "//worker:__pkg__",
    ],
    deps = ["@system//:absl"],
)

cc_library(
    name = "log",
    srcs = ["log.cc"],
    hdrs = ["log.h"],
    deps = [
        ":util",
        "@system//:spdlog",
    ],
)

# A new revision compiles one small file again, and nothing else.
genrule(
    name = "revision",
    outs = ["revision.h"],
    cmd = """
revision=$$(sed -n 's/^STABLE_GIT_REVISION \\([0-9A-Za-z.-]\\{1,\\}\\)$$/+\\1/p' bazel-out/stable-status.txt)
echo "inline constexpr const char* kRevisionSuffix = \\"$$revision\\";" > $@
""",
    stamp = True,
    visibility = ["//visibility:private"],
)

cc_library(
    name = "build_info",
    srcs = [
        "build_info.cc",
        "revision.h",
    ],
    hdrs = ["build_info.h"],
)

cc_test(
    name = "util_test",
    size = "small",
    srcs = ["util_test.cc"],
    deps = [
        ":util",
        "@system//:gtest",
    ],
)
