# How commands declare their flags, and the flags that several of them share.
package(default_visibility = [
    "//cli:__subpackages__",
    "//deploy:__subpackages__",
])

cc_library(
    name = "command",
    srcs = [
        "command.cc",
        "flags.cc",
    ],
    hdrs = [
        "command.h",
        "flags.h",
    ],
    deps = [
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "shared_flags",
    srcs = [
        "query_flags.cc",
        "shared_flags.cc",
    ],
    hdrs = [
        "input_flags.h",
        "query_flags.h",
        "shared_flags.h",
    ],
    deps = [
        ":command",
        "//common/files",
        "//common/query:question",
        "//common/search",
        "//common/search/filter",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "remote_flags",
    srcs = ["remote_flags.cc"],
    hdrs = [
        "remote_flags.h",
        "run_target.h",
    ],
    deps = [
        ":command",
        "//common/access",
        "//common/util",
        "//common/util:host_limits",
        "//worker:remote_link",
    ],
)

# The flags of the commands that coordinate a run.
cc_library(
    name = "run_flags",
    srcs = ["run_flags.cc"],
    hdrs = [
        "access_flags.h",
        "run_flags.h",
    ],
    deps = [
        ":command",
        ":shared_flags",
        "//cli/view",
        "//common/search/filter",
        "//common/util",
        "//common/util:log",
        "//coordinator/ledger",
        "//coordinator/service:credentials",
        "//coordinator/service:open_run",
        "@system//:absl",
    ],
)

cc_library(
    name = "help",
    srcs = ["help.cc"],
    hdrs = ["help.h"],
    deps = [
        ":command",
        ":shared_flags",
        "//common/search:engine",
        "//common/search/filter:named_filter",
        "//common/util:build_info",
        "@system//:absl",
    ],
)

cc_library(
    name = "command_line",
    srcs = ["command_line.cc"],
    hdrs = ["command_line.h"],
    # Reading a dozen arguments needs no speed, and CLI11 is slow to optimise.
    copts = ["-fno-inline"],
    deps = [
        ":command",
        ":help",
        "@system//:absl",
        "@system//:cli11",
    ],
)
