import os
import subprocess
import sys

from corpus.registry import all_cases

PROFILES = ("pdf", "pdfa-2a", "pdfua-1", "pdfx-4")


def test_the_report_does_not_depend_on_hash_seed_locale_or_jobs(tmp_path):
    cases = [case for case in all_cases() if case.is_broken][::12]
    for index, case in enumerate(cases):
        (tmp_path / f"{index}.pdf").write_bytes(case.sample().build())

    def report(jobs, **environment):
        command = [sys.executable, "-m", "validator", "check", "-f", "jsonl", "-j", jobs, tmp_path]
        command += [f"--profile={name}" for name in PROFILES]
        return subprocess.run(command, env=os.environ | environment, capture_output=True, check=False).stdout

    first = report("1", PYTHONHASHSEED="1", LC_ALL="C.UTF-8", TZ="UTC")
    assert len(first.splitlines()) == len(cases)
    assert report("3", PYTHONHASHSEED="2", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", TZ="JST-9") == first
