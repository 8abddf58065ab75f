"""Sets pvplanner up in .venv beside this file, and starts it.

python3 run.py [DESIGN]       open the app
python3 run.py test [ARGS]    run the tests
python3 run.py bundle         build the app that needs no Python, in dist/
"""

import hashlib
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")


def succeeds(*command: object, quiet: bool = False) -> bool:
    try:
        return subprocess.run([str(part) for part in command], capture_output=quiet, check=False).returncode == 0
    except OSError:
        return False


def install(extras: str) -> None:
    """Install once, and again only when the requirements have changed or the folder has moved."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = VENV / f"installed-{hashlib.sha256(wanted + os.fsencode(ROOT) + extras.encode()).hexdigest()[:12]}"
    if stamp.exists() and PYTHON.exists():
        return
    print("Installing pvplanner into .venv. The first time takes a minute or two.", flush=True)
    has_pip = succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    if not has_pip and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Could not create .venv. On Debian or Ubuntu, first run: sudo apt install python3-venv")
    project = ("--prefer-binary", "-e", f"{ROOT}{extras}")
    pins = ROOT / "constraints.txt"
    if not pip_installs(*project, "-c", pins):
        tested = [line for line in pins.read_text(encoding="utf-8").splitlines() if "==" in line]
        met = [pin for pin in tested if pip_installs("--dry-run", "--no-deps", "--ignore-installed", pin, quiet=True)]
        given_up = ", ".join(pin for pin in tested if pin not in met)
        pins = VENV / "constraints.txt"
        pins.write_text("\n".join(met), encoding="utf-8")
        if given_up:
            print(f"These tested versions cannot be had here, so others are tried: {given_up}", flush=True)
        if not (given_up and pip_installs(*project, "-c", pins)):
            print("The tested versions do not go together here. Trying the newest ones.", flush=True)
            if not succeeds(*PIP, *project):
                sys.exit("The installation failed. Check the messages above, and the network connection.")
    link_in_ascii()
    stamp.touch()


def pip_installs(*arguments: object, quiet: bool = False) -> bool:
    """Nothing is compiled. odfpy has no wheel, but is plain Python."""
    return succeeds(*PIP, "--only-binary=:all:", "--no-binary=odfpy", *arguments, quiet=quiet)


def link_in_ascii() -> None:
    """Before 3.12.4, Python reads the link to the source in the locale's code page, which garbles "José"."""
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for link in VENV.glob(f"{pattern}/*pvplanner*.pth"):
            link.write_text(os.path.relpath(ROOT, link.parent.resolve()), encoding="utf-8")


def run_tests(arguments: list[str]) -> int:
    install("[test]")
    # The tests start many processes, each of which would otherwise compile the source again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # The tests draw off screen. Where Qt cannot even do that, say what to install and run the rest.
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    options = ["-n", "auto", "--dist", "worksteal"]
    if not succeeds(PYTHON, "-c", "import sys, gui.platform.system as s; sys.exit(s.missing_libraries() or 0)"):
        print("The tests of the window are left out.", file=sys.stderr, flush=True)
        options += ["-p", "no:pytest-qt", "--ignore", "tests/gui"]
    return subprocess.call([str(PYTHON), "-m", "pytest", *options, *arguments], cwd=ROOT)


def main() -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit(f"pvplanner needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(
            "Some of pvplanner's libraries are not made for ARM. Install the x64 Python, which Windows can also run."
        )
    if sys.argv[1:2] == ["bundle"]:
        install("[bundle]")
        return subprocess.call([str(PYTHON), "-m", "bundle.build"], cwd=ROOT)
    if sys.argv[1:2] == ["test"]:
        return run_tests(sys.argv[2:])
    install("")
    return subprocess.call([str(PYTHON), "-m", "gui", *sys.argv[1:]])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
