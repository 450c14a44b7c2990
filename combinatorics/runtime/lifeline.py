"""Have the system end a process when its parent ends, however that comes about.

No Python code takes part at that moment, so it works inside one huge operation, which holds
Python's lock. It does not depend on the thread that started the process.
"""

import os
import signal
import sys


def end_with_parent(parent: int, lifeline: int) -> None:
    """`parent` is a process id. `lifeline` reads from a pipe that the parent holds open, silently.

    Windows needs only the first, and other systems only the second.
    """
    if sys.platform == "win32":
        _join_a_job_of(parent)
        return
    import ctypes
    import fcntl
    from contextlib import suppress

    libc = ctypes.CDLL(None)
    libc.signal(signal.SIGIO, libc._exit)  # left to itself, macOS ignores this signal
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO])
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)  # SIGIO when the pipe closes
    with suppress(BlockingIOError):
        os.read(lifeline, 1)
        os._exit(1)  # it was closed already


def _join_a_job_of(parent: int) -> None:
    """Windows ends the processes of a job object with its last handle, which the parent gets."""
    import ctypes
    from ctypes import byref, c_void_p

    kernel = getattr(ctypes, "WinDLL")("kernel32")  # noqa: B009
    kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = c_void_p
    extended_limits, kill_on_close, may_duplicate, same_access = 9, 0x2000, 0x40, 2
    limits = (ctypes.c_uint32 * (36 if ctypes.sizeof(c_void_p) == 8 else 28))()
    limits[4] = kill_on_close  # LimitFlags in JOBOBJECT_EXTENDED_LIMIT_INFORMATION
    me, job = c_void_p(-1), c_void_p(kernel.CreateJobObjectW(None, None))
    holder = c_void_p(kernel.OpenProcess(may_duplicate, False, parent))
    if (
        kernel.SetInformationJobObject(job, extended_limits, limits, ctypes.sizeof(limits))
        and kernel.DuplicateHandle(me, job, holder, byref(c_void_p()), 0, False, same_access)
        and kernel.AssignProcessToJobObject(job, me)
    ):
        kernel.CloseHandle(job)
