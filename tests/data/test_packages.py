"""Files of SPSS, Stata, SAS and R. Each holds the same subjects."""

import gzip
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

import planner
from planner.cli import main
from planner.data.formats import reader_process
from planner.data.formats.packages import untruncated
from tests.helpers import ALZHEIMER, subjects

pytestmark = pytest.mark.usefixtures("remembered")

FILES = Path(__file__).with_name("files")
EXPECTED = tuple(map(tuple, ALZHEIMER))


def counts(path, **options):
    return planner.analyze(path, **options).data.rows


def labelled(missing):
    """Codes that would be read the wrong way round, or not at all, without their labels."""
    rows = [[1 - int(a), 2 - int(b), int(d) if d else missing] for a, b, d in subjects(*ALZHEIMER)]
    labels = {"Rapid": {0: "Positive", 1: "Negative"}, "Standard": {1: "Yes", 2: "No"}}
    labels["disease"] = {0: "Benign", 1: "Malignant"}
    return pd.DataFrame(rows, columns=list(labels), dtype=object if isinstance(missing, str) else float), labels


def write_spss(path, **options):
    frame, labels = labelled(9)
    labels["disease"][9] = "No biopsy"
    pyreadstat.write_sav(frame, path, variable_value_labels=labels, missing_ranges={"disease": [9]}, **options)
    return path


def sample(kind, folder):
    """Unpacked, so that damage reaches the reader."""
    if packed := {"sas7bdat": "pilot.sas7bdat.gz", "rds": "gzip.rds", "rda": "code.rda"}.get(kind):
        return gzip.decompress((FILES / packed).read_bytes())
    frame, labels = labelled(None)
    if kind == "xpt":
        pyreadstat.write_xport(frame, folder / "sample")
    else:
        getattr(pyreadstat, f"write_{kind}")(frame, folder / "sample", variable_value_labels=labels)
    return (folder / "sample").read_bytes()


def spoiled(content, draw):
    """Mostly near either end, where the formats keep their structure."""
    for _ in range(draw.randint(1, 4)):
        at = draw.choice([draw.randrange(16, 1000), -draw.randrange(1, 400), draw.randrange(len(content))]) % len(
            content
        )
        piece = draw.choice([b"\xff" * 4, b"\x7f\xff\xff\xff", b"\0", draw.randbytes(2), b""])
        content = content[:at] + piece + content[at + (len(piece) or 9) :]
    return content


@pytest.mark.parametrize("options", [{}, {"row_compress": True}, {"compress": True}])
def test_spss_with_labels_and_a_declared_missing_value(tmp_path, options):
    assert counts(write_spss(tmp_path / "pilot.dat", **options)) == EXPECTED


@pytest.mark.parametrize("version", [8, 13, 15])
def test_stata_with_labels_and_a_lettered_missing_value(tmp_path, version):
    frame, labels = labelled("a")
    path = tmp_path / "pilot.dta"
    pyreadstat.write_dta(
        frame, path, version=version, variable_value_labels=labels, missing_user_values={"disease": ["a"]}
    )
    assert counts(path) == EXPECTED


def test_sas_takes_its_labels_from_the_catalog_beside_it(tmp_path):
    (tmp_path / "pilot.sas7bdat").write_bytes(gzip.decompress((FILES / "pilot.sas7bdat.gz").read_bytes()))
    with pytest.raises(planner.InputError, match='whether "2" is positive'):
        counts(tmp_path / "pilot.sas7bdat")
    (tmp_path / "formats.sas7bcat").write_bytes(gzip.decompress((FILES / "formats.sas7bcat.gz").read_bytes()))
    assert counts(tmp_path / "pilot.sas7bdat") == EXPECTED


@pytest.mark.parametrize("catalog", [b"", b"not a catalog", 2000])
def test_a_bad_sas_catalog_is_named_and_the_data_are_read_without_it(tmp_path, catalog):
    (path := tmp_path / "pilot.sas7bdat").write_bytes(gzip.decompress((FILES / "pilot.sas7bdat.gz").read_bytes()))
    if isinstance(catalog, int):
        catalog = gzip.decompress((FILES / "formats.sas7bcat.gz").read_bytes())[:catalog]
    (tmp_path / "formats.sas7bcat").write_bytes(catalog)
    with pytest.raises(planner.InputError, match=r'whether "2" is positive.*"formats.sas7bcat"'):
        counts(path)
    found = planner.analyze(path, negative="2")
    assert found.data.rows == EXPECTED
    assert '"formats.sas7bcat"' in next(c.message for c in found.warnings if c.code == "catalog_unread")


@pytest.mark.parametrize("length", [3, 4, 5, 6, 7])
@pytest.mark.parametrize("typed", [0.7, -0.7, 36.9, 0.015, 2.5])
def test_a_short_sas_number_is_read_as_it_was_typed(typed, length):
    (stored,) = struct.unpack(">d", struct.pack(">d", typed)[:length].ljust(8, b"\0"))
    assert untruncated(stored, length) == typed


