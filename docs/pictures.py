"""Retakes the pictures in docs/ from the real binary: python3 docs/pictures.py

Needs cargo, tmux, the DejaVu fonts, and `pip install pillow pyte`.
"""

import subprocess
import tempfile
import time
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
CELL_WIDTH, CELL_HEIGHT, FONT_SIZE, MARGIN = 12, 24, 20, 12
DARK = ("#d8d8d8", "#16181d")
# Name, arguments, keys.
PICTURES: list[tuple[str, str, list[str]]] = [
    ("lesson", "learn", ["2", "Right", "Right"]),
    ("sheet", "sample-data/flights.csv", ["C"]),
    ("solvers", "sample-data/atlantic-storms.csv", ["c", *["g"] * 40]),
    ("panel", "sample-data/flights.csv", ["d", "j"]),
]
SIZE = (80, 24)
# The animation's table, and for each frame its keys and how many milliseconds it stays.
STORY_TABLE = "sample-data/commutes.csv"
STORY: list[tuple[list[str], int]] = [
    ([], 2400),
    (["J"], 2400),
    (["k"], 500),
    (["+"], 2200),
    (["1"], 1800),
    (["2"], 1800),
    (["3"], 2400),
    (["B"], 3200),
]

Box = tuple[float, float, float, float]
QUARTERS: list[Box] = [(0, 0, 0.5, 0.5), (0.5, 0, 1, 0.5), (0, 0.5, 0.5, 1), (0.5, 0.5, 1, 1)]
# Terminals draw block characters themselves, so that they leave no seams; so does this.
BLOCKS: dict[str, list[Box]] = {
    **{glyph: [(0, 0, (index + 1) / 8, 1)] for index, glyph in enumerate("▏▎▍▌▋▊▉█")},
    **{glyph: [(0, (7 - index) / 8, 1, 1)] for index, glyph in enumerate("▁▂▃▄▅▆▇")},
    **{
        glyph: [quarter for bit, quarter in enumerate(QUARTERS) if bits >> bit & 1]
        for bits, glyph in enumerate(" ▘▝▀▖▌▞▛▗▚▐▜▄▙▟")
    },
}


def film(size: tuple[int, int], command: str, takes: list[list[str]]) -> list[str]:
    """The screen, with its escape codes, after the command has had each list of keys."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:

        def tmux(*arguments: str) -> str:
            base = ["tmux", "-u", "-f", "/dev/null", "-S", f"{folder}/socket"]
            return subprocess.run([*base, *arguments], cwd=ROOT, check=True, capture_output=True, text=True).stdout

        def take(keys: list[str]) -> str:
            for key in keys:
                tmux("send-keys", key)
                time.sleep(0.05)
            time.sleep(0.6)
            return tmux("capture-pane", "-e", "-p", "-N")

        # A viewer that is killed keeps its arrangement, and the next one would ask about it.
        settings = f"export LC_ALL=C.UTF-8 XDG_STATE_HOME={folder};"
        tmux("new-session", "-d", "-x", str(size[0]), "-y", str(size[1]), f"{settings} {command}")
        try:
            time.sleep(0.3)
            return [take(keys) for keys in takes]
        finally:
            tmux("kill-server")


def capture(size: tuple[int, int], command: str, keys: list[str]) -> str:
    return film(size, command, [keys])[0]


def colour(name: str, default: str) -> str:
    basic = {"red": "#e5534b", "brown": "#c9a026", "blue": "#3b78d8", "brightbrown": "#f0d040"}
    is_hex = len(name) == 6 and all(digit in "0123456789abcdef" for digit in name)
    return default if name == "default" else f"#{name}" if is_hex else basic.get(name, name.removeprefix("bright"))


def paint(codes: str, size: tuple[int, int], scheme: tuple[str, str] = DARK) -> Image.Image:
    screen = pyte.Screen(*size)
    # pyte knows no dim text, so italics stand in for it.
    for dim, italic in [("\x1b[2m", "\x1b[3m"), ("\x1b[0;2m", "\x1b[0;3m")]:
        codes = codes.replace(dim, italic)
    pyte.Stream(screen).feed(codes.removesuffix("\n").replace("\n", "\r\n"))
    image = Image.new("RGB", (size[0] * CELL_WIDTH + 2 * MARGIN, size[1] * CELL_HEIGHT + 2 * MARGIN), scheme[1])
    pen = ImageDraw.Draw(image)
    fonts = [ImageFont.truetype(f"DejaVuSansMono{weight}.ttf", FONT_SIZE) for weight in ("", "-Bold")]
    for line in range(size[1]):
        for column in range(size[0]):
            cell = screen.buffer[line][column]
            fore, back = colour(cell.fg, "#8a8a8a" if cell.italics else scheme[0]), colour(cell.bg, scheme[1])
            if cell.reverse:
                fore, back = back, fore
            x, y = MARGIN + column * CELL_WIDTH, MARGIN + line * CELL_HEIGHT
            fills: list[tuple[Box, str]] = [((0, 0, 1, 1), back), *((box, fore) for box in BLOCKS.get(cell.data, []))]
            for (left, top, right, bottom), fill in fills:
                start = (x + round(left * CELL_WIDTH), y + round(top * CELL_HEIGHT))
                end = (x + round(right * CELL_WIDTH) - 1, y + round(bottom * CELL_HEIGHT) - 1)
                pen.rectangle((start, end), fill)
            if cell.data not in BLOCKS:
                pen.text((x, y), cell.data, fore, fonts[cell.bold])
            if cell.underscore:
                pen.line((x, y + CELL_HEIGHT - 2, x + CELL_WIDTH, y + CELL_HEIGHT - 2), fore)
    return image


def main() -> None:
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    command = "target/release/streamtable {} --color truecolor".format
    for name, arguments, keys in PICTURES:
        paint(capture(SIZE, command(arguments), keys), SIZE).quantize(256).save(ROOT / f"docs/{name}.png", optimize=True)
    takes = film(SIZE, command(STORY_TABLE), [keys for keys, _ in STORY])
    first, *rest = (paint(codes, SIZE).quantize(128) for codes in takes)
    first.save(ROOT / "docs/viewer.gif", save_all=True, append_images=rest, duration=[stay for _, stay in STORY], loop=0)


if __name__ == "__main__":
    main()
