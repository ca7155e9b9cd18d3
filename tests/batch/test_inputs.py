"""What people really pass: clutter, links, damaged archives, pipes."""

import bz2
import gzip
import io
import lzma
import os
import stat
import struct
import sys
import tarfile
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

import chemschema
from chemschema import ChemSchemaError, batch
from chemschema.batch import archives, inputs, jobs, running
from chemschema.runtime import limits
from tests.support.reference import PROJECT

EXAMPLES = PROJECT / "examples"
REPORT = (EXAMPLES / "thermoml-density.xml").read_bytes()
LINES = (EXAMPLES / "xsams-lines.xml").read_bytes()
CONTAINERS = ["folder", "a.zip", "a.tgz"]
PACKERS = [gzip.compress, bz2.compress, lzma.compress]
needs_links = pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")


def tarred(files):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w") as archive:
        for name, data in files.items():
            header = tarfile.TarInfo(name)
            header.size = len(data)
            archive.addfile(header, io.BytesIO(data))
    return file.getvalue()


def zipped(files, method=zipfile.ZIP_STORED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


def stored_gzip(data):
    """Uncompressed, so that a test can change one digit of it."""
    return gzip.compress(data, compresslevel=0)


def outcomes(path):
    """Each file's name below `path`, with "read", or why it was not."""
    return {
        result.file.removeprefix(str(path))[1:]: (
            result.error.cause if result.error else result.skipped or "read"
        )
        for result in batch.tables(path, workers=1)
    }


def saved(tmp_path, data):
    (tmp_path / "input").write_bytes(data)
    return tmp_path / "input"


CHECKSUMMED = {
    "gzip": lambda data: stored_gzip(data),
    "tar.gz": lambda data: stored_gzip(tarred({"a.xml": data, "b.xml": data})),
    "zip": lambda data: zipped({"a.xml": data}),
    "tar in a zip": lambda data: zipped({"a.tar": tarred({"a.xml": data, "b.xml": data})}),
    "tar.gz in a tar": lambda data: tarred({"a.tgz": stored_gzip(tarred({"a.xml": data}))}),
}


@pytest.mark.parametrize("large_bytes", [inputs.LARGE_BYTES, 100])
@pytest.mark.parametrize(("data", "digits"), [(REPORT, b">918.6<"), (LINES, b">2147.08<")])
@pytest.mark.parametrize("case", CHECKSUMMED)
def test_a_changed_digit_gives_no_rows(tmp_path, monkeypatch, case, data, digits, large_bytes):
    monkeypatch.setattr(inputs, "LARGE_BYTES", large_bytes)
    packed = CHECKSUMMED[case](data + b"\n" * 600_000)
    assert set(outcomes(saved(tmp_path, packed)).values()) == {"read"}
    damaged = packed.replace(digits, b">8" + digits[2:], 1)
    (result,) = batch.tables(saved(tmp_path, damaged))
    assert result.table is None
    assert "fails its checksum" in result.error.cause


@pytest.mark.parametrize("compress", PACKERS)
def test_a_compressed_tar_that_is_cut_cannot_be_checked(tmp_path, reports, compress):
    (cause,) = outcomes(saved(tmp_path, compress(tarred(reports))[:-6])).values()
    assert "ends early" in cause


def test_a_plain_tar_that_is_cut_gives_its_whole_members(tmp_path):
    data = tarred({"a.xml": REPORT, "b.xml": REPORT})
    found = outcomes(saved(tmp_path, data[: data.rindex(b"918.6")]))
    assert found == {"a.xml": "read", "": "the file ends early, as a truncated download does"}


def test_a_tar_of_the_oldest_kind(tmp_path):
    data = bytearray(tarred({"a.xml": REPORT}))
    data[257:265], data[148:156] = bytes(8), b" " * 8
    data[148:155] = b"%06o\0" % sum(data[:512])
    assert outcomes(saved(tmp_path, bz2.compress(data))) == {"a.xml": "read"}


def test_a_second_tar_behind_the_first_is_not_lost_in_silence(tmp_path):
    found = outcomes(saved(tmp_path, tarred({"a.xml": REPORT}) + tarred({"b.xml": REPORT})))
    assert found["a.xml"] == "read"
    assert "data behind its last" in found[""]


@pytest.mark.parametrize("compress", PACKERS)
def test_every_compression_holds_documents_tars_and_zips(tmp_path, compress):
    inner = {"a.xml": compress(REPORT), "b": compress(zipped({"c.xml": REPORT}))}
    assert outcomes(saved(tmp_path, compress(tarred(inner)))) == {
        "a.xml": "read",
        "b!c.xml": "read",
    }


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_zip_methods(tmp_path, method):
    (result,) = batch.tables(saved(tmp_path, zipped({"a.xml": gzip.compress(REPORT)}, method)))
    assert result.table["value"][0].as_py() == 918.6


@pytest.mark.parametrize(
    ("offset", "value", "word"), [(8, 1, "password"), (10, 9, "Deflate64"), (10, 77, "method 77")]
)
def test_a_zip_member_that_cannot_be_unpacked_says_why(tmp_path, offset, value, word):
    data = bytearray(zipped({"a.xml": REPORT, "b.xml": REPORT}))
    struct.pack_into("<H", data, data.index(b"PK\x01\x02") + offset, value)
    found = outcomes(saved(tmp_path, data))
    assert word in found["a.xml"]
    assert found["b.xml"] == "read"


def test_a_zip_whose_directory_has_lost_a_member(tmp_path):
    data = bytearray(zipped({"a.xml": REPORT, "b.xml": REPORT}))
    struct.pack_into("<H", data, data.index(b"PK\x01\x02") + 32, 500)  # The length of a comment.
    assert "damaged" in outcomes(saved(tmp_path, data))[""]


CLUTTER = {
    "desktop.ini": "\ufeff[.ShellClassInfo]\r\n".encode("utf-16-le"),
    "Thumbs.db": b"\xd0\xcf\x11\xe0" + bytes(100),
    "notes.txt": b"",
    "blank": b"\xef\xbb\xbf\r\n",
    "README.txt": b"<p align=center>Data<br></p>",
    "about.txt": b"Densities\n<https://example.org/data>\n",
    "log.txt": b"[2020-01-02] measured\n",
    "todo.txt": b"{later} repeat the run\n",
    "snippet.txt": b"<p>Data<br></p>",
    "index.php": b"<!DOCTYPE html><html><br></html>",
    "sheet.ods": b"PK",
    "sheet": zipped({"[Content_Types].xml": b"<Types/>", "xl/workbook.xml": b"<workbook/>"}),
    "text.ott": zipped({"mimetype": b"x", "META-INF/manifest.xml": b"<a/>"}),
    "~$data.xml": b"\x05owner",
    "run.h5": b"\x89HDF" + bytes(100),
    "old.7z": b"7z\xbc\xaf\x27\x1c\0\4",
    "table.csv.gz": gzip.compress(b"a,b\n"),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_clutter_is_skipped_and_counted(pack, tmp_path, name):
    summary = batch.convert(pack(name, CLUTTER | {"data.xml": REPORT}), tmp_path / "out.csv")
    assert (summary.files, summary.failed, summary.skipped) == (1, [], len(CLUTTER))


def test_clutter_that_is_named_is_an_error(pack):
    results = list(batch.info(sorted(pack("folder", CLUTTER).iterdir())))
    assert [result.error is not None for result in results] == [True] * len(CLUTTER)


@pytest.mark.parametrize("name", CONTAINERS)
def test_a_failed_download_is_no_clutter(pack, name):
    files = {"a.xml": b"", "b.json": b"", "c.dat": b"<html>", "d.txt": REPORT[:900]}
    files["e.xml.xz"] = lzma.compress(b"")
    assert [result.error is not None for result in batch.info(pack(name, files))] == [True] * 5


def test_a_json_twin_is_skipped_when_both_are_compressed(pack):
    as_json = chemschema.to_json(chemschema.read(REPORT)).encode()
    files = {"a.json.gz": gzip.compress(as_json), "a.xml.gz": gzip.compress(REPORT)}
    assert [bool(result.skipped) for result in batch.info(pack("folder", files))] == [True, False]


def test_links_in_archives_are_counted(tmp_path):
    with tarfile.open(tmp_path / "a.tar", "w") as archive:
        for name, kind in [("b", tarfile.LNKTYPE), ("c", tarfile.SYMTYPE), ("d", tarfile.FIFOTYPE)]:
            header = tarfile.TarInfo(name)
            header.type, header.linkname = kind, "a.xml"
            archive.addfile(header)
    assert outcomes(tmp_path / "a.tar") == {"b": "a link", "c": "a link", "d": "not a regular file"}
    link = zipfile.ZipInfo("b.xml")
    link.external_attr = stat.S_IFLNK << 16
    assert outcomes(saved(tmp_path, zipped({link: b"a.xml"}))) == {"b.xml": "a link"}


@needs_links
def test_links_in_a_folder_give_no_file_twice(pack, tmp_path):
    folder = pack("folder", {"a.xml": REPORT, ".store/1": REPORT, "README": REPORT})
    (tmp_path / "outside.xml").write_bytes(REPORT)
    targets = {"b.xml": "a.xml", "c.xml": "gone", "d": ".", "e": "..", "f.xml": ".store/1"}
    for name, target in (targets | {"g.xml": "../outside.xml"}).items():
        (folder / name).symlink_to(target)
    assert [name for name, what in outcomes(folder).items() if what == "read"] == [
        "a.xml",
        "f.xml",
        "g.xml",
    ]
    assert [result.error for result in batch.info(folder)] == [None] * 8


@pytest.mark.parametrize("large_bytes", [inputs.LARGE_BYTES, 100])
@pytest.mark.parametrize("case", CHECKSUMMED)
def test_standard_input(monkeypatch, case, large_bytes):
    monkeypatch.setattr(inputs, "LARGE_BYTES", large_bytes)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CHECKSUMMED[case](LINES))))
    result = next(batch.tables("-"))
    assert result.file.startswith("<stdin>")
    assert result.table["id"].to_pylist() == ["PD2", "PR0"]


