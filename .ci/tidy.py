"""Run clang-tidy on all C++, in the same units in which it is compiled."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def clang_flags(command: str) -> list[str]:
    """What clang needs of a command for g++, whose precompiled headers it cannot read."""
    words = shlex.split(command)
    flags = ["-w"]
    for word, following in zip(words, words[1:]):
        if word == "-isystem":
            flags += [word, following]
        elif word.startswith(("-D", "-I", "-std=", "-m")):
            flags.append(word)
    return flags


def units(build: Path) -> list[tuple[str, list[str]]]:
    """Each file to check with its flags, the slowest first."""
    entries = json.loads((build / "compile_commands.json").read_text())
    entries.sort(key=lambda entry: not any(
        target in entry["command"] for target in ("polariton_dealii", "solver_tests")))
    found = [(entry["file"], clang_flags(entry["command"]))
             for entry in entries if "cmake_pch" not in entry["file"]]
    # The programs in contrib are built apart, with the flags of the library.
    return found + [(str(path), found[0][1]) for path in sorted(ROOT.glob("contrib/*/*.cc"))]


def check(unit: tuple[str, list[str]]) -> bool:
    file, flags = unit
    done = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", file, "--", *flags],
        capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(check, units(Path(sys.argv[1]))))
    print(f"clang-tidy: {results.count(False)} of {len(results)} units have findings")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
