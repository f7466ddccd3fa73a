<?xml version="1.0" encoding="UTF-8"?>
<pml_schema xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/" version="1.1">
 <revision>1.0</revision>
 <description>Treewright demo: lemmas and tags</description>
 <reference name="wdata" readas="dom"/>
 <import schema="wdata_schema.xml" type="token.type"/>
 <root name="mdata">
  <sequence role="#TREES">
   <element name="s">
    <container role="#NODE">
     <attribute name="id" role="#ID" required="1"><cdata format="ID"/></attribute>
     <sequence role="#CHILDNODES"><element name="m" type="word.type"/></sequence>
    </container>
   </element>
  </sequence>
 </root>
 <type name="word.type">
  <structure role="#NODE">
   <member name="id" role="#ID" as_attribute="1" required="1"><cdata format="ID"/></member>
   <member name="w.rf" role="#KNIT" type="token.type"><cdata format="PMLREF"/></member>
   <member name="form" required="1"><cdata format="any"/></member>
   <member name="lemma"><cdata format="any"/></member>
   <member name="tag"><cdata format="any"/></member>
  </structure>
 </type>
</pml_schema>
