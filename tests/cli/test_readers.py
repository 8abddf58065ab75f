"""What the command prints of a reader study."""

import planner
from planner.cli import main
from planner.examples import examples


def test_a_plan_prints_the_trade_of_readers_against_subjects(tmp_path, capsys, rough):
    design = planner.vary(planner.load_design(examples()["readers"]), {"simulation.replicates": 200})
    planner.save_design(design, tmp_path / "readers.toml")
    assert main(["plan", str(tmp_path / "readers.toml")]) == 0
    rows = [line.replace(",", "").split() for line in capsys.readouterr().out.splitlines()]
    more = design.readers.count + 2
    with_more = planner.closed_form(planner.vary(design, {"readers.count": more}))
    assert any(row[:1] == [str(more)] and str(with_more.enrol) in row for row in rows)