@pytest.mark.parametrize(
    "make",
    [
        lambda files: zipped(files, zipfile.ZIP_DEFLATED),
        lambda files: tarred({name: gzip.compress(data) for name, data in files.items()}),
        lambda files: zipped({n: zipped({n: d}, zipfile.ZIP_DEFLATED) for n, d in files.items()}),
    ],
    ids=["zip", "gzipped members", "zips in a zip"],
)
def test_the_limit_on_size_is_for_all_members_together(tmp_path, monkeypatch, make):
    monkeypatch.setattr(limits, "RATIO_FREE_BYTES", 1_000_000)
    monkeypatch.setattr(limits, "MAX_COMPRESSION_RATIO", 2)
    files = {f"{number}.xml": REPORT.ljust(300_000) for number in range(20)}
    *before, last = outcomes(saved(tmp_path, make(files))).values()
    assert len(before) <= 3
    assert "more than 1,000,000 bytes" in last


def test_a_zip_cannot_hide_a_member_s_size(tmp_path):
    data = bytearray(zipped({"a.xml": REPORT.ljust(1_000_000)}, zipfile.ZIP_BZIP2))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, len(REPORT))
    assert "not as long as stated" in outcomes(saved(tmp_path, data))["a.xml"]


def test_large_members_do_not_rewind_their_archive(pack, monkeypatch):
    monkeypatch.setattr(inputs, "LARGE_BYTES", 100)
    monkeypatch.setattr(archives, "_KEPT_HEAD_BYTES", 1000)
    path = pack("a.tgz", {f"{number}.xml": REPORT for number in range(30)})
    opened, open_source = [], inputs.open_source
    monkeypatch.setattr(inputs, "open_source", lambda p: opened.append(p) or open_source(p))
    assert list(outcomes(path).values()) == ["read"] * 30
    assert len(opened) <= 4


