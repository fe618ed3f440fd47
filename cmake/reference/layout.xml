<!-- A subject's page: what it is about, a list of its calls, and then each declaration. -->
<doxygenlayout version="1.0">
  <navindex>
    <tab type="mainpage" visible="yes" title="Start"/>
    <tab type="modules" visible="yes" title="Subjects" intro="Each header has one subject."/>
    <tab type="classlist" visible="yes" title="Structs" intro="All of them, by name."/>
  </navindex>
  <group>
    <detaileddescription title="About"/>
    <memberdecl>
      <nestedgroups visible="yes" title="Subjects"/>
      <functions title="Functions"/>
    </memberdecl>
    <memberdef>
      <defines title="Macros"/>
      <typedefs title="Types"/>
      <enums title="Enumerations"/>
      <inlineclasses title="Structs"/>
      <functions title="Functions in full"/>
    </memberdef>
  </group>
</doxygenlayout>
