Xebec(1)

# NAME

Xebec - an X11 display server for the console and for tests

# SYNOPSIS

*Xebec* [:_DISPLAY_] [_vtN_] [_FLAG_...] [-- _COMMAND_ [_ARG_...]]

# DESCRIPTION

Xebec shows X programs on a monitor as *Xorg*(1) does, in memory as *Xvfb*(1) does, or in a window of another X server.
Flags that it shares with those servers mean what they mean there.

Without *-backend*, it uses the monitor when given *vtN* or *-seat*, or when started on a text console without
*-screen*. Otherwise it is headless.

With a _COMMAND_, it takes a free display, makes a private cookie, runs the command with *DISPLAY* and *XAUTHORITY* set,
passes signals on, and exits when the command does. It prints nothing of its own unless something goes wrong.

Started under the name *Xvfb*, it is always headless, has a US keyboard, and admits every local user unless *-auth* names
a file with a cookie. To have scripts use it in Xvfb's place, put _libexec/xebec_, under the prefix, first on *PATH*.

@FLAGS@

# EXIT STATUS

0 after SIGTERM or SIGINT, and 1 if the server cannot start. With a command, that command's status: 128 plus the number
of a fatal signal, 127 if there is no such command, and 126 if it cannot be run.

# SIGNALS

SIGHUP resets the server. A parent that starts it with SIGUSR1 ignored gets that signal when clients can connect, and
again after each reset.

# ENVIRONMENT

*DISPLAY*, *XAUTHORITY*
	The server that *-backend nested* shows its window on.

*TMPDIR*
	Where a command's cookie is kept.

*XKB_DEFAULT_LAYOUT* and its kin
	The keyboard's layout, unless flags give it.

# FILES

_/tmp/.X11-unix/XN_, _/tmp/.XN-lock_
	The socket and the lock of display N.

_/etc/X11/xorg.conf_, _/etc/X11/xorg.conf.d_
	Read on the console.

# EXAMPLES

Run tests on a private display, and keep a picture of how they ended:

	Xebec -screenshot last.png -- make check

Try a window manager from a desktop:

	Xebec -backend nested -- twm

# SEE ALSO

*Xserver*(1), *xauth*(1), *xrandr*(1), and the pages in _share/doc/xebec_.
