load("//third_party:joined_library.bzl", "joined_library")

# The worker may not see the coordinator.
package(default_visibility = [
    "//cli:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "dispatcher",
    srcs = [
        "dispatcher.cc",
        "status_board.cc",
    ],
    hdrs = [
        "dispatcher.h",
        "status_board.h",
    ],
    deps = [
        "//coordinator/ledger",
        "//coordinator/scheduler",
        "//proto:bitrade_cc_proto",
        "@system//:absl",
    ],
)

cc_library(
    name = "open_run",
    srcs = ["open_run.cc"],
    hdrs = ["open_run.h"],
    deps = [
        ":dispatcher",
        "//common/util",
        "//common/util:log",
        "//coordinator/ledger",
        "//coordinator/scheduler",
        "//coordinator/web:status_server",
        "@system//:absl",
    ],
)

cc_library(
    name = "credentials",
    srcs = [
        "access_files.cc",
        "credentials.cc",
    ],
    hdrs = [
        "access_files.h",
        "credentials.h",
    ],
    deps = [
        "//common/access",
        "//common/util",
        "//common/util:log",
        "@system//:absl",
        "@system//:openssl",
    ],
)

joined_library(
    name = "rpc_server",
    srcs = [
        "acceptor.cc",
        "acceptor.h",
        "listeners.cc",
        "rpc_server.cc",
    ],
    hdrs = [
        "listeners.h",
        "rpc_server.h",
    ],
    deps = [
        ":credentials",
        ":dispatcher",
        "//common/util",
        "//common/util:host_limits",
        "//common/util:log",
        "//proto:bitrade_cc_grpc",
        "//proto:convert",
        "//proto:grpc_setup",
        "//proto:health_cc_grpc",
        "@system//:absl",
        "@system//:grpc",
        "@system//:grpc_reflection",
    ],
)
