import codecs
import subprocess
import sys
import threading
import zipfile

import ifcopenshell
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sitesupply.logistics import limits
from sitesupply.logistics.bim import step_text
from sitesupply.logistics.bim.opening import open_model, open_models
from sitesupply.logistics.bim.takeoff import take_off
from sitesupply.logistics.errors import CancelledError, InputError
from sitesupply.logistics.progress import Recorder
from sitesupply.tests.logistics.bim.models import Building

SOME = settings(
    max_examples=25, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck)
)


def model_text(schema="IFC4", material="Brick"):
    building = Building(schema)
    for index in range(3):
        building.add("IfcWall", (4, 0.25, 3), "MATERIAL NAME", (0, index, 0))
    return building.file.to_string().replace("MATERIAL NAME", material)


def opened(folder, content, name="house.ifc", log=None):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return open_model(path, log or Recorder())


def material_of(model):
    assert len(model.all("IfcWall")) == 3
    return model.all("IfcMaterial")[0].Name


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_keep_their_letters(tmp_path, encoding):
    text = model_text(material="Dämmung €").replace("\n", "\r\n")
    assert material_of(opened(tmp_path, text.encode(encoding))) == "Dämmung €"


@SOME
@given(st.text(st.characters(categories=["L", "N", "So"]), min_size=1), st.integers(300, 900))
def test_any_name_survives_wherever_the_chunks_end(tmp_path, monkeypatch, name, chunk):
    monkeypatch.setattr(step_text, "_CHUNK_BYTES", chunk)
    monkeypatch.setattr(step_text, "_TAIL_CHARACTERS", 64)
    text = model_text(material=name + r"\X2\00E4\X0\ C:\Temp")
    assert material_of(opened(tmp_path, text)) == name + r"ä C:\Temp"


@pytest.mark.parametrize("header", ["IFC4X3", "ifc4x3", "IFC4X3_ADD1", "IFC4X3_RC4"])
def test_any_release_of_ifc4x3_is_read(tmp_path, header):
    text = model_text("IFC4X3").replace("IFC4X3_ADD2", header)
    assert opened(tmp_path, text).file.schema == "IFC4X3"


