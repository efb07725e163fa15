"""The compiler flags of each x86-64 instruction set, for targets that pick one at run time."""

# These match the checks in SupportedInstructionSets.
_AVX2 = [
    "-mavx2",
    "-mbmi",
    "-mbmi2",
    "-mpopcnt",
]

_AVX512 = _AVX2 + [
    "-mavx512f",
    "-mavx512bw",
    "-mavx512dq",
    "-mavx512vl",
    "-mavx512vbmi",
    "-mavx512vbmi2",
]

# GCC's generic tuning parks spare integers in vector registers. These tunings do not, and measure
# about 3% faster even on an AMD processor.
INSTRUCTION_SETS = [
    (
        "avx2",
        _AVX2 + ["-mtune=skylake"],
    ),
    (
        "avx512",
        _AVX512 + ["-mtune=icelake-server"],
    ),
]
