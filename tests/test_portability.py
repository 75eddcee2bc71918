"""The run side needs nothing that only POSIX, GCC or the compiler's packages have."""

import json
import re
import subprocess
import sys
import tomllib

import pytest
from support import REPOSITORY

from twolevel.extras import REQUIREMENTS

# The libraries come first, since they choose their own ways by the name of the system.
WITHOUT_POSIX = """
import concurrent.futures.thread, json, mmap, os, select, signal, subprocess, sys, time, warnings
import click, numpy, rich.progress

sys.modules.update(dict.fromkeys('''fcntl grp posix pty pwd readline resource syslog termios tty
    lark pynini pywrapfst yaml'''.split()))
ABSENT = {
    os: '''chown fchmod fchown fdatasync fork forkpty fpathconf fstatvfs getegid geteuid getgid
        get_blocking getloadavg getpgid getuid killpg lchown lockf mkfifo nice pathconf pipe2
        posix_fadvise posix_fallocate pread pwrite readv register_at_fork sched_getaffinity
        sendfile set_blocking setsid statvfs sync sysconf uname wait writev
        O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK O_SYNC O_TMPFILE''',
    signal: '''alarm pause pthread_kill pthread_sigmask setitimer siginterrupt SIGALRM SIGBUS
        SIGCHLD SIGHUP SIGKILL SIGPIPE SIGQUIT SIGUSR1 SIGUSR2 SIGWINCH SIGXFSZ''',
    mmap: "MADV_RANDOM MADV_SEQUENTIAL MADV_WILLNEED MAP_PRIVATE MAP_SHARED PROT_READ PROT_WRITE",
    select: "epoll poll select",  # On Windows, select takes only sockets.
    time: "clock_gettime tzset",
}
for module, names in ABSENT.items():
    for name in names.split():
        vars(module).pop(name, None)
# Without an encoding, Windows would use its code page.
warnings.filterwarnings("error", category=EncodingWarning, module="twolevel")
# It also ends lines with CR LF.
sys.stdout.reconfigure(encoding="cp1252", newline="\\r\\n")

from twolevel.cli import main

for line in json.loads(sys.argv[1]):
    sys.argv[1:] = line.split()
    try:
        main()
    except SystemExit as end:
        assert end.code == 0, line
"""
MODELS = REPOSITORY / "tests" / "files" / "models"
COMMANDS = [
    "pronounce -j 2 --format tsv",
    "pronounce -l nl --text -i words.txt",
    "pronounce -l de --format pls Häuser",
    "pronounce --lexicon user-lexicon-1.tsv Siobhán 42",
    "analyse --tree --why unreadability",
    "analyse -m learned-version-2.tlm кавуслар",
    "analyse -m version-1.tlm --format tsv -i words.txt",
    "generate --paradigm mouse+N",
    "export -m version-1.tlm --format att -o plain.att",
    "import plain.att -o plain.tlm",
    "import plain.att -o plain.tlm",
    "train gold.tsv -m pack-version-1.tlm -o trained.tlm",
    "evaluate gold.tsv -m trained.tlm",
    "suggest words.txt",
]


def test_the_commands_answer_alike_without_posix(tmp_path):
    for path in MODELS.iterdir():
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "words.txt").write_text("cafés\nyomping\n", encoding="utf-8")
    (tmp_path / "gold.tsv").write_text("talola\ttalo+la\nkivila\tkivi+la\nmerimi\tmeri+mi\n")
    done = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", WITHOUT_POSIX, json.dumps(COMMANDS)],
        cwd=tmp_path,
        input=b"cat\r\n",
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr.decode()
    assert done.stdout.decode().startswith("cat\tk ˈæ t\n")
    assert "cafés\tcafé+N+Pl\t1.500000\n" in done.stdout.decode()
    assert b"\r" not in done.stdout


@pytest.mark.parametrize(
    ("files", "unportable"),
    [
        # A long has 32 bits on Windows.
        ("*.p[yx][xd]", r"(?<!long )\blong\b(?! long)|\bssize_t|\bposix\.|__int128|<unistd"),
        ("*.py", r"np\.(long|ulong|longdouble)\b|\bc_u?long\b"),
    ],
)
def test_no_type_depends_on_the_system(files, unportable):
    paths = sorted((REPOSITORY / "src").rglob(files))
    assert paths
    found = [
        f"{path.name}: {match[0]}"
        for path in paths
        for code in [re.sub(r'(?s)""".*?"""|"[^"\n]*"|#[^\n]*', "", path.read_text("utf-8"))]
        for match in re.finditer(unportable, code)
    ]
    assert found == []


def test_advice_names_what_the_extras_hold():
    project = tomllib.loads((REPOSITORY / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    assert list(REQUIREMENTS["compile"]) == extras["compile"]
    assert extras["build"][0] == "twolevel[compile]"
    assert list(REQUIREMENTS["build"]) == extras["compile"] + extras["build"][1:]