def spss_in(path, code_page, name, label):
    """The writer knows only UTF-8, so a label of four bytes and both statements of the encoding are replaced."""
    frame = pd.DataFrame({"rapid": [1, 1, 1, 2, 2], "disease": [1, 1, 0, 0, 1]})
    pyreadstat.write_sav(frame, path, variable_value_labels={"rapid": {1: "XXXX", 2: "other"}})
    content = path.read_bytes().replace(struct.pack("<i", 65001), struct.pack("<i", code_page))
    content = content.replace(struct.pack("<i", 5) + b"UTF-8", struct.pack("<i", len(name)) + name.encode())
    path.write_bytes(content.replace(b"XXXX", label))
    return path


@pytest.mark.parametrize(
    ("code_page", "name", "label"),
    [(51949, "EUC-KR", "양성"), (51932, "EUC-JP", "陽性"), (20932, "EUC-JP", "陽性"), (10000, "macintosh", "réac")],
)
def test_spss_in_older_encodings(tmp_path, code_page, name, label):
    path = spss_in(tmp_path / "p.sav", code_page, name, label.encode(name))
    assert counts(path, positive=label)[:2] == counts(path, positive=label, encoding=name)[:2] == ((2, 1), (1, 1))


def test_spss_that_misstates_its_encoding_is_read_with_a_warning(tmp_path):
    found = planner.analyze(spss_in(tmp_path / "p.sav", 65001, "UTF-8", "réac".encode("cp1252")), positive="réac")
    assert (found.data.rows[:2], found.warnings[0].code) == (((2, 1), (1, 1)), "encoding_assumed")


def test_an_r_file_that_cannot_be_parsed_is_told_how_to_be_saved(tmp_path):
    (tmp_path / "cut.rda").write_bytes(gzip.decompress((FILES / "code.rda").read_bytes())[:-50])
    with pytest.raises(planner.InputError, match="save the table alone with saveRDS"):
        counts(tmp_path / "cut.rda")


def test_a_sas_transport_file(tmp_path):
    frame = pd.DataFrame(subjects(*ALZHEIMER), columns=["A", "B", "disease"]).apply(pd.to_numeric)
    pyreadstat.write_xport(frame, tmp_path / "pilot.xpt")
    assert counts(tmp_path / "pilot.xpt") == EXPECTED


def test_an_unclear_label_is_asked_about_and_may_be_named_by_its_code(tmp_path):
    frame, labels = labelled(None)
    pyreadstat.write_sav(
        frame, path := tmp_path / "p.sav", variable_value_labels=labels | {"Rapid": {0: "Blue", 1: "Clear"}}
    )
    with pytest.raises(planner.InputError, match='row 1: it is not clear whether "Blue"'):
        counts(path)
    assert counts(path, positive="Blue") == counts(path, positive="Rapid=0") == EXPECTED


@pytest.mark.parametrize("name", ["gzip.rds", "ascii.rds", "haven.rds", "code.rda", "promise.rda", "fit.rda"])
def test_r_files_are_read_as_data_alone(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert counts(shutil.copy(FILES / name, tmp_path)) == EXPECTED
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_rdatas_parser_needs_no_pandas_and_the_package_still_works_beside_it():
    script = """
import sys
from pathlib import Path
from planner.data.formats import r_data

for path in sys.argv[1:]:
    ((columns, _),) = r_data.read(Path(path).read_bytes(), encoding=None).values()
    print(len(columns[0][2]))
print(sorted({"pandas", "xarray"} & sys.modules.keys()))

import rdata

print(len(rdata.read_rds(sys.argv[1])), rdata.parser.parse_data is r_data.parse_data)
"""
    command = [sys.executable, "-c", script, FILES / "gzip.rds", FILES / "ascii.rds"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=Path(planner.__file__).parents[1])
    rows = sum(map(sum, ALZHEIMER))
    assert run.stdout.splitlines() == [f"{rows}", f"{rows}", "[]", f"{rows} True"], run.stderr


def test_several_data_frames_are_asked_about_like_sheets(capsys):
    assert main(["analyze", str(FILES / "two.rda")]) == 2
    assert '"pilot" and "followup" each hold a table' in capsys.readouterr().err
    assert counts(FILES / "two.rda", sheet="pilot") == EXPECTED


def test_a_small_file_that_unpacks_too_far(tmp_path):
    (tmp_path / "big.rds").write_bytes(gzip.compress(b"X\n\0\0\0\3" + bytes(10**7), 1) * 21)
    with pytest.raises(planner.InputError, match="unpacked, it may hold at most 200 MB"):
        counts(tmp_path / "big.rds")


def test_a_slow_start_is_not_held_against_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr(reader_process, "_START", f"import time; time.sleep(1.1); {reader_process._START}")
    monkeypatch.setattr(reader_process, "_SECONDS", 1.0)
    assert counts(write_spss(tmp_path / "p.sav")) == EXPECTED
    monkeypatch.setattr(reader_process, "_START", "raise SystemExit")
    with pytest.raises(planner.InputError, match="reader for an SPSS file did not start"):
        counts(tmp_path / "p.sav")
