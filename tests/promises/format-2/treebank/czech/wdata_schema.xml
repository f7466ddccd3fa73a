<?xml version="1.0" encoding="UTF-8"?>
<pml_schema xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/" version="1.1">
 <revision>1.0</revision>
 <description>Treewright demo: the written tokens</description>
 <root name="wdata">
  <structure>
   <member name="doc" required="1">
    <container>
     <attribute name="id" role="#ID" required="1"><cdata format="ID"/></attribute>
     <sequence>
      <element name="para"><sequence><element name="w" type="token.type"/></sequence></element>
     </sequence>
    </container>
   </member>
  </structure>
 </root>
 <type name="token.type">
  <structure>
   <member name="id" role="#ID" as_attribute="1" required="1"><cdata format="ID"/></member>
   <member name="token" required="1"><cdata format="any"/></member>
   <member name="no_space_after"><choice><value>0</value><value>1</value></choice></member>
  </structure>
 </type>
</pml_schema>