def zipped(folder, members):
    with zipfile.ZipFile(folder / "made.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return (folder / "made.zip").read_bytes()


def test_a_zipped_model_gets_the_same_care(tmp_path):
    content = codecs.BOM_UTF8 + model_text(material="Béton").encode()
    archive = zipped(tmp_path, {"__MACOSX/._a.ifc": "x", "read me.txt": "x", "sub/A.IFC": content})
    assert material_of(opened(tmp_path, archive, "house.ifczip")) == "Béton"
    with pytest.raises(InputError, match=r"house\.ifczip.*truncated"):
        opened(tmp_path, zipped(tmp_path, {"a.ifc": content[:-200]}), "house.ifczip")
    with pytest.raises(InputError, match="damaged"):
        opened(tmp_path, archive[:-300] + bytes(60) + archive[-240:], "house.ifczip")


@pytest.mark.parametrize(
    ("names", "cause"), [(["a.ifc", "b.ifc"], "MORE_MODELS"), (["a.ifcxml"], "no .ifc file")]
)
def test_an_archive_must_hold_one_model(tmp_path, names, cause):
    with pytest.raises(InputError, match=cause):
        opened(tmp_path, zipped(tmp_path, dict.fromkeys(names, model_text())), "house.ifczip")


@SOME
@given(st.floats(0.01, 0.995))
def test_a_model_cut_anywhere_is_refused(tmp_path, share):
    text = model_text()
    with pytest.raises(InputError, match=r"house\.ifc.*truncated"):
        opened(tmp_path, text[: int(len(text) * share)])


def with_line_changed(text, word, change):
    lines = text.split("\n")
    index = next(i for i, line in enumerate(lines) if word in line)
    return "\n".join([*lines[:index], change(lines[index]), *lines[index + 1 :]])


@pytest.mark.parametrize(
    ("word", "change"),
    [
        ("IFCWALL(", lambda line: line.replace(");", ";")),
        ("IFCWALL(", lambda line: ""),
        ("IFCWALL(", lambda line: line.replace("IFCWALL", "IFCWOLL")),
        ("IFCWALL(", lambda line: line.replace("'", "", 1)),
        ("IFCWALL(", lambda line: line[:20] + "\0" * 9 + line[29:]),
        ("IFCWALL(", lambda line: f"{line}\n{line}"),
        ("IFCPOLYLINE(", lambda line: ""),
        ("IFCEXTRUDEDAREASOLID(", lambda line: line.rpartition(",")[0] + ");"),
        ("IFCSIUNIT(", lambda line: line.replace("$", ".MILI.")),
        ("IFCSHAPEREPRESENTATION(", lambda line: line.rpartition(",")[0] + ",'text');"),
    ],
)
def test_damage_is_refused(tmp_path, word, change):
    with pytest.raises(InputError, match=r"house\.ifc: the model is damaged.*Export"):
        take_off([opened(tmp_path, with_line_changed(model_text(), word, change))])


@pytest.mark.parametrize(
    ("word", "change"),
    [
        ("IFCWALL(", lambda line: line.replace("$);", ".HALF_TIMBERED.);")),
        ("IFCWALL(", lambda line: line.replace(",$);", ");")),
        ("IFCWALL(", lambda line: line.replace("',$", "',#99999", 1)),
        ("FILE_NAME", lambda line: line.rpartition(",")[0] + ");"),
    ],
)
def test_an_exporters_slip_is_a_warning(tmp_path, word, change):
    log = Recorder()
    model = opened(tmp_path, with_line_changed(model_text(), word, change), log=log)
    assert take_off([model]).rows["volume_m3"].sum() == pytest.approx(9)
    assert "departs from the IFC schema" in log.warnings[0]


def test_a_property_that_is_not_a_number_does_no_harm(tmp_path):
    record = "DATA;\n#9999=IFCPROPERTYSINGLEVALUE('Slope',$,IFCREAL(-1.#IND),$);"
    assert material_of(opened(tmp_path, model_text().replace("DATA;", record))) == "Brick"


def test_the_faults_of_all_models_are_named_together(tmp_path):
    contents = {
        "old.ifc": model_text().replace("'IFC4'", "'IFC2X_FINAL'"),
        "xml.ifc": "<?xml version='1.0'?>",
        "plan.ifc": "%PDF-1.7",
        "empty.ifc": "",
    }
    for name, content in contents.items():
        (tmp_path / name).write_text(content)
    with pytest.raises(InputError) as raised:
        open_models([tmp_path / name for name in (*contents, "absent.ifc")])
    for cause in ("IFC2X_FINAL", "is XML", "not an IFC model", "is empty", "no such file"):
        assert cause in str(raised.value)


def test_too_many_elements_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MODEL_ELEMENTS", 2)
    with pytest.raises(InputError, match="more than 2 elements"):
        opened(tmp_path, model_text())


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory by /proc and setrlimit")
def test_a_model_past_the_limits_is_refused_under_a_memory_cap(tmp_path):
    with (tmp_path / "large.ifc").open("wb") as stream:
        stream.truncate(limits.MODEL_BYTES + 1)
    with zipfile.ZipFile(tmp_path / "bomb.ifczip", "w") as archive:
        archive.writestr("a.ifc", model_text())
        archive.infolist()[0].file_size = limits.MODEL_BYTES + 1
    script = f"""
import resource, sys
sys.path[:] = {sys.path!r}
from sitesupply.logistics.bim.opening import open_models, Path
held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (held + 100_000_000,) * 2)
open_models([Path(name) for name in sys.argv[1:]])
"""
    paths = [str(tmp_path / name) for name in ("large.ifc", "bomb.ifczip")]
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True)
    assert "large.ifc: the file has 1,000 MB" in done.stderr
    assert "bomb.ifczip: the file unpacks to 1,000 MB" in done.stderr


def test_cancel_does_not_wait_for_the_parser(tmp_path, monkeypatch):
    started, released = threading.Event(), threading.Event()

    def slow_open(*arguments, **options):
        started.set()
        released.wait(30)

    log = Recorder()
    log.cancelled = started.is_set
    monkeypatch.setattr(ifcopenshell, "open", slow_open)
    with pytest.raises(CancelledError):
        opened(tmp_path, model_text(), log=log)
    released.set()
