import errno
import io
import os
import shlex
import subprocess
import sys

import pytest

from tests.support import ROOT
from treeblocks.streams import Outlet, output_failure

PROGRAM = [sys.executable, "-m", "treeblocks"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")


def shell(line):
    command = f"{shlex.join(PROGRAM)} {line}"
    return subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True)


@pytest.mark.parametrize(
    "arguments",
    [
        ["check", "docs/examples/A397642-revision-47.txt"],
        ["conjecture", "n > 10^20000", "--json"],
    ],
)
def test_a_closed_pipe_keeps_the_verdict(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    status = subprocess.call([*PROGRAM, *arguments], cwd=ROOT, stdout=writer, stderr=writer)
    os.close(writer)
    assert status == 1


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL])
def test_only_a_listing_stops_with_its_reader(number):
    class Gone(io.RawIOBase):
        def write(self, data):
            raise OSError(number, "gone")

    patient = io.BufferedWriter(Outlet(Gone(), output_failure(stop_with_reader=False)))
    assert [patient.write(bytes(10**6)) for _ in range(3)] == [10**6] * 3
    with pytest.raises(BrokenPipeError):
        Outlet(Gone(), output_failure(stop_with_reader=True)).write(b"1")


@posix
@pytest.mark.parametrize(
    ("line", "status", "err"),
    [
        ("terms d >&-", 2, "error: cannot write the output: standard output is closed\n"),
        ("measure - <&-", 2, "error: cannot read standard input: it is closed\n"),
        ("terms nothing 2>&-", 2, ""),
    ],
)
def test_closed_streams(line, status, err):
    result = shell(line)
    assert (result.returncode, result.stdout, result.stderr) == (status, "", err)


@posix
def test_standard_output_by_name_is_appended_to(tmp_path):
    (path := tmp_path / "f").write_text("old\n")
    assert shell(f"bfile a --to 2 -o /dev/stdout --force >> {path} 2>&- <&-").returncode == 0
    assert path.read_text() == "old\n1 1\n2 1\n"


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
@pytest.mark.parametrize("term", ["a --at 3e7", "count_min_sackin --at 98304", "shapes --at 10000"])
def test_a_count_is_refused_under_a_cap_on_memory(term):
    command = f"ulimit -v 300000; {shlex.join(PROGRAM)} terms {term}"
    done = subprocess.run(command, shell=True, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "a cap on memory" in done.stderr) == (2, True)
