/* Stands in for ffmpeg.exe and ffprobe.exe under Wine. It writes down its arguments and its input,
 * and plays back what the real program gave on Linux: NAME.1 and NAME.2, to those descriptors. */
#include <fcntl.h>
#include <io.h>
#include <stdbool.h>
#include <stdio.h>

static bool copy(int from, int to) {
    char piece[BUFSIZ];
    int size = 0;
    while ((size = _read(from, piece, sizeof piece)) > 0 && _write(to, piece, (unsigned)size) > 0) {
    }
    return size == 0;
}

static int open_recording(const char *name, const char *ending, int flags) {
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s.%s", name, ending);
    return _open(path, flags | _O_BINARY, 0600);
}

int main(int argc, char **argv) {
    for (int descriptor = 0; descriptor <= 2; descriptor++) {
        if (_setmode(descriptor, _O_BINARY) < 0) {
            return 1;
        }
    }
    FILE *arguments = _fdopen(open_recording(argv[0], "arguments", _O_WRONLY | _O_CREAT), "wb");
    for (int i = 1; i < argc; i++) {
        fprintf(arguments, "%s\n", argv[i]);
    }
    /* An MP4's index may be at its end, so the input has to be seekable. */
    const bool is_done = fclose(arguments) == 0 && _lseek(0, 0, SEEK_CUR) == 0 &&
                         _lseek(0, 0, SEEK_END) > 0 && _lseek(0, 0, SEEK_SET) == 0 &&
                         copy(0, open_recording(argv[0], "input", _O_WRONLY | _O_CREAT)) &&
                         copy(open_recording(argv[0], "2", _O_RDONLY), 2) &&
                         copy(open_recording(argv[0], "1", _O_RDONLY), 1);
    return !is_done;
}
