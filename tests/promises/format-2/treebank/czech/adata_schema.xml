<?xml version="1.0" encoding="UTF-8"?>
<pml_schema xmlns="http://ufal.mff.cuni.cz/pdt/pml/schema/" version="1.1">
 <revision>1.0</revision>
 <description>Treewright demo: analytical trees</description>
 <reference name="mdata" readas="dom"/>
 <reference name="wdata" readas="dom"/>
 <import schema="mdata_schema.xml" type="word.type"/>
 <root name="adata">
  <structure>
   <member name="trees" role="#TREES" required="1"><list type="root.type" ordered="1"/></member>
  </structure>
 </root>
 <type name="root.type">
  <structure role="#NODE">
   <member name="id" role="#ID" as_attribute="1" required="1"><cdata format="ID"/></member>
   <member name="s.rf"><cdata format="PMLREF"/></member>
   <member name="ord" role="#ORDER" required="1"><cdata format="nonNegativeInteger"/></member>
   <member name="children" role="#CHILDNODES"><list type="node.type" ordered="1"/></member>
  </structure>
 </type>
 <type name="node.type">
  <structure role="#NODE">
   <member name="id" role="#ID" as_attribute="1" required="1"><cdata format="ID"/></member>
   <member name="m.rf" role="#KNIT" type="word.type"><cdata format="PMLREF"/></member>
   <member name="afun" required="1">
    <choice>
     <value>???</value><value>Pred</value><value>Pnom</value><value>AuxV</value>
     <value>Sb</value><value>Obj</value><value>Atr</value><value>Adv</value>
     <value>Atv</value><value>AtvV</value><value>AtrAdv</value><value>AdvAtr</value>
     <value>AtrObj</value><value>ObjAtr</value><value>AtrAtr</value><value>Coord</value>
     <value>Apos</value><value>ExD</value><value>AuxC</value><value>AuxP</value>
     <value>AuxZ</value><value>AuxO</value><value>AuxT</value><value>AuxR</value>
     <value>AuxY</value><value>AuxX</value><value>AuxG</value><value>AuxK</value>
    </choice>
   </member>
   <member name="is_member"><choice><value>0</value><value>1</value></choice></member>
   <member name="ord" role="#ORDER" required="1"><cdata format="nonNegativeInteger"/></member>
   <member name="children" role="#CHILDNODES"><list type="node.type" ordered="1"/></member>
  </structure>
 </type>
</pml_schema>
