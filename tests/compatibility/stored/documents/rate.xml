<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented data, in version 1.0 of the format. -->
<kmeasurement>
  <fileAuthor>Example, A.</fileAuthor>
  <ReSpecThVersion><major>1</major><minor>0</minor></ReSpecThVersion>
  <bibliographyLink preferredKey="Example, A., Invented rate coefficients (2015)"/>
  <reaction preferredKey="LP H+O2+M=HO2+M" order="3" bulkgas="Ar"/>
  <dataGroup id="dg1">
    <property id="x1" name="temperature" label="T" units="K"/>
    <property id="x2" name="rate coefficient" label="k" units="cm6 molecule-2 s-1"/>
    <dataPoint><x1>300</x1><x2>2.0e-32</x2></dataPoint>
    <dataPoint><x1>600</x1><x2>9.0e-33</x2></dataPoint>
    <dataPoint><x1>1000</x1><x2>5.0e-33</x2></dataPoint>
  </dataGroup>
</kmeasurement>
