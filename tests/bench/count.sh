#!/bin/bash
# count.sh QEMU ARGUMENT...: prints how many instructions it runs. qemu lists each block's
# instructions once, and then names the block each time that it runs.
set -eu -o pipefail
"$1" -d in_asm,exec,nochain -D /dev/fd/3 "${@:2}" 3>&1 >/dev/null | awk '
    /^IN:/ { size = 0; is_new = 1 }
    /^0x/ { size++ }
    /^Trace/ { if (is_new) sizes[$3] = size; is_new = 0; total += sizes[$3] }
    END { print total }'
