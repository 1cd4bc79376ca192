"""Unpacks archives with Python's standard library.

unpack.py wheel ARCHIVE FOLDER [MEMBER...]   the named members, or all
unpack.py 7z ARCHIVE FILE                    an archive of one file, packed with LZMA2
"""

import lzma
import os
import sys
import zipfile

SEVEN_ZIP_HEADER_BYTES = 32
DICTIONARY_BYTES = 64 << 20


def wheel(archive, folder, *members):
    with zipfile.ZipFile(archive) as packed:
        missing = sorted(set(members) - set(packed.namelist()))
        if missing:
            sys.exit("it has no " + ", ".join(missing))
        for member in members or packed.namelist():
            unpacked = packed.extract(member, folder)
            if packed.getinfo(member).external_attr >> 16 & 0o100:
                os.chmod(unpacked, 0o755)


def seven_zip(archive, file):
    with open(archive, "rb") as packed:
        packed.seek(SEVEN_ZIP_HEADER_BYTES)
        stream = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=[{"id": lzma.FILTER_LZMA2, "dict_size": DICTIONARY_BYTES}])
        data = stream.decompress(packed.read())
    if not stream.eof:
        sys.exit("it is cut short")
    with open(file, "wb") as unpacked:
        unpacked.write(data)


try:
    {"wheel": wheel, "7z": seven_zip}[sys.argv[1]](*sys.argv[2:])
except (OSError, lzma.LZMAError, zipfile.BadZipFile) as error:
    sys.exit(str(error))
