"""container.py FILE: prints the data of an LZ77 or LZ78 file, read as docs/formats.md says."""
import struct
import sys
import zlib


class Fields:
    def __init__(self, payload):
        self.payload, self.at = payload, 0

    def bits(self, count):
        word = int.from_bytes(self.payload[self.at // 8:self.at // 8 + 8], "little") >> self.at % 8
        self.at += count
        return word % 2**count

    def count(self, low):
        size = low
        while self.bits(1) == 0:
            size += 1
        return 2**size + self.bits(size) - 2**low


def unpack_lz77(payload, data, end, window, lengths):
    fields = Fields(payload[4:])
    literals = iter(payload[len(payload) - int.from_bytes(payload[:4], "little"):])
    while True:
        data.extend([next(literals) for _ in range(fields.count(0))])
        if len(data) == end:
            return
        length = fields.count(2) + (lengths >> 16)
        size = fields.bits((window.bit_length() - 1).bit_length())
        offset = 2**size + fields.bits(size)
        assert offset <= window and length <= lengths % 2**16
        for _ in range(length):
            data.append(data[-offset])
        if len(data) < end:
            data.append(next(literals))


def unpack_lz78(payload, data, end, most, freezes, phrases):
    fields = Fields(payload)
    while len(data) < end:
        phrase = phrases[fields.bits((len(phrases) - 1).bit_length())]
        if len(data) + len(phrase) < end:
            phrase += bytes([fields.bits(8)])
            if len(phrases) <= most:
                phrases.append(phrase)
            elif not freezes:
                del phrases[1:]
        data += phrase


def checked(file, part):
    assert file.read(4) == struct.pack("<I", zlib.crc32(part))
    return part


def read(file):
    magic, version, *parameters = struct.unpack("<4sBII", checked(file, file.read(13)))
    assert magic in (b"\x89L77", b"\x89L78") and version == 1
    data, phrases = bytearray(), [b""]
    while True:
        head = file.read(8)
        size, payload_size = struct.unpack("<II", head)
        payload = checked(file, head + file.read(payload_size))[8:]
        if size == 0:
            assert payload == struct.pack("<QI", len(data), zlib.crc32(data))
            return data
        if payload_size == size:
            data += payload
            del phrases[1:]
        elif magic == b"\x89L77":
            unpack_lz77(payload, data, len(data) + size, *parameters)
        else:
            unpack_lz78(payload, data, len(data) + size, *parameters, phrases)


with open(sys.argv[1], "rb") as source:
    sys.stdout.buffer.write(read(source))
