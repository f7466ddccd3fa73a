<?xml version="1.0" encoding="UTF-8"?>
<!-- Treewright demo: made-up Czech sentences, model-labelled in the PDT scheme. -->
<mdata xmlns="http://ufal.mff.cuni.cz/pdt/pml/">
 <head>
  <schema href="mdata_schema.xml"/>
  <references>
   <reffile id="w" name="wdata" href="vesnice.w"/>
  </references>
 </head>
 <s id="m-s1">
  <m id="m-s1w1">
   <w.rf>w#w-s1w1</w.rf>
   <form>Babička</form>
   <lemma>babička</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s1w2">
   <w.rf>w#w-s1w2</w.rf>
   <form>vaří</form>
   <lemma>vařit</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s1w3">
   <w.rf>w#w-s1w3</w.rf>
   <form>dobrou</form>
   <lemma>dobrý</lemma>
   <tag>AAFS4----1A----</tag>
  </m>
  <m id="m-s1w4">
   <w.rf>w#w-s1w4</w.rf>
   <form>polévku</form>
   <lemma>polévka</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s1w5">
   <w.rf>w#w-s1w5</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s2">
  <m id="m-s2w1">
   <w.rf>w#w-s2w1</w.rf>
   <form>Starý</form>
   <lemma>starý</lemma>
   <tag>AAMS1----1A----</tag>
  </m>
  <m id="m-s2w2">
   <w.rf>w#w-s2w2</w.rf>
   <form>soused</form>
   <lemma>soused</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s2w3">
   <w.rf>w#w-s2w3</w.rf>
   <form>čte</form>
   <lemma>číst</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s2w4">
   <w.rf>w#w-s2w4</w.rf>
   <form>na</form>
   <lemma>na</lemma>
   <tag>RR--6----------</tag>
  </m>
  <m id="m-s2w5">
   <w.rf>w#w-s2w5</w.rf>
   <form>zahradě</form>
   <lemma>zahrada</lemma>
   <tag>NNFS6-----A----</tag>
  </m>
  <m id="m-s2w6">
   <w.rf>w#w-s2w6</w.rf>
   <form>zajímavou</form>
   <lemma>zajímavý</lemma>
   <tag>AAFS4----1A----</tag>
  </m>
  <m id="m-s2w7">
   <w.rf>w#w-s2w7</w.rf>
   <form>knihu</form>
   <lemma>kniha</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s2w8">
   <w.rf>w#w-s2w8</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s3">
  <m id="m-s3w1">
   <w.rf>w#w-s3w1</w.rf>
   <form>Kočka</form>
   <lemma>kočka</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s3w2">
   <w.rf>w#w-s3w2</w.rf>
   <form>spí</form>
   <lemma>spát</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s3w3">
   <w.rf>w#w-s3w3</w.rf>
   <form>na</form>
   <lemma>na</lemma>
   <tag>RR--6----------</tag>
  </m>
  <m id="m-s3w4">
   <w.rf>w#w-s3w4</w.rf>
   <form>střeše</form>
   <lemma>střecha</lemma>
   <tag>NNFS6-----A----</tag>
  </m>
  <m id="m-s3w5">
   <w.rf>w#w-s3w5</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s4">
  <m id="m-s4w1">
   <w.rf>w#w-s4w1</w.rf>
   <form>Student</form>
   <lemma>student</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s4w2">
   <w.rf>w#w-s4w2</w.rf>
   <form>píše</form>
   <lemma>psát</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s4w3">
   <w.rf>w#w-s4w3</w.rf>
   <form>sestře</form>
   <lemma>sestra</lemma>
   <tag>NNFS3-----A----</tag>
  </m>
  <m id="m-s4w4">
   <w.rf>w#w-s4w4</w.rf>
   <form>dlouhý</form>
   <lemma>dlouhý</lemma>
   <tag>AAIS4----1A----</tag>
  </m>
  <m id="m-s4w5">
   <w.rf>w#w-s4w5</w.rf>
   <form>dopis</form>
   <lemma>dopis</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s4w6">
   <w.rf>w#w-s4w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s5">
  <m id="m-s5w1">
   <w.rf>w#w-s5w1</w.rf>
   <form>Vlak</form>
   <lemma>vlak</lemma>
   <tag>NNIS1-----A----</tag>
  </m>
  <m id="m-s5w2">
   <w.rf>w#w-s5w2</w.rf>
   <form>jede</form>
   <lemma>jet</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s5w3">
   <w.rf>w#w-s5w3</w.rf>
   <form>do</form>
   <lemma>do</lemma>
   <tag>RR--2----------</tag>
  </m>
  <m id="m-s5w4">
   <w.rf>w#w-s5w4</w.rf>
   <form>Prahy</form>
   <lemma>Praha</lemma>
   <tag>NNFS2-----A----</tag>
  </m>
  <m id="m-s5w5">
   <w.rf>w#w-s5w5</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s6">
  <m id="m-s6w1">
   <w.rf>w#w-s6w1</w.rf>
   <form>Děti</form>
   <lemma>dítě</lemma>
   <tag>NNFP1-----A----</tag>
  </m>
  <m id="m-s6w2">
   <w.rf>w#w-s6w2</w.rf>
   <form>trhají</form>
   <lemma>trhat</lemma>
   <tag>VB-P---3P-AA---</tag>
  </m>
  <m id="m-s6w3">
   <w.rf>w#w-s6w3</w.rf>
   <form>na</form>
   <lemma>na</lemma>
   <tag>RR--6----------</tag>
  </m>
  <m id="m-s6w4">
   <w.rf>w#w-s6w4</w.rf>
   <form>zahradě</form>
   <lemma>zahrada</lemma>
   <tag>NNFS6-----A----</tag>
  </m>
  <m id="m-s6w5">
   <w.rf>w#w-s6w5</w.rf>
   <form>zralá</form>
   <lemma>zralý</lemma>
   <tag>AANP4----1A----</tag>
  </m>
  <m id="m-s6w6">
   <w.rf>w#w-s6w6</w.rf>
   <form>jablka</form>
   <lemma>jablko</lemma>
   <tag>NNNP4-----A----</tag>
  </m>
  <m id="m-s6w7">
   <w.rf>w#w-s6w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s7">
  <m id="m-s7w1">
   <w.rf>w#w-s7w1</w.rf>
   <form>Ráno</form>
   <lemma>ráno</lemma>
   <tag>Db-------------</tag>
  </m>
  <m id="m-s7w2">
   <w.rf>w#w-s7w2</w.rf>
   <form>peče</form>
   <lemma>péci</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s7w3">
   <w.rf>w#w-s7w3</w.rf>
   <form>pekař</form>
   <lemma>pekař</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s7w4">
   <w.rf>w#w-s7w4</w.rf>
   <form>čerstvý</form>
   <lemma>čerstvý</lemma>
   <tag>AAIS4----1A----</tag>
  </m>
  <m id="m-s7w5">
   <w.rf>w#w-s7w5</w.rf>
   <form>chléb</form>
   <lemma>chléb</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s7w6">
   <w.rf>w#w-s7w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s8">
  <m id="m-s8w1">
   <w.rf>w#w-s8w1</w.rf>
   <form>Dědeček</form>
   <lemma>dědeček</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s8w2">
   <w.rf>w#w-s8w2</w.rf>
   <form>a</form>
   <lemma>a</lemma>
   <tag>J^-------------</tag>
  </m>
  <m id="m-s8w3">
   <w.rf>w#w-s8w3</w.rf>
   <form>babička</form>
   <lemma>babička</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s8w4">
   <w.rf>w#w-s8w4</w.rf>
   <form>pijí</form>
   <lemma>pít</lemma>
   <tag>VB-P---3P-AA---</tag>
  </m>
  <m id="m-s8w5">
   <w.rf>w#w-s8w5</w.rf>
   <form>čaj</form>
   <lemma>čaj</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s8w6">
   <w.rf>w#w-s8w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s9">
  <m id="m-s9w1">
   <w.rf>w#w-s9w1</w.rf>
   <form>Novou</form>
   <lemma>nový</lemma>
   <tag>AAFS4----1A----</tag>
  </m>
  <m id="m-s9w2">
   <w.rf>w#w-s9w2</w.rf>
   <form>knihu</form>
   <lemma>kniha</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s9w3">
   <w.rf>w#w-s9w3</w.rf>
   <form>koupila</form>
   <lemma>koupit</lemma>
   <tag>VpQW---XR-AA---</tag>
  </m>
  <m id="m-s9w4">
   <w.rf>w#w-s9w4</w.rf>
   <form>sestra</form>
   <lemma>sestra</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s9w5">
   <w.rf>w#w-s9w5</w.rf>
   <form>včera</form>
   <lemma>včera</lemma>
   <tag>Db-------------</tag>
  </m>
  <m id="m-s9w6">
   <w.rf>w#w-s9w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s10">
  <m id="m-s10w1">
   <w.rf>w#w-s10w1</w.rf>
   <form>Černý</form>
   <lemma>černý</lemma>
   <tag>AAMS1----1A----</tag>
  </m>
  <m id="m-s10w2">
   <w.rf>w#w-s10w2</w.rf>
   <form>pes</form>
   <lemma>pes</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s10w3">
   <w.rf>w#w-s10w3</w.rf>
   <form>spí</form>
   <lemma>spát</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s10w4">
   <w.rf>w#w-s10w4</w.rf>
   <form>pod</form>
   <lemma>pod</lemma>
   <tag>RR--7----------</tag>
  </m>
  <m id="m-s10w5">
   <w.rf>w#w-s10w5</w.rf>
   <form>stolem</form>
   <lemma>stůl</lemma>
   <tag>NNIS7-----A----</tag>
  </m>
  <m id="m-s10w6">
   <w.rf>w#w-s10w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s11">
  <m id="m-s11w1">
   <w.rf>w#w-s11w1</w.rf>
   <form>Mladá</form>
   <lemma>mladý</lemma>
   <tag>AAFS1----1A----</tag>
  </m>
  <m id="m-s11w2">
   <w.rf>w#w-s11w2</w.rf>
   <form>učitelka</form>
   <lemma>učitelka</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s11w3">
   <w.rf>w#w-s11w3</w.rf>
   <form>čte</form>
   <lemma>číst</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s11w4">
   <w.rf>w#w-s11w4</w.rf>
   <form>ve</form>
   <lemma>v</lemma>
   <tag>RV--6----------</tag>
  </m>
  <m id="m-s11w5">
   <w.rf>w#w-s11w5</w.rf>
   <form>škole</form>
   <lemma>škola</lemma>
   <tag>NNFS6-----A----</tag>
  </m>
  <m id="m-s11w6">
   <w.rf>w#w-s11w6</w.rf>
   <form>knihu</form>
   <lemma>kniha</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s11w7">
   <w.rf>w#w-s11w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s12">
  <m id="m-s12w1">
   <w.rf>w#w-s12w1</w.rf>
   <form>Soused</form>
   <lemma>soused</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s12w2">
   <w.rf>w#w-s12w2</w.rf>
   <form>chce</form>
   <lemma>chtít</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s12w3">
   <w.rf>w#w-s12w3</w.rf>
   <form>natřít</form>
   <lemma>natřít</lemma>
   <tag>Vf--------A----</tag>
  </m>
  <m id="m-s12w4">
   <w.rf>w#w-s12w4</w.rf>
   <form>plot</form>
   <lemma>plot</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s12w5">
   <w.rf>w#w-s12w5</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s13">
  <m id="m-s13w1">
   <w.rf>w#w-s13w1</w.rf>
   <form>U</form>
   <lemma>u</lemma>
   <tag>RR--2----------</tag>
  </m>
  <m id="m-s13w2">
   <w.rf>w#w-s13w2</w.rf>
   <form>řeky</form>
   <lemma>řeka</lemma>
   <tag>NNFS2-----A----</tag>
  </m>
  <m id="m-s13w3">
   <w.rf>w#w-s13w3</w.rf>
   <form>roste</form>
   <lemma>růst</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s13w4">
   <w.rf>w#w-s13w4</w.rf>
   <form>vysoký</form>
   <lemma>vysoký</lemma>
   <tag>AAIS1----1A----</tag>
  </m>
  <m id="m-s13w5">
   <w.rf>w#w-s13w5</w.rf>
   <form>strom</form>
   <lemma>strom</lemma>
   <tag>NNIS1-----A----</tag>
  </m>
  <m id="m-s13w6">
   <w.rf>w#w-s13w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s14">
  <m id="m-s14w1">
   <w.rf>w#w-s14w1</w.rf>
   <form>Sestra</form>
   <lemma>sestra</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s14w2">
   <w.rf>w#w-s14w2</w.rf>
   <form>nese</form>
   <lemma>nést</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s14w3">
   <w.rf>w#w-s14w3</w.rf>
   <form>babičce</form>
   <lemma>babička</lemma>
   <tag>NNFS3-----A----</tag>
  </m>
  <m id="m-s14w4">
   <w.rf>w#w-s14w4</w.rf>
   <form>koláč</form>
   <lemma>koláč</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s14w5">
   <w.rf>w#w-s14w5</w.rf>
   <form>a</form>
   <lemma>a</lemma>
   <tag>J^-------------</tag>
  </m>
  <m id="m-s14w6">
   <w.rf>w#w-s14w6</w.rf>
   <form>kávu</form>
   <lemma>káva</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s14w7">
   <w.rf>w#w-s14w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s15">
  <m id="m-s15w1">
   <w.rf>w#w-s15w1</w.rf>
   <form>Knihovna</form>
   <lemma>knihovna</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s15w2">
   <w.rf>w#w-s15w2</w.rf>
   <form>dnes</form>
   <lemma>dnes</lemma>
   <tag>Db-------------</tag>
  </m>
  <m id="m-s15w3">
   <w.rf>w#w-s15w3</w.rf>
   <form>stojí</form>
   <lemma>stát</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s15w4">
   <w.rf>w#w-s15w4</w.rf>
   <form>u</form>
   <lemma>u</lemma>
   <tag>RR--2----------</tag>
  </m>
  <m id="m-s15w5">
   <w.rf>w#w-s15w5</w.rf>
   <form>řeky</form>
   <lemma>řeka</lemma>
   <tag>NNFS2-----A----</tag>
  </m>
  <m id="m-s15w6">
   <w.rf>w#w-s15w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s16">
  <m id="m-s16w1">
   <w.rf>w#w-s16w1</w.rf>
   <form>Dědeček</form>
   <lemma>dědeček</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s16w2">
   <w.rf>w#w-s16w2</w.rf>
   <form>říká</form>
   <lemma>říkat</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s16w3">
   <w.rf>w#w-s16w3</w.rf>
   <form>,</form>
   <lemma>,</lemma>
   <tag>Z:-------------</tag>
  </m>
  <m id="m-s16w4">
   <w.rf>w#w-s16w4</w.rf>
   <form>že</form>
   <lemma>že</lemma>
   <tag>J,-------------</tag>
  </m>
  <m id="m-s16w5">
   <w.rf>w#w-s16w5</w.rf>
   <form>vlak</form>
   <lemma>vlak</lemma>
   <tag>NNIS1-----A----</tag>
  </m>
  <m id="m-s16w6">
   <w.rf>w#w-s16w6</w.rf>
   <form>jede</form>
   <lemma>jet</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s16w7">
   <w.rf>w#w-s16w7</w.rf>
   <form>pomalu</form>
   <lemma>pomalu</lemma>
   <tag>Dg-------1A----</tag>
  </m>
  <m id="m-s16w8">
   <w.rf>w#w-s16w8</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s17">
  <m id="m-s17w1">
   <w.rf>w#w-s17w1</w.rf>
   <form>Děti</form>
   <lemma>dítě</lemma>
   <tag>NNFP1-----A----</tag>
  </m>
  <m id="m-s17w2">
   <w.rf>w#w-s17w2</w.rf>
   <form>si</form>
   <lemma>se</lemma>
   <tag>P7-X3----------</tag>
  </m>
  <m id="m-s17w3">
   <w.rf>w#w-s17w3</w.rf>
   <form>hrají</form>
   <lemma>hrát</lemma>
   <tag>VB-P---3P-AA---</tag>
  </m>
  <m id="m-s17w4">
   <w.rf>w#w-s17w4</w.rf>
   <form>pod</form>
   <lemma>pod</lemma>
   <tag>RR--7----------</tag>
  </m>
  <m id="m-s17w5">
   <w.rf>w#w-s17w5</w.rf>
   <form>stromem</form>
   <lemma>strom</lemma>
   <tag>NNIS7-----A----</tag>
  </m>
  <m id="m-s17w6">
   <w.rf>w#w-s17w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s18">
  <m id="m-s18w1">
   <w.rf>w#w-s18w1</w.rf>
   <form>Pes</form>
   <lemma>pes</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s18w2">
   <w.rf>w#w-s18w2</w.rf>
   <form>štěká</form>
   <lemma>štěkat</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s18w3">
   <w.rf>w#w-s18w3</w.rf>
   <form>,</form>
   <lemma>,</lemma>
   <tag>Z:-------------</tag>
  </m>
  <m id="m-s18w4">
   <w.rf>w#w-s18w4</w.rf>
   <form>protože</form>
   <lemma>protože</lemma>
   <tag>J,-------------</tag>
  </m>
  <m id="m-s18w5">
   <w.rf>w#w-s18w5</w.rf>
   <form>viděl</form>
   <lemma>vidět</lemma>
   <tag>VpYS---XR-AA---</tag>
  </m>
  <m id="m-s18w6">
   <w.rf>w#w-s18w6</w.rf>
   <form>kočku</form>
   <lemma>kočka</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s18w7">
   <w.rf>w#w-s18w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s19">
  <m id="m-s19w1">
   <w.rf>w#w-s19w1</w.rf>
   <form>Student</form>
   <lemma>student</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s19w2">
   <w.rf>w#w-s19w2</w.rf>
   <form>přinesl</form>
   <lemma>přinést</lemma>
   <tag>VpYS---XR-AA---</tag>
  </m>
  <m id="m-s19w3">
   <w.rf>w#w-s19w3</w.rf>
   <form>z</form>
   <lemma>z</lemma>
   <tag>RR--2----------</tag>
  </m>
  <m id="m-s19w4">
   <w.rf>w#w-s19w4</w.rf>
   <form>knihovny</form>
   <lemma>knihovna</lemma>
   <tag>NNFS2-----A----</tag>
  </m>
  <m id="m-s19w5">
   <w.rf>w#w-s19w5</w.rf>
   <form>novou</form>
   <lemma>nový</lemma>
   <tag>AAFS4----1A----</tag>
  </m>
  <m id="m-s19w6">
   <w.rf>w#w-s19w6</w.rf>
   <form>knihu</form>
   <lemma>kniha</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s19w7">
   <w.rf>w#w-s19w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s20">
  <m id="m-s20w1">
   <w.rf>w#w-s20w1</w.rf>
   <form>Babička</form>
   <lemma>babička</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s20w2">
   <w.rf>w#w-s20w2</w.rf>
   <form>často</form>
   <lemma>často</lemma>
   <tag>Dg-------1A----</tag>
  </m>
  <m id="m-s20w3">
   <w.rf>w#w-s20w3</w.rf>
   <form>pije</form>
   <lemma>pít</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s20w4">
   <w.rf>w#w-s20w4</w.rf>
   <form>v</form>
   <lemma>v</lemma>
   <tag>RR--6----------</tag>
  </m>
  <m id="m-s20w5">
   <w.rf>w#w-s20w5</w.rf>
   <form>kuchyni</form>
   <lemma>kuchyně</lemma>
   <tag>NNFS6-----A----</tag>
  </m>
  <m id="m-s20w6">
   <w.rf>w#w-s20w6</w.rf>
   <form>kávu</form>
   <lemma>káva</lemma>
   <tag>NNFS4-----A----</tag>
  </m>
  <m id="m-s20w7">
   <w.rf>w#w-s20w7</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s21">
  <m id="m-s21w1">
   <w.rf>w#w-s21w1</w.rf>
   <form>Most</form>
   <lemma>most</lemma>
   <tag>NNIS1-----A----</tag>
  </m>
  <m id="m-s21w2">
   <w.rf>w#w-s21w2</w.rf>
   <form>u</form>
   <lemma>u</lemma>
   <tag>RR--2----------</tag>
  </m>
  <m id="m-s21w3">
   <w.rf>w#w-s21w3</w.rf>
   <form>školy</form>
   <lemma>škola</lemma>
   <tag>NNFS2-----A----</tag>
  </m>
  <m id="m-s21w4">
   <w.rf>w#w-s21w4</w.rf>
   <form>je</form>
   <lemma>být</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s21w5">
   <w.rf>w#w-s21w5</w.rf>
   <form>vysoký</form>
   <lemma>vysoký</lemma>
   <tag>AAIS1----1A----</tag>
  </m>
  <m id="m-s21w6">
   <w.rf>w#w-s21w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s22">
  <m id="m-s22w1">
   <w.rf>w#w-s22w1</w.rf>
   <form>Večer</form>
   <lemma>večer</lemma>
   <tag>Db-------------</tag>
  </m>
  <m id="m-s22w2">
   <w.rf>w#w-s22w2</w.rf>
   <form>napsala</form>
   <lemma>napsat</lemma>
   <tag>VpQW---XR-AA---</tag>
  </m>
  <m id="m-s22w3">
   <w.rf>w#w-s22w3</w.rf>
   <form>učitelka</form>
   <lemma>učitelka</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s22w4">
   <w.rf>w#w-s22w4</w.rf>
   <form>dopis</form>
   <lemma>dopis</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s22w5">
   <w.rf>w#w-s22w5</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s23">
  <m id="m-s23w1">
   <w.rf>w#w-s23w1</w.rf>
   <form>Malá</form>
   <lemma>malý</lemma>
   <tag>AAFS1----1A----</tag>
  </m>
  <m id="m-s23w2">
   <w.rf>w#w-s23w2</w.rf>
   <form>kočka</form>
   <lemma>kočka</lemma>
   <tag>NNFS1-----A----</tag>
  </m>
  <m id="m-s23w3">
   <w.rf>w#w-s23w3</w.rf>
   <form>čeká</form>
   <lemma>čekat</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s23w4">
   <w.rf>w#w-s23w4</w.rf>
   <form>na</form>
   <lemma>na</lemma>
   <tag>RR--6----------</tag>
  </m>
  <m id="m-s23w5">
   <w.rf>w#w-s23w5</w.rf>
   <form>mostě</form>
   <lemma>most</lemma>
   <tag>NNIS6-----A----</tag>
  </m>
  <m id="m-s23w6">
   <w.rf>w#w-s23w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s24">
  <m id="m-s24w1">
   <w.rf>w#w-s24w1</w.rf>
   <form>Pekař</form>
   <lemma>pekař</lemma>
   <tag>NNMS1-----A----</tag>
  </m>
  <m id="m-s24w2">
   <w.rf>w#w-s24w2</w.rf>
   <form>prodává</form>
   <lemma>prodávat</lemma>
   <tag>VB-S---3P-AA---</tag>
  </m>
  <m id="m-s24w3">
   <w.rf>w#w-s24w3</w.rf>
   <form>chléb</form>
   <lemma>chléb</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s24w4">
   <w.rf>w#w-s24w4</w.rf>
   <form>a</form>
   <lemma>a</lemma>
   <tag>J^-------------</tag>
  </m>
  <m id="m-s24w5">
   <w.rf>w#w-s24w5</w.rf>
   <form>koláč</form>
   <lemma>koláč</lemma>
   <tag>NNIS4-----A----</tag>
  </m>
  <m id="m-s24w6">
   <w.rf>w#w-s24w6</w.rf>
   <form>.</form>
   <lemma>.</lemma>
   <tag>Z:-------------</tag>
  </m>
 </s>
 <s id="m-s25">
  <m id="m-s25w1">
   <w.rf>w#w-s25w1</w.rf>
   <form>Mladý</form>
  </m>
  <m id="m-s25w2">
   <w.rf>w#w-s25w2</w.rf>
   <form>student</form>
  </m>
  <m id="m-s25w3">
   <w.rf>w#w-s25w3</w.rf>
   <form>čte</form>
  </m>
  <m id="m-s25w4">
   <w.rf>w#w-s25w4</w.rf>
   <form>v</form>
  </m>
  <m id="m-s25w5">
   <w.rf>w#w-s25w5</w.rf>
   <form>knihovně</form>
  </m>
  <m id="m-s25w6">
   <w.rf>w#w-s25w6</w.rf>
   <form>novou</form>
  </m>
  <m id="m-s25w7">
   <w.rf>w#w-s25w7</w.rf>
   <form>knihu</form>
  </m>
  <m id="m-s25w8">
   <w.rf>w#w-s25w8</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s26">
  <m id="m-s26w1">
   <w.rf>w#w-s26w1</w.rf>
   <form>Babička</form>
  </m>
  <m id="m-s26w2">
   <w.rf>w#w-s26w2</w.rf>
   <form>peče</form>
  </m>
  <m id="m-s26w3">
   <w.rf>w#w-s26w3</w.rf>
   <form>v</form>
  </m>
  <m id="m-s26w4">
   <w.rf>w#w-s26w4</w.rf>
   <form>kuchyni</form>
  </m>
  <m id="m-s26w5">
   <w.rf>w#w-s26w5</w.rf>
   <form>koláč</form>
  </m>
  <m id="m-s26w6">
   <w.rf>w#w-s26w6</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s27">
  <m id="m-s27w1">
   <w.rf>w#w-s27w1</w.rf>
   <form>Starý</form>
  </m>
  <m id="m-s27w2">
   <w.rf>w#w-s27w2</w.rf>
   <form>pes</form>
  </m>
  <m id="m-s27w3">
   <w.rf>w#w-s27w3</w.rf>
   <form>spí</form>
  </m>
  <m id="m-s27w4">
   <w.rf>w#w-s27w4</w.rf>
   <form>pod</form>
  </m>
  <m id="m-s27w5">
   <w.rf>w#w-s27w5</w.rf>
   <form>stromem</form>
  </m>
  <m id="m-s27w6">
   <w.rf>w#w-s27w6</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s28">
  <m id="m-s28w1">
   <w.rf>w#w-s28w1</w.rf>
   <form>Dlouhý</form>
  </m>
  <m id="m-s28w2">
   <w.rf>w#w-s28w2</w.rf>
   <form>dopis</form>
  </m>
  <m id="m-s28w3">
   <w.rf>w#w-s28w3</w.rf>
   <form>píše</form>
  </m>
  <m id="m-s28w4">
   <w.rf>w#w-s28w4</w.rf>
   <form>dědeček</form>
  </m>
  <m id="m-s28w5">
   <w.rf>w#w-s28w5</w.rf>
   <form>sestře</form>
  </m>
  <m id="m-s28w6">
   <w.rf>w#w-s28w6</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s29">
  <m id="m-s29w1">
   <w.rf>w#w-s29w1</w.rf>
   <form>Učitelka</form>
  </m>
  <m id="m-s29w2">
   <w.rf>w#w-s29w2</w.rf>
   <form>jede</form>
  </m>
  <m id="m-s29w3">
   <w.rf>w#w-s29w3</w.rf>
   <form>ráno</form>
  </m>
  <m id="m-s29w4">
   <w.rf>w#w-s29w4</w.rf>
   <form>do</form>
  </m>
  <m id="m-s29w5">
   <w.rf>w#w-s29w5</w.rf>
   <form>města</form>
  </m>
  <m id="m-s29w6">
   <w.rf>w#w-s29w6</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s30">
  <m id="m-s30w1">
   <w.rf>w#w-s30w1</w.rf>
   <form>Děti</form>
  </m>
  <m id="m-s30w2">
   <w.rf>w#w-s30w2</w.rf>
   <form>čtou</form>
  </m>
  <m id="m-s30w3">
   <w.rf>w#w-s30w3</w.rf>
   <form>ve</form>
  </m>
  <m id="m-s30w4">
   <w.rf>w#w-s30w4</w.rf>
   <form>škole</form>
  </m>
  <m id="m-s30w5">
   <w.rf>w#w-s30w5</w.rf>
   <form>zajímavou</form>
  </m>
  <m id="m-s30w6">
   <w.rf>w#w-s30w6</w.rf>
   <form>knihu</form>
  </m>
  <m id="m-s30w7">
   <w.rf>w#w-s30w7</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s31">
  <m id="m-s31w1">
   <w.rf>w#w-s31w1</w.rf>
   <form>Soused</form>
  </m>
  <m id="m-s31w2">
   <w.rf>w#w-s31w2</w.rf>
   <form>říká</form>
  </m>
  <m id="m-s31w3">
   <w.rf>w#w-s31w3</w.rf>
   <form>,</form>
  </m>
  <m id="m-s31w4">
   <w.rf>w#w-s31w4</w.rf>
   <form>že</form>
  </m>
  <m id="m-s31w5">
   <w.rf>w#w-s31w5</w.rf>
   <form>kočka</form>
  </m>
  <m id="m-s31w6">
   <w.rf>w#w-s31w6</w.rf>
   <form>spí</form>
  </m>
  <m id="m-s31w7">
   <w.rf>w#w-s31w7</w.rf>
   <form>na</form>
  </m>
  <m id="m-s31w8">
   <w.rf>w#w-s31w8</w.rf>
   <form>stole</form>
  </m>
  <m id="m-s31w9">
   <w.rf>w#w-s31w9</w.rf>
   <form>.</form>
  </m>
 </s>
 <s id="m-s32">
  <m id="m-s32w1">
   <w.rf>w#w-s32w1</w.rf>
   <form>Sestra</form>
  </m>
  <m id="m-s32w2">
   <w.rf>w#w-s32w2</w.rf>
   <form>vaří</form>
  </m>
  <m id="m-s32w3">
   <w.rf>w#w-s32w3</w.rf>
   <form>čaj</form>
  </m>
  <m id="m-s32w4">
   <w.rf>w#w-s32w4</w.rf>
   <form>a</form>
  </m>
  <m id="m-s32w5">
   <w.rf>w#w-s32w5</w.rf>
   <form>kávu</form>
  </m>
  <m id="m-s32w6">
   <w.rf>w#w-s32w6</w.rf>
   <form>.</form>
  </m>
 </s>
</mdata>
