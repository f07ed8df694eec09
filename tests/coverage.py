"""coverage.py BUILD LEAST: reports gcov's line counts, and fails if src/ is under LEAST percent.

A line counts once, however many files include it. The lines that never ran go to BUILD/missed.txt.
"""
import collections
import glob
import json
import subprocess
import sys


def runs_by_line(build):
    runs = collections.Counter()
    for notes in glob.glob(f"{build}/objects/**/*.gcno", recursive=True):
        report = subprocess.run(["gcov", "--json-format", "--stdout", notes], check=True,
                                capture_output=True).stdout
        for file in json.loads(report)["files"]:
            if file["file"].startswith(("src/", "tools/")):
                for line in file["lines"]:
                    runs[file["file"], line["line_number"]] += line["count"]
    return runs


def report(runs, folder):
    counts = [count for (path, _), count in runs.items() if path.startswith(folder)]
    percent = 100 * sum(count > 0 for count in counts) / len(counts)
    print(f"{folder:16}{len(counts):6} lines {percent:6.1f}%")
    return percent


def main(build, least):
    runs = runs_by_line(build)
    with open(f"{build}/missed.txt", "w") as missed:
        for path, line in sorted(place for place, count in runs.items() if count == 0):
            print(f"{path}:{line}", file=missed)
    for folder in sorted({"/".join(path.split("/")[:2]) + "/" for path in glob.glob("src/*/*.c")}):
        report(runs, folder)
    report(runs, "tools/")
    if report(runs, "src/") < float(least):
        sys.exit(f"That is under {least}%. {build}/missed.txt lists the lines that never ran.")


if __name__ == "__main__":
    main(*sys.argv[1:])
