"""Text as a Typst string, in which nothing is markup or code."""

ESCAPES = {**dict.fromkeys(range(32), " "), ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n"}


def quoted(text: object) -> str:
    return f'"{str(text).translate(ESCAPES)}"'
