load("//third_party:joined_library.bzl", "joined_library")

package(default_visibility = [
    "//cli:__subpackages__",
    "//coordinator:__subpackages__",
    "//tests:__subpackages__",
])

joined_library(
    name = "ledger",
    srcs = [
        "abandoned_copy.cc",
        "database.cc",
        "encoding.cc",
        "histogram_table.cc",
        "ledger.cc",
        "ledger_open.cc",
        "ledger_reader.cc",
        "migrations.cc",
        "owner_lock.cc",
        "run_status.cc",
        "schema.cc",
        "tables.cc",
    ],
    hdrs = [
        "abandoned_copy.h",
        "database.h",
        "encoding.h",
        "histogram_table.h",
        "ledger.h",
        "ledger_reader.h",
        "migrations.h",
        "owner_lock.h",
        "records.h",
        "run_status.h",
        "schema.h",
        "tables.h",
    ],
    deps = [
        "//common/counting:expectation",
        "//common/job",
        "//common/query:search_for",
        "//common/result",
        "//common/util",
        "//common/util:host_limits",
        "//common/util:log",
        "//proto:bitrade_cc_proto",
        "//proto:convert",
        "@system//:absl",
        "@system//:sqlite",
    ],
)

cc_test(
    name = "ledger_test",
    srcs = [
        "ledger_test.cc",
        "schema_test.cc",
    ],
    data = ["//tests/fixtures:kept-schema1-rule1.db"],
    deps = [
        ":ledger",
        "//tests/support/queue:expectations",
        "//tests/support/queue:test_queue",
        "@system//:gtest",
    ],
)
