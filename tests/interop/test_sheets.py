"""Sheets that LibreOffice has opened and saved, and those of ExifTool."""

import shutil
import subprocess

import pytest

# Commas, double quotes and UTF-8, from the first line; then a language, and whether to look for dates in any form.
CSV = "44,34,76,1,,{},false,true"
SAVES = {
    "csv": "csv:Text - txt - csv (StarCalc):44,34,76",
    "tsv": "tsv:Text - txt - csv (StarCalc):9,34,65535",
    "xlsx": "xlsx",
    "ods": "ods",
}


def resaved(folder, name, language=1033):
    """Opens a sheet in LibreOffice, and yields it in each format that it can be saved in."""
    opening = [f"--infilter=Text - txt - csv (StarCalc):{CSV.format(language)}"] if name.endswith(".csv") else []
    for extension, save in SAVES.items():
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", *opening, "--convert-to", save, "--outdir", "saved", name]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        path = (folder / "saved" / name).with_suffix(f".{extension}")
        assert path.is_file()
        yield path


@pytest.mark.parametrize(("to", "name"), [("sheet", "all.csv"), ("xlsx", "all.xlsx")])
def test_a_sheet_of_real_files_that_is_only_saved_stages_no_edit(xmpgraph, shared, tmp_path, to, name):
    xmpgraph("index", shared / "corpus", shared / "native", ok=(0, 1))
    xmpgraph("export", "--to", to, "-o", name)
    for sheet in resaved(tmp_path, name):
        assert xmpgraph("import", sheet, "--clear-empty") == "", sheet


@pytest.mark.parametrize(("to", "name"), [("sheet", "a.csv"), ("xlsx", "a.xlsx")])
def test_values_come_through_a_spreadsheet_whole(xmpgraph, samples, tmp_path, to, name):
    xmpgraph("index", samples)
    values = ["title==1+1", "caption=one,  two\n'three'", r"keywords=007; a\;b", "label=1-2", "city=TRUE"]
    values += ["position=-33.9, 18.4", "rating=3.5", "date=14 May 1931 07:15:20", "title@de=Dünen"]
    xmpgraph("edit", "--missing", "title", *(f"--set={it}" for it in values))
    wanted = xmpgraph("diff")
    xmpgraph("export", "--to", to, "-o", name)
    xmpgraph("revert")
    # A German spreadsheet has decimal commas, and dates with the day first.
    for sheet in resaved(tmp_path, name, language=1031):
        assert xmpgraph("import", sheet, "--force", "--dry-run") == wanted, sheet


@pytest.mark.parametrize("flags", [[], ["-G1"], ["-n"], ["-Title", "-Title-de", "-Subject", "-Creator", "-GPS*"]])
def test_a_sheet_from_exiftool_stages_only_what_was_changed_in_it(xmpgraph, samples, tmp_path, flags):
    shutil.copytree(samples, tmp_path / "photos", ignore=shutil.ignore_patterns("harbour.*"))
    xmpgraph("index", "photos")
    command = ["exiftool", "-csv", "-r", *flags, "photos"]
    sheet = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    (tmp_path / "all.csv").write_bytes(sheet.replace(b"marsh, dusk", b"marsh, dawn", 1))
    assert xmpgraph("import", "all.csv").splitlines()[1:] == ['  dc:subject: ["marsh", "dusk"] -> ["marsh", "dawn"]']
