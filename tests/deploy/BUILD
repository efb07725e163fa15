# scripts/test-deployment builds what these test, and runs them.

py_library(
    name = "sandbox",
    testonly = True,
    srcs = ["sandbox.py"],
    visibility = ["//tests/web:__pkg__"],
    deps = ["//tests/support"],
)

[
    py_test(
        name = name,
        size = "medium",
        timeout = "long",
        srcs = [name + ".py"] + helpers,
        data = ["//deploy:files"] + data,
        tags = [
            "deployment",
            "external",
            "local",
            "manual",
        ],
        deps = [
            ":sandbox",
            "//tests/support",
        ],
    )
    for name, helpers, data in [
        (
            "containers_test",
            [],
            ["validate_kubernetes.js"],
        ),
        ("install_test", [], []),
        (
            "slurm_test",
            ["slurm_cluster.py"],
            ["//tests/end_to_end:awkward_bitrade"],
        ),
    ]
]
