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
    name = "remote_link",
    srcs = ["remote_link.cc"],
    hdrs = ["remote_link.h"],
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
