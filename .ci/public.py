"""Holds the library, the flags and the JSON keys against each release's. Anything may be added, nothing lost."""

import argparse
import dataclasses
import inspect
import io
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

RELEASES = ("32266ed", "f672cf3")
ROOT = Path(__file__).resolve().parents[1]


def keys(value, path):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from keys(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from keys(each, f"{path}[]")


def fields(value, path):
    """Of a result or a design, and of those within it."""
    is_record = dataclasses.is_dataclass(value)
    names = (
        [f.name for f in dataclasses.fields(value) if f.repr] if is_record else getattr(type(value), "model_fields", ())
    )
    for name in names:
        if not (is_record and name in ("setup", "data", "procedures")):
            yield f"{path}.{name}"
            yield from fields(getattr(value, name), f"{path}.{name}")
    for each in value[:1] if isinstance(value, tuple) else ():
        yield from fields(each, f"{path}[]")


def surface(examples):
    import planner
    from planner.cli.arguments import parser

    needed = []
    for name in planner.__all__:
        yield f"planner.{name}"
        if inspect.isfunction(member := getattr(planner, name)):
            for place, (argument, about) in enumerate(inspect.signature(member).parameters.items()):
                yield f"{name}({argument}{'' if about.default is about.empty else f'={about.default!r}'})"
                if about.kind is about.POSITIONAL_OR_KEYWORD:
                    yield f"{name}: argument {place} is {argument}"
                if about.default is about.empty and about.kind is not about.VAR_KEYWORD:
                    needed.append(argument)
            yield f"{name} needs just {needed}"
            needed.clear()
        elif inspect.isclass(member):
            yield from (f"{name} is a {base.__name__}" for base in member.__mro__ if issubclass(base, Exception))
    commands = next(action for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    for command, own in commands.choices.items():
        yield from (f"pvplanner {command} {flag}" for action in own._actions for flag in action.option_strings)
    designs = {path.stem: planner.load_design(path) for path in sorted(examples.glob("*.toml"))}
    more = {"uncertainty": {"evidence": 150, "dependence": [0.1, 0.5]}, "costs": {"subject": 2}}
    designs["all that can be asked"] = planner.vary(designs["paired"], more | {"simulation.compare_methods": True})
    results = {name: planner.plan(design) for name, design in designs.items()}
    results["analysis"] = planner.analyze(examples / "pilot.csv", covariates="age")
    results["simulation"] = planner.simulate(designs["paired"], 300)
    results["formula"] = planner.closed_form(designs["paired"])
    for name, result in results.items():
        yield from keys(result.to_dict(), f"JSON of {name}")
        yield from fields(result, name)


def surface_in(source, examples):
    command = [sys.executable, __file__, str(source), str(examples)]
    return set(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))


def check(release):
    with tempfile.TemporaryDirectory() as old:
        command = ["git", "archive", "--format=zip", release]
        packed = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True)
        zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(old)
        released, now = (surface_in(source, Path(old, "examples")) for source in (old, ROOT))
    if lost := sorted(released - now):
        sys.exit("\n".join([f"Released in {release}, and now gone or changed:", *lost]))
    print(f"All {len(released):,} names, arguments, flags and keys of {release} are still there.")


if sys.argv[1:]:
    sys.path.insert(0, sys.argv[1])
    print(json.dumps(list(surface(Path(sys.argv[2])))))
else:
    for release in RELEASES:
        check(release)
