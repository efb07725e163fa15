# scripts/test-deployment builds what these test, and runs them.

py_library(
    name = "sandbox",
    testonly = True,
    srcs = ["sandbox.py"],
    visibility = ["//tests/web:__pkg__"],
    deps = ["//tests/support"],
)

py_library(
    name = "hosts",
    testonly = True,
    srcs = ["hosts.py"],
    deps = [":sandbox"],
)

py_library(
    name = "slurm_case",
    testonly = True,
    srcs = [
        "slurm_case.py",
        "slurm_cluster.py",
    ],
    data = ["//tests/end_to_end:awkward_bitrade"],
    deps = [":hosts"],
)

py_library(
    name = "systemd_machine",
    testonly = True,
    srcs = ["systemd_machine.py"],
    deps = [":sandbox"],
)

[
    py_test(
        name = name,
        size = "medium",
        timeout = "long",
        srcs = [name + ".py"],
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
        ] + deps,
    )
    for name, deps, data in [
        (
            "containers_test",
            [],
            ["validate_kubernetes.js"],
        ),
        (
            "install_test",
            [":systemd_machine"],
            [],
        ),
        (
            "slurm_faults_test",
            [":slurm_case"],
            [],
        ),
        (
            "slurm_test",
            [":slurm_case"],
            [],
        ),
        (
            "ssh_test",
            [":hosts"],
            ["//docs:deploying.md"],
        ),
        (
            "systemd_test",
            [":systemd_machine"],
            [],
        ),
    ]
]
