// Shows the screen with noVNC. The URL's fragment has the token, and "resize=0" to leave the screen's size alone.

import RFB from "./novnc/core/rfb.js";

const [status, resize, toggle, clipboard, screen] =
    ["status", "resize", "toggle", "clipboard", "screen"].map(id => document.getElementById(id));
const parameters = new URLSearchParams(location.hash.slice(1));
const endpoint = new URL(`vnc?token=${encodeURIComponent(parameters.get("token") ?? "")}`, location.href);

let viewer = null;
// This text was last passed in either direction, so it need not be passed again.
let sharedText = "";

function show(state, text) {
    document.body.className = state;
    status.textContent = text;
}

function applySizing() {
    // Scaling does nothing while the sizes agree, and covers a server that refuses to resize.
    viewer.scaleViewport = true;
    viewer.resizeSession = resize.checked;
}

function connect() {
    viewer = new RFB(screen, endpoint.href.replace(/^http/, "ws"));
    viewer.background = "transparent";
    viewer.showDotCursor = true;
    applySizing();
    viewer.addEventListener("connect", () => {
        sharedText = "";
        show("connected", document.title);
        viewer.focus();
    });
    viewer.addEventListener("desktopname", event => { document.title = event.detail.name; });
    viewer.addEventListener("clipboard", event => receiveText(event.detail.text));
    viewer.addEventListener("disconnect", () => {
        viewer = null;
        show("", "Disconnected. Waiting for the server…");
        setTimeout(reconnect, 500);
    });
}

async function reconnect() {
    const response = await fetch(endpoint).catch(() => null);
    if (response?.status === 426) {
        connect();
    } else if (response?.status === 403) {
        document.title = "Xebec: refused";
        show("refused", `${await response.text()} Open the URL that the server printed when it started.`);
    } else {
        setTimeout(reconnect, 1000);
    }
}

function sendText(text) {
    if (text && text !== sharedText) {
        clipboard.value = sharedText = text;
        viewer?.clipboardPasteFrom(text);
    }
}

function receiveText(text) {
    clipboard.value = sharedText = text;
    // Browsers allow this only on localhost or with TLS, and while the page has the focus. The panel always works.
    navigator.clipboard?.writeText(text).catch(() => {});
}

// A page gets the user's clipboard without asking only through a paste, which noVNC would prevent. So a paste key is
// kept from noVNC, and sent once the browser has handed over the text.
let pasteKey = null;

function sendPasteKey() {
    if (pasteKey)
        viewer?.sendKey(pasteKey.keysym, pasteKey.code);
    pasteKey = null;
}

screen.addEventListener("keydown", event => {
    sendPasteKey();
    const isInsert = event.shiftKey && event.key === "Insert";
    if (!isInsert && !((event.ctrlKey || event.metaKey) && /^v$/i.test(event.key)))
        return;
    event.stopPropagation();
    const insertKeysym = 0xff63;
    pasteKey = { keysym: isInsert ? insertKeysym : event.key.codePointAt(0), code: event.code };
    setTimeout(sendPasteKey, 100);
}, { capture: true });
// If the browser has nothing to paste, the key must still arrive before its modifier is released.
screen.addEventListener("keyup", sendPasteKey, { capture: true });

document.addEventListener("paste", event => {
    if (event.target !== clipboard)
        sendText(event.clipboardData.getData("text/plain"));
    sendPasteKey();
});
clipboard.addEventListener("input", () => sendText(clipboard.value));

toggle.addEventListener("click", () => {
    clipboard.hidden = !clipboard.hidden;
    toggle.ariaExpanded = String(!clipboard.hidden);
    (clipboard.hidden ? viewer : clipboard)?.focus();
});
resize.checked = parameters.get("resize") !== "0";
resize.addEventListener("change", () => {
    if (viewer)
        applySizing();
    viewer?.focus();
});
// The URL of a later server on the same port differs only in its fragment.
addEventListener("hashchange", () => location.reload());

connect();
