"""The main loop of a rendering process. It ends when its parent closes the pipe, or dies."""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import sys
from typing import Any

from validator.caps import LONGEST_TIMER, cap_process
from validator.errors import RenderError, own_fault
from validator.render.worker import Parcel


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    with open(os.dup(1), "wb") as answers, open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)  # so that nothing a library prints is taken for an answer
        from validator.render.pdfium import Pdf

        held: dict[bytes, Pdf] = {}
        while True:
            try:
                task, files, arguments, limits = pickle.load(sys.stdin.buffer)
            except EOFError:
                return
            # This watchdog is a native thread: it ends a hang even if the parent is gone.
            faulthandler.dump_traceback_later(min(limits.render_seconds, LONGEST_TIMER), exit=True, file=nowhere)
            cap_process(limits.render_bytes)
            held.update((file.token, Pdf(file)) for file in files if isinstance(file, Parcel))
            tokens = [file.token if isinstance(file, Parcel) else file for file in files]
            for token in held.keys() - tokens:
                held.pop(token).close()
            answer = _answer(task, [*(held[token] for token in tokens), *arguments])
            faulthandler.cancel_dump_traceback_later()
            pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
            answers.flush()
            del answer


def _answer(task: Any, arguments: list[Any]) -> object:
    try:
        return task(*arguments)
    except RenderError as error:
        return error
    except MemoryError:
        return RenderError("there is not enough memory to render the page")
    except Exception as error:  # noqa: BLE001 - reported as the cause
        return RenderError(own_fault(error))
