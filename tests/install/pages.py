"""pages.py c|sh PAGE...: runs the examples of the README and the docs, in the current folder.

c    builds each C block through pkg-config, and runs it.
sh   runs each sh block, apart from its `make` lines, and compares each console block's output.
"""
import os
import re
import subprocess
import sys


def run(script):
    return subprocess.run(["bash", "-ec", script], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          check=True).stdout


def check_c(text):
    with open("example.c", "w") as file:
        file.write(text)
    promised = re.search(r"/\* Prints: (.*?) \*/", text).group(1)
    for linking in ("$(pkg-config --libs lzgif)", "-static $(pkg-config --static --libs lzgif)"):
        printed = run("cc -std=c11 -Wall -Wextra -Werror $(pkg-config --cflags lzgif) example.c "
                      f"{linking} -o example && ./example")
        assert printed.decode().strip() == promised, printed


def check_sh(text):
    run(re.sub(r"(?m)^(sudo )?(make|cc) .*", "", text))


def check_console(text):
    for command, promised in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", text):
        printed = run(command).decode()
        assert printed.strip("\n") == promised.strip("\n"), f"{command} now prints:\n{printed}"


def main(kind, *pages):
    checks = {"c": check_c} if kind == "c" else {"sh": check_sh, "console": check_console}
    count = 0
    for page in pages:
        with open(page, encoding="utf-8") as file:
            text = file.read()
        for language, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", text):
            if language in checks:
                checks[language](block)
                count += 1
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert os.path.exists(os.path.join(os.path.dirname(page), target)), (page, target)
    assert count > 0
    print(f"{count} blocks ran.")


if __name__ == "__main__":
    main(*sys.argv[1:])
