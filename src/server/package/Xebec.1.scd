Xebec(1)

# NAME

Xebec - an X11 display server for the console and for tests

# SYNOPSIS

*Xebec* [:_DISPLAY_] [_vtN_] [_FLAG_...] [-- _COMMAND_ [_ARG_...]]

# DESCRIPTION

Xebec is an X server. It displays X programs on a monitor like *Xorg*(1), in memory like *Xvfb*(1), or in a window on
another X server. A flag that Xorg or Xvfb also has means the same in Xebec.

Without *-backend*, the server uses the monitor if it is given *vtN* or *-seat*, or if it is started on a text console
without *-screen* or *-geometry*. Otherwise it runs headless.

With a _COMMAND_, the server takes a free display, creates a private cookie, and runs the command with *DISPLAY* and
*XAUTHORITY* set. It forwards signals to the command, and exits when the command exits. It prints nothing unless
something goes wrong.

When it is started under the name *Xvfb*, the server is always headless, uses a US keyboard layout, and admits every
local user unless *-auth* names a file that contains a cookie. To make scripts use Xebec instead of Xvfb, put the
directory _libexec/xebec_ of the installation prefix first in *PATH*.

@FLAGS@

# EXIT STATUS

The status is 0 after SIGTERM or SIGINT, and 1 if the server cannot start. With a command, the server exits with the
command's status. That is 128 plus the signal number if a signal killed the command, 127 if the command was not found,
and 126 if it could not be run.

# SIGNALS

SIGHUP resets the server. A parent that starts the server with SIGUSR1 ignored receives SIGUSR1 when clients can
connect, and again after each reset. Under the name *Xvfb*, the server repeats the signal only after SIGHUP.

# ENVIRONMENT

*DISPLAY*, *XAUTHORITY*
	The X server on which *-backend nested* opens its window, and the credentials for it.

*TMPDIR*
	The directory for a command's cookie file.

*XKB_DEFAULT_LAYOUT* and the other XKB default variables
	The keyboard layout, unless flags set it.

# FILES

_/tmp/.X11-unix/XN_, _/tmp/.XN-lock_
	The socket and the lock file of display N.

_/etc/X11/xorg.conf_, _/etc/X11/xorg.conf.d_
	The configuration that the server reads when it runs on the console.

# EXAMPLES

Run tests on a private display, and save a screenshot at the end:

	Xebec -screenshot last.png -- make check

Watch the same run in a browser, under a window manager, and record it:

	Xebec -wm openbox -webport 6080 -record run.webm -- make check

Try a window manager in a window on your desktop:

	Xebec -backend nested -- twm

# SEE ALSO

*Xserver*(1), *xauth*(1), *xrandr*(1), and the pages in _share/doc/xebec_.
