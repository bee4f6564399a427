<?xml version="1.0" encoding="utf-8"?>
<xcb header="sync">
  <error name="Fence" number="2" />
</xcb>