def test_running_out_of_memory_is_said(monkeypatch):
    def exhausted(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(jobs, "load", exhausted)
    assert list(outcomes(EXAMPLES / "xsams-lines.xml").values()) == ["ran out of memory"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("content", [LINES, zipped({"b.zip": zipped({"a.xml": REPORT})})], ids=len)
def test_running_out_of_temporary_space_names_the_folder(tmp_path, monkeypatch, content):
    monkeypatch.setattr(inputs, "LARGE_BYTES", 100)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("tempfile.TemporaryFile", lambda: open("/dev/full", "w+b"))  # noqa: SIM115
    (cause,) = outcomes(saved(tmp_path, content)).values()
    assert cause.startswith(f"ran out of temporary space in {tmp_path}")


def test_windows_gets_all_its_cores(pack, reports, monkeypatch):
    """The limit of 61 is that of ProcessPoolExecutor."""
    counts = []
    monkeypatch.setattr(running, "_cores", lambda: 128)
    monkeypatch.setattr(running, "Workers", lambda n: counts.append(n) or ThreadPoolExecutor(1))
    assert len(list(batch.info(pack("a.zip", reports)))) == len(reports)
    assert counts == [128]


@pytest.mark.parametrize(
    "options", [{"workers": "2"}, {"workers": 1.5}, {"workers": 0}, {"executor": 4}], ids=str
)
def test_wrong_kinds_of_argument(options):
    with pytest.raises(ChemSchemaError, match=next(iter(options))):
        list(batch.info(EXAMPLES, **options))
