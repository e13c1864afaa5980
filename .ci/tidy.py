"""Run clang-tidy on all C++."""

import json
import os
import re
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


def sources_in(file: str) -> list[Path]:
    """Those that CMake has joined in a file, or else the file itself."""
    joined = re.findall(r'#include "(.*)"', Path(file).read_text()) if "/Unity/" in file else [file]
    return [Path(name) for name in joined]


def units(build: Path) -> list[tuple[str, list[str]]]:
    """Each file to check with its flags, the largest first.

    Most of the time goes into the libraries' headers, so the files of a folder are checked as
    one. The kernels are one text for several instruction sets, and stay apart.
    """
    entries = [entry for entry in json.loads((build / "compile_commands.json").read_text())
               if "cmake_pch" not in entry["file"]]
    flags_of = {source: clang_flags(entry["command"])
                for entry in entries for source in sources_in(entry["file"])}
    # The programs in contrib are built apart, with the flags of the library.
    of_library = next(entry for entry in entries if "polariton_dealii" in entry["command"])
    flags_of |= {path: clang_flags(of_library["command"]) for path in ROOT.glob("contrib/*/*.cc")}

    groups: dict[Path, list[Path]] = {}
    for source in sorted(flags_of):
        groups.setdefault(source if source.parent.name == "kernels" else source.parent,
                          []).append(source)

    found = []
    for name, sources in sorted(groups.items(), key=lambda group: -len(group[1])):
        unit = build.resolve() / "tidy" / name.relative_to(ROOT) / "unit.cc"
        unit.parent.mkdir(parents=True, exist_ok=True)
        unit.write_text("".join(f'#include "{source}"\n' for source in sources))
        distinct = dict.fromkeys(tuple(flags_of[source]) for source in sources)
        found.append((str(unit), [flag for flags in distinct for flag in flags]))
    return found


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
