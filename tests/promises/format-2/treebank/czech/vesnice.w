<?xml version="1.0" encoding="UTF-8"?>
<!-- Treewright demo: made-up Czech sentences, model-labelled in the PDT scheme. -->
<wdata xmlns="http://ufal.mff.cuni.cz/pdt/pml/">
 <head>
  <schema href="wdata_schema.xml"/>
 </head>
 <doc id="w-doc">
  <para>
   <w id="w-s1w1">
    <token>Babička</token>
   </w>
   <w id="w-s1w2">
    <token>vaří</token>
   </w>
   <w id="w-s1w3">
    <token>dobrou</token>
   </w>
   <w id="w-s1w4">
    <token>polévku</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s1w5">
    <token>.</token>
   </w>
   <w id="w-s2w1">
    <token>Starý</token>
   </w>
   <w id="w-s2w2">
    <token>soused</token>
   </w>
   <w id="w-s2w3">
    <token>čte</token>
   </w>
   <w id="w-s2w4">
    <token>na</token>
   </w>
   <w id="w-s2w5">
    <token>zahradě</token>
   </w>
   <w id="w-s2w6">
    <token>zajímavou</token>
   </w>
   <w id="w-s2w7">
    <token>knihu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s2w8">
    <token>.</token>
   </w>
   <w id="w-s3w1">
    <token>Kočka</token>
   </w>
   <w id="w-s3w2">
    <token>spí</token>
   </w>
   <w id="w-s3w3">
    <token>na</token>
   </w>
   <w id="w-s3w4">
    <token>střeše</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s3w5">
    <token>.</token>
   </w>
   <w id="w-s4w1">
    <token>Student</token>
   </w>
   <w id="w-s4w2">
    <token>píše</token>
   </w>
   <w id="w-s4w3">
    <token>sestře</token>
   </w>
   <w id="w-s4w4">
    <token>dlouhý</token>
   </w>
   <w id="w-s4w5">
    <token>dopis</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s4w6">
    <token>.</token>
   </w>
   <w id="w-s5w1">
    <token>Vlak</token>
   </w>
   <w id="w-s5w2">
    <token>jede</token>
   </w>
   <w id="w-s5w3">
    <token>do</token>
   </w>
   <w id="w-s5w4">
    <token>Prahy</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s5w5">
    <token>.</token>
   </w>
   <w id="w-s6w1">
    <token>Děti</token>
   </w>
   <w id="w-s6w2">
    <token>trhají</token>
   </w>
   <w id="w-s6w3">
    <token>na</token>
   </w>
   <w id="w-s6w4">
    <token>zahradě</token>
   </w>
   <w id="w-s6w5">
    <token>zralá</token>
   </w>
   <w id="w-s6w6">
    <token>jablka</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s6w7">
    <token>.</token>
   </w>
   <w id="w-s7w1">
    <token>Ráno</token>
   </w>
   <w id="w-s7w2">
    <token>peče</token>
   </w>
   <w id="w-s7w3">
    <token>pekař</token>
   </w>
   <w id="w-s7w4">
    <token>čerstvý</token>
   </w>
   <w id="w-s7w5">
    <token>chléb</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s7w6">
    <token>.</token>
   </w>
   <w id="w-s8w1">
    <token>Dědeček</token>
   </w>
   <w id="w-s8w2">
    <token>a</token>
   </w>
   <w id="w-s8w3">
    <token>babička</token>
   </w>
   <w id="w-s8w4">
    <token>pijí</token>
   </w>
   <w id="w-s8w5">
    <token>čaj</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s8w6">
    <token>.</token>
   </w>
   <w id="w-s9w1">
    <token>Novou</token>
   </w>
   <w id="w-s9w2">
    <token>knihu</token>
   </w>
   <w id="w-s9w3">
    <token>koupila</token>
   </w>
   <w id="w-s9w4">
    <token>sestra</token>
   </w>
   <w id="w-s9w5">
    <token>včera</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s9w6">
    <token>.</token>
   </w>
   <w id="w-s10w1">
    <token>Černý</token>
   </w>
   <w id="w-s10w2">
    <token>pes</token>
   </w>
   <w id="w-s10w3">
    <token>spí</token>
   </w>
   <w id="w-s10w4">
    <token>pod</token>
   </w>
   <w id="w-s10w5">
    <token>stolem</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s10w6">
    <token>.</token>
   </w>
   <w id="w-s11w1">
    <token>Mladá</token>
   </w>
   <w id="w-s11w2">
    <token>učitelka</token>
   </w>
   <w id="w-s11w3">
    <token>čte</token>
   </w>
   <w id="w-s11w4">
    <token>ve</token>
   </w>
   <w id="w-s11w5">
    <token>škole</token>
   </w>
   <w id="w-s11w6">
    <token>knihu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s11w7">
    <token>.</token>
   </w>
   <w id="w-s12w1">
    <token>Soused</token>
   </w>
   <w id="w-s12w2">
    <token>chce</token>
   </w>
   <w id="w-s12w3">
    <token>natřít</token>
   </w>
   <w id="w-s12w4">
    <token>plot</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s12w5">
    <token>.</token>
   </w>
   <w id="w-s13w1">
    <token>U</token>
   </w>
   <w id="w-s13w2">
    <token>řeky</token>
   </w>
   <w id="w-s13w3">
    <token>roste</token>
   </w>
   <w id="w-s13w4">
    <token>vysoký</token>
   </w>
   <w id="w-s13w5">
    <token>strom</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s13w6">
    <token>.</token>
   </w>
   <w id="w-s14w1">
    <token>Sestra</token>
   </w>
   <w id="w-s14w2">
    <token>nese</token>
   </w>
   <w id="w-s14w3">
    <token>babičce</token>
   </w>
   <w id="w-s14w4">
    <token>koláč</token>
   </w>
   <w id="w-s14w5">
    <token>a</token>
   </w>
   <w id="w-s14w6">
    <token>kávu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s14w7">
    <token>.</token>
   </w>
   <w id="w-s15w1">
    <token>Knihovna</token>
   </w>
   <w id="w-s15w2">
    <token>dnes</token>
   </w>
   <w id="w-s15w3">
    <token>stojí</token>
   </w>
   <w id="w-s15w4">
    <token>u</token>
   </w>
   <w id="w-s15w5">
    <token>řeky</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s15w6">
    <token>.</token>
   </w>
   <w id="w-s16w1">
    <token>Dědeček</token>
   </w>
   <w id="w-s16w2">
    <token>říká</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s16w3">
    <token>,</token>
   </w>
   <w id="w-s16w4">
    <token>že</token>
   </w>
   <w id="w-s16w5">
    <token>vlak</token>
   </w>
   <w id="w-s16w6">
    <token>jede</token>
   </w>
   <w id="w-s16w7">
    <token>pomalu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s16w8">
    <token>.</token>
   </w>
   <w id="w-s17w1">
    <token>Děti</token>
   </w>
   <w id="w-s17w2">
    <token>si</token>
   </w>
   <w id="w-s17w3">
    <token>hrají</token>
   </w>
   <w id="w-s17w4">
    <token>pod</token>
   </w>
   <w id="w-s17w5">
    <token>stromem</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s17w6">
    <token>.</token>
   </w>
   <w id="w-s18w1">
    <token>Pes</token>
   </w>
   <w id="w-s18w2">
    <token>štěká</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s18w3">
    <token>,</token>
   </w>
   <w id="w-s18w4">
    <token>protože</token>
   </w>
   <w id="w-s18w5">
    <token>viděl</token>
   </w>
   <w id="w-s18w6">
    <token>kočku</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s18w7">
    <token>.</token>
   </w>
   <w id="w-s19w1">
    <token>Student</token>
   </w>
   <w id="w-s19w2">
    <token>přinesl</token>
   </w>
   <w id="w-s19w3">
    <token>z</token>
   </w>
   <w id="w-s19w4">
    <token>knihovny</token>
   </w>
   <w id="w-s19w5">
    <token>novou</token>
   </w>
   <w id="w-s19w6">
    <token>knihu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s19w7">
    <token>.</token>
   </w>
   <w id="w-s20w1">
    <token>Babička</token>
   </w>
   <w id="w-s20w2">
    <token>často</token>
   </w>
   <w id="w-s20w3">
    <token>pije</token>
   </w>
   <w id="w-s20w4">
    <token>v</token>
   </w>
   <w id="w-s20w5">
    <token>kuchyni</token>
   </w>
   <w id="w-s20w6">
    <token>kávu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s20w7">
    <token>.</token>
   </w>
   <w id="w-s21w1">
    <token>Most</token>
   </w>
   <w id="w-s21w2">
    <token>u</token>
   </w>
   <w id="w-s21w3">
    <token>školy</token>
   </w>
   <w id="w-s21w4">
    <token>je</token>
   </w>
   <w id="w-s21w5">
    <token>vysoký</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s21w6">
    <token>.</token>
   </w>
   <w id="w-s22w1">
    <token>Večer</token>
   </w>
   <w id="w-s22w2">
    <token>napsala</token>
   </w>
   <w id="w-s22w3">
    <token>učitelka</token>
   </w>
   <w id="w-s22w4">
    <token>dopis</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s22w5">
    <token>.</token>
   </w>
   <w id="w-s23w1">
    <token>Malá</token>
   </w>
   <w id="w-s23w2">
    <token>kočka</token>
   </w>
   <w id="w-s23w3">
    <token>čeká</token>
   </w>
   <w id="w-s23w4">
    <token>na</token>
   </w>
   <w id="w-s23w5">
    <token>mostě</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s23w6">
    <token>.</token>
   </w>
   <w id="w-s24w1">
    <token>Pekař</token>
   </w>
   <w id="w-s24w2">
    <token>prodává</token>
   </w>
   <w id="w-s24w3">
    <token>chléb</token>
   </w>
   <w id="w-s24w4">
    <token>a</token>
   </w>
   <w id="w-s24w5">
    <token>koláč</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s24w6">
    <token>.</token>
   </w>
   <w id="w-s25w1">
    <token>Mladý</token>
   </w>
   <w id="w-s25w2">
    <token>student</token>
   </w>
   <w id="w-s25w3">
    <token>čte</token>
   </w>
   <w id="w-s25w4">
    <token>v</token>
   </w>
   <w id="w-s25w5">
    <token>knihovně</token>
   </w>
   <w id="w-s25w6">
    <token>novou</token>
   </w>
   <w id="w-s25w7">
    <token>knihu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s25w8">
    <token>.</token>
   </w>
   <w id="w-s26w1">
    <token>Babička</token>
   </w>
   <w id="w-s26w2">
    <token>peče</token>
   </w>
   <w id="w-s26w3">
    <token>v</token>
   </w>
   <w id="w-s26w4">
    <token>kuchyni</token>
   </w>
   <w id="w-s26w5">
    <token>koláč</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s26w6">
    <token>.</token>
   </w>
   <w id="w-s27w1">
    <token>Starý</token>
   </w>
   <w id="w-s27w2">
    <token>pes</token>
   </w>
   <w id="w-s27w3">
    <token>spí</token>
   </w>
   <w id="w-s27w4">
    <token>pod</token>
   </w>
   <w id="w-s27w5">
    <token>stromem</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s27w6">
    <token>.</token>
   </w>
   <w id="w-s28w1">
    <token>Dlouhý</token>
   </w>
   <w id="w-s28w2">
    <token>dopis</token>
   </w>
   <w id="w-s28w3">
    <token>píše</token>
   </w>
   <w id="w-s28w4">
    <token>dědeček</token>
   </w>
   <w id="w-s28w5">
    <token>sestře</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s28w6">
    <token>.</token>
   </w>
   <w id="w-s29w1">
    <token>Učitelka</token>
   </w>
   <w id="w-s29w2">
    <token>jede</token>
   </w>
   <w id="w-s29w3">
    <token>ráno</token>
   </w>
   <w id="w-s29w4">
    <token>do</token>
   </w>
   <w id="w-s29w5">
    <token>města</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s29w6">
    <token>.</token>
   </w>
   <w id="w-s30w1">
    <token>Děti</token>
   </w>
   <w id="w-s30w2">
    <token>čtou</token>
   </w>
   <w id="w-s30w3">
    <token>ve</token>
   </w>
   <w id="w-s30w4">
    <token>škole</token>
   </w>
   <w id="w-s30w5">
    <token>zajímavou</token>
   </w>
   <w id="w-s30w6">
    <token>knihu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s30w7">
    <token>.</token>
   </w>
   <w id="w-s31w1">
    <token>Soused</token>
   </w>
   <w id="w-s31w2">
    <token>říká</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s31w3">
    <token>,</token>
   </w>
   <w id="w-s31w4">
    <token>že</token>
   </w>
   <w id="w-s31w5">
    <token>kočka</token>
   </w>
   <w id="w-s31w6">
    <token>spí</token>
   </w>
   <w id="w-s31w7">
    <token>na</token>
   </w>
   <w id="w-s31w8">
    <token>stole</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s31w9">
    <token>.</token>
   </w>
   <w id="w-s32w1">
    <token>Sestra</token>
   </w>
   <w id="w-s32w2">
    <token>vaří</token>
   </w>
   <w id="w-s32w3">
    <token>čaj</token>
   </w>
   <w id="w-s32w4">
    <token>a</token>
   </w>
   <w id="w-s32w5">
    <token>kávu</token>
    <no_space_after>1</no_space_after>
   </w>
   <w id="w-s32w6">
    <token>.</token>
   </w>
  </para>
 </doc>
</wdata>
