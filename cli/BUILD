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
    srcs = ["shared_flags.cc"],
    hdrs = ["shared_flags.h"],
    deps = [
        ":command",
        "//common/search",
        "//common/search/filter",
        "//common/search/filter:filter_spec",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "remote_flags",
    srcs = ["remote_flags.cc"],
    hdrs = ["remote_flags.h"],
    deps = [
        ":command",
        "//common/access",
        "//common/util",
        "//worker:remote_link",
    ],
)

# What the commands that coordinate a run share.
cc_library(
    name = "running",
    srcs = [
        "run_flags.cc",
        "supervise.cc",
    ],
    hdrs = [
        "access_flags.h",
        "local_link.h",
        "run_flags.h",
        "supervise.h",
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
        "//coordinator/service:dispatcher",
        "//coordinator/service:open_run",
        "//worker:coordinator_link",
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

# Each command registers itself, so nothing refers to these files.
cc_library(
    name = "commands",
    srcs = glob(["*_command.cc"]) + [
        "input_flags.h",
        "run_target.h",
    ],
    deps = [
        ":command",
        ":remote_flags",
        ":running",
        ":shared_flags",
        "//cli/view",
        "//common/access",
        "//common/counting",
        "//common/formats",
        "//common/formats:file_actions",
        "//common/listing",
        "//common/util",
        "//common/util:log",
        "//coordinator/ledger",
        "//coordinator/scheduler",
        "//coordinator/service:rpc_server",
        "//coordinator/verify",
        "//proto:convert",
        "//worker",
        "@system//:absl",
    ],
    alwayslink = True,
)

# The whole program, with main(). A binary with a user's filter links this and the filter.
cc_library(
    name = "main",
    srcs = ["main.cc"],
    visibility = ["//visibility:public"],
    deps = [
        ":command_line",
        ":commands",
        ":help",
        "//common/util",
        "@system//:absl",
        "@system//:openssl",
    ],
    alwayslink = True,
)

cc_binary(
    name = "bitrade",
    visibility = ["//visibility:public"],
    deps = [":main"],
)
