"""Encoders for the filters that the standard library lacks."""


def lzw(data: bytes, early_change: int = 1, *, end: bool = True) -> bytes:
    codes = [(256, 9)]
    table: dict[bytes, int] = {}
    run = b""

    def emit(code: int) -> None:
        codes.append((code, min(12, (257 + len(table) + early_change).bit_length())))

    for byte in (data[at : at + 1] for at in range(len(data))):
        if run and run + byte not in table:
            emit(table.get(run, run[0]))
            table[run + byte] = 258 + len(table)
            if len(table) > 3830:
                emit(256)
                table.clear()
            run = b""
        run += byte
    if run:
        emit(table.get(run, run[0]))
        table[b""] = 0  # the decoder counts one more entry
    if end:
        emit(257)
    bits = "".join(f"{code:0{width}b}" for code, width in codes)
    size = (len(bits) + 7) // 8
    return int(bits.ljust(size * 8, "0"), 2).to_bytes(size)
