<?xml version="1.0" encoding="utf-8"?>
<xcb header="dbe">
  <error name="BadBuffer" remove="true" />
  <error name="Buffer" number="0" />

  <request name="AllocateBackBuffer"><field type="CARD8" name="swap_action" enum="SwapAction" /></request>
</xcb>
