load("//third_party:joined_library.bzl", "joined_library")

# The coordinator may not see the worker.
package(default_visibility = [
    "//cli:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "coordinator_link",
    hdrs = ["coordinator_link.h"],
    deps = [
        "//proto:bitrade_cc_proto",
        "@system//:absl",
    ],
)

cc_library(
    name = "backoff",
    hdrs = ["backoff.h"],
)

cc_library(
    name = "remote_link",
    srcs = [
        "dial.cc",
        "remote_link.cc",
    ],
    hdrs = [
        "dial.h",
        "remote_link.h",
    ],
    deps = [
        ":coordinator_link",
        "//common/access",
        "//common/util",
        "//proto:bitrade_cc_grpc",
        "//proto:grpc_setup",
        "@system//:absl",
        "@system//:grpc",
    ],
)

joined_library(
    name = "worker",
    srcs = [
        "crash_watch.cc",
        "crash_watch.h",
        "patient_link.cc",
        "patient_link.h",
        "worker.cc",
    ],
    hdrs = ["worker.h"],
    deps = [
        ":backoff",
        ":coordinator_link",
        "//common/job:job_runner",
        "//common/query:question",
        "//common/search",
        "//common/search/filter:named_filter",
        "//common/util",
        "//common/util:build_info",
        "//common/util:host_limits",
        "//common/util:log",
        "//proto:convert",
        "@system//:absl",
    ],
)
