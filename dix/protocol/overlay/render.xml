<?xml version="1.0" encoding="utf-8"?>
<xcb header="render">
  <!-- The drawing checks the operator, because the enumeration is also a set of plain constants. -->
  <request name="Composite"><field type="CARD8" name="op" /></request>
  <request name="Trapezoids"><field type="CARD8" name="op" /></request>
  <request name="Triangles"><field type="CARD8" name="op" /></request>
  <request name="TriStrip"><field type="CARD8" name="op" /></request>
  <request name="TriFan"><field type="CARD8" name="op" /></request>
  <request name="CompositeGlyphs8"><field type="CARD8" name="op" /></request>
  <request name="CompositeGlyphs16"><field type="CARD8" name="op" /></request>
  <request name="CompositeGlyphs32"><field type="CARD8" name="op" /></request>
  <request name="FillRectangles"><field type="CARD8" name="op" /></request>
</xcb>
