"""The `plexrank` command."""

import signal
import sys

from plexrank import _native


def main() -> int:
    """Runs the command with this process's arguments."""
    # Python would hold Ctrl-C back until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
